# Yao, Liu and Lin's 23 functions, in the TSO paper's boxes
_target_: skerry.problems.formula.Formula
functions:
  f1:
    formula: skerry.problems.classic.sphere
    bounds: [-100, 100]
    group: unimodal
  f2:
    formula: skerry.problems.classic.schwefel_2_22
    bounds: [-10, 10]
    group: unimodal
  f3:
    formula: skerry.problems.classic.schwefel_1_2
    bounds: [-100, 100]
    group: unimodal
  f4:
    formula: skerry.problems.classic.schwefel_2_21
    bounds: [-100, 100]
    group: unimodal
  f5:
    formula: skerry.problems.classic.rosenbrock
    bounds: [-30, 30]
    group: unimodal
    optimum_x: 1
    min_dim: 2
  f6:
    formula: skerry.problems.yao.step
    bounds: [-100, 100]
    group: unimodal
  f7:
    formula: skerry.problems.classic.quartic
    bounds: [-1.28, 1.28]
    group: unimodal
    noisy: true
  f8:
    formula: skerry.problems.yao.schwefel
    bounds: [-500, 500]
    group: multimodal_high_dim
    optimum_per_variable: -418.9828872724337
    optimum_x: 420.968746359982
  f9:
    formula: skerry.problems.classic.rastrigin
    bounds: [-5.12, 5.12]
    group: multimodal_high_dim
  f10:
    formula: skerry.problems.classic.ackley
    bounds: [-32, 32]
    group: multimodal_high_dim
  f11:
    formula: skerry.problems.classic.griewank
    bounds: [-600, 600]
    group: multimodal_high_dim
  f12:
    formula: skerry.problems.yao.penalized_1
    bounds: [-50, 50]
    group: multimodal_high_dim
    optimum_x: -1
  f13:
    formula: skerry.problems.yao.penalized_2
    bounds: [-50, 50]
    group: multimodal_high_dim
    optimum_x: 1
  f14:
    formula: skerry.problems.yao.foxholes
    bounds: [-65.53, 65.53]
    group: multimodal_fixed_dim
    only_dim: 2
    optimum: 0.99800383779445
    optimum_x: [-31.978333542, -31.978334176]
  f15:
    formula: skerry.problems.yao.kowalik
    bounds: [-5, 5]
    group: multimodal_fixed_dim
    only_dim: 4
    optimum: 0.000307485987805605
    optimum_x: [0.192833453, 0.190836241, 0.123117296, 0.135765991]
  f16:
    formula: skerry.problems.dixon_szego.camel
    bounds: [-5, 5]
    group: multimodal_fixed_dim
    only_dim: 2
    optimum: -1.03162845348988
    optimum_x: [0.089842015, -0.712656401]
  f17:
    formula: skerry.problems.dixon_szego.branin
    bounds: [[-5, 0], [10, 15]]
    group: multimodal_fixed_dim
    only_dim: 2
    optimum: 0.3978873577297384
    optimum_x: [3.141592653589793, 2.275]
  f18:
    formula: skerry.problems.dixon_szego.goldstein_price
    bounds: [-5, 5]
    group: multimodal_fixed_dim
    only_dim: 2
    optimum: 3
    optimum_x: [0, -1]
  f19:
    formula: skerry.problems.dixon_szego.hartman_3
    bounds: [0, 1]
    group: multimodal_fixed_dim
    only_dim: 3
    optimum: -3.86278214782076
    optimum_x: [0.114614336, 0.555648849, 0.852546953]
  f20:
    formula: skerry.problems.dixon_szego.hartman_6
    bounds: [0, 1]
    group: multimodal_fixed_dim
    only_dim: 6
    optimum: -3.32236801141552
    optimum_x: [0.201689512, 0.15001069, 0.476873975, 0.275332429, 0.311651615, 0.657300534]
  f21:
    formula: skerry.problems.dixon_szego.shekel_5
    bounds: [0, 10]
    group: multimodal_fixed_dim
    only_dim: 4
    optimum: -10.1531996790582
    optimum_x: [4.000037151, 4.000133278, 4.000037154, 4.000133274]
  f22:
    formula: skerry.problems.dixon_szego.shekel_7
    bounds: [0, 10]
    group: multimodal_fixed_dim
    only_dim: 4
    optimum: -10.4029405668187
    optimum_x: [4.000572916, 4.000689365, 3.999489709, 3.999606159]
  f23:
    formula: skerry.problems.dixon_szego.shekel_10
    bounds: [0, 10]
    group: multimodal_fixed_dim
    only_dim: 4
    optimum: -10.536409816692
    optimum_x: [4.000746536, 4.000592933, 3.999663397, 3.9995098]
