# The 35 problems of the EEGO paper (two need the extra: gkls)
_target_: skerry.problems.formula.Formula
functions:
  bf1:
    formula: skerry.problems.phima.bohachevsky
    bounds: [-50, 50]
    only_dim: 2
  bf2:
    formula: skerry.problems.eego.bohachevsky_2
    bounds: [-50, 50]
    only_dim: 2
  branin:
    formula: skerry.problems.dixon_szego.branin
    bounds: [[-5, 0], [10, 15]]
    only_dim: 2
    optimum: 0.3978873577297384
    optimum_x: [3.141592653589793, 2.275]
  camel:
    formula: skerry.problems.dixon_szego.camel
    bounds: [-5, 5]
    only_dim: 2
    optimum: -1.03162845348988
    optimum_x: [0.089842015, -0.712656401]
  easom:
    formula: skerry.problems.eego.easom
    bounds: [-100, 100]
    only_dim: 2
    optimum: -1
    optimum_x: 3.141592653589793
  exp4:
    formula: skerry.problems.eego.exponential
    bounds: [-1, 1]
    only_dim: 4
    optimum: -1
  exp8:
    formula: skerry.problems.eego.exponential
    bounds: [-1, 1]
    only_dim: 8
    optimum: -1
  exp16:
    formula: skerry.problems.eego.exponential
    bounds: [-1, 1]
    only_dim: 16
    optimum: -1
  exp32:
    formula: skerry.problems.eego.exponential
    bounds: [-1, 1]
    only_dim: 32
    optimum: -1
  gkls250:
    _target_: skerry.problems.gkls.Gkls
    needs: gkls
    variables: 2
  gkls350:
    _target_: skerry.problems.gkls.Gkls
    needs: gkls
    variables: 3
  goldstein:
    formula: skerry.problems.dixon_szego.goldstein_price
    bounds: [-2, 2]
    only_dim: 2
    optimum: 3
    optimum_x: [0, -1]
  griewank2:
    formula: skerry.problems.eego.griewank_2
    bounds: [-100, 100]
    only_dim: 2
  griewank10:
    formula: skerry.problems.classic.griewank
    bounds: [-600, 600]
    only_dim: 10
  hansen:
    formula: skerry.problems.eego.hansen
    bounds: [-10, 10]
    only_dim: 2
    optimum: -176.541793136746
    optimum_x: [-7.589893009, -7.708313736]
  hartman3:
    formula: skerry.problems.dixon_szego.hartman_3
    bounds: [0, 1]
    only_dim: 3
    optimum: -3.86278214782076
    optimum_x: [0.114614336, 0.555648849, 0.852546953]
  hartman6:
    formula: skerry.problems.dixon_szego.hartman_6
    bounds: [0, 1]
    only_dim: 6
    optimum: -3.32236801141552
    optimum_x: [0.201689512, 0.15001069, 0.476873975, 0.275332429, 0.311651615, 0.657300534]
  potential3:
    formula: skerry.problems.eego.lennard_jones
    bounds: [-2, 2]
    only_dim: 9
    optimum: -3
    optimum_x: [0, 0, 0, 1.1224620483, 0, 0, 0.5612310242, 0.9720806486, 0]
  potential5:
    formula: skerry.problems.eego.lennard_jones
    bounds: [-2, 2]
    only_dim: 15
    optimum: -9.10385241570756
    optimum_x:
      [-0.000118364, 0.000102504, 1.3022e-05,
       1.12397521, 9.9447e-05, -3.6492e-05,
       0.561931075, 0.973594565, 6.4402e-05,
       0.561969521, 0.324527439, 0.912952192,
       0.561889094, 0.324670239, -0.912924901]
  rastrigin:
    formula: skerry.problems.eego.rastrigin_18
    bounds: [-1, 1]
    only_dim: 2
    optimum: -2
  rosenbrock4:
    formula: skerry.problems.classic.rosenbrock
    bounds: [-30, 30]
    only_dim: 4
    optimum_x: 1
  rosenbrock8:
    formula: skerry.problems.classic.rosenbrock
    bounds: [-30, 30]
    only_dim: 8
    optimum_x: 1
  rosenbrock16:
    formula: skerry.problems.classic.rosenbrock
    bounds: [-30, 30]
    only_dim: 16
    optimum_x: 1
  shekel5:
    formula: skerry.problems.dixon_szego.shekel_5
    bounds: [0, 10]
    only_dim: 4
    optimum: -10.1531996790582
    optimum_x: [4.000037151, 4.000133278, 4.000037154, 4.000133274]
  shekel7:
    formula: skerry.problems.dixon_szego.shekel_7
    bounds: [0, 10]
    only_dim: 4
    optimum: -10.4029405668187
    optimum_x: [4.000572916, 4.000689365, 3.999489709, 3.999606159]
  shekel10:
    formula: skerry.problems.dixon_szego.shekel_10
    bounds: [0, 10]
    only_dim: 4
    optimum: -10.536409816692
    optimum_x: [4.000746536, 4.000592933, 3.999663397, 3.9995098]
  test2n4:
    formula: skerry.problems.eego.styblinski_tang
    bounds: [-5, 5]
    only_dim: 4
    optimum_per_variable: -39.16616570377141
    optimum_x: -2.903534027771177
  test2n5:
    formula: skerry.problems.eego.styblinski_tang
    bounds: [-5, 5]
    only_dim: 5
    optimum_per_variable: -39.16616570377141
    optimum_x: -2.903534027771177
  test2n6:
    formula: skerry.problems.eego.styblinski_tang
    bounds: [-5, 5]
    only_dim: 6
    optimum_per_variable: -39.16616570377141
    optimum_x: -2.903534027771177
  test2n7:
    formula: skerry.problems.eego.styblinski_tang
    bounds: [-5, 5]
    only_dim: 7
    optimum_per_variable: -39.16616570377141
    optimum_x: -2.903534027771177
  sinu4:
    formula: skerry.problems.eego.sinusoidal
    bounds: [0, 3.141592653589793]
    only_dim: 4
    optimum: -3.5
    optimum_x: 2.0943951023931953
  sinu8:
    formula: skerry.problems.eego.sinusoidal
    bounds: [0, 3.141592653589793]
    only_dim: 8
    optimum: -3.5
    optimum_x: 2.0943951023931953
  sinu16:
    formula: skerry.problems.eego.sinusoidal
    bounds: [0, 3.141592653589793]
    only_dim: 16
    optimum: -3.5
    optimum_x: 2.0943951023931953
  test30n3:
    formula: skerry.problems.eego.thirty_n
    bounds: [-10, 10]
    only_dim: 3
    optimum_x: 1
  test30n4:
    formula: skerry.problems.eego.thirty_n
    bounds: [-10, 10]
    only_dim: 4
    optimum_x: 1
