# The twenty functions of the SIM-ETFSS paper
_target_: skerry.problems.formula.Formula
functions:
  sphere:
    id: f1
    group: unimodal
    formula: skerry.problems.classic.sphere
    bounds: [-100, 100]
  schwefel_2_22:
    id: f2
    group: unimodal
    formula: skerry.problems.classic.schwefel_2_22
    bounds: [-100, 100]
  schwefel_1_2:
    id: f3
    group: unimodal
    formula: skerry.problems.classic.schwefel_1_2
    bounds: [-100, 100]
  schwefel_2_21:
    id: f4
    group: unimodal
    formula: skerry.problems.classic.schwefel_2_21
    bounds: [-100, 100]
  rosenbrock:
    id: f5
    group: unimodal
    formula: skerry.problems.classic.rosenbrock
    bounds: [-30, 30]
    optimum_x: 1
    min_dim: 2
  step:
    id: f6
    group: unimodal
    formula: skerry.problems.classic.step
    bounds: [-100, 100]
  quartic:
    id: f7
    group: unimodal
    formula: skerry.problems.classic.quartic
    bounds: [-1.28, 1.28]
    noisy: true
  schwefel_2_26:
    id: f8
    group: multimodal
    formula: skerry.problems.classic.schwefel_2_26
    bounds: [-500, 500]
    optimum_x: 420.968746359982
  rastrigin:
    id: f9
    group: multimodal
    formula: skerry.problems.classic.rastrigin
    bounds: [-5.12, 5.12]
  ackley:
    id: f10
    group: multimodal
    formula: skerry.problems.classic.ackley
    bounds: [-32, 32]
  griewank:
    id: f11
    group: multimodal
    formula: skerry.problems.classic.griewank
    bounds: [-600, 600]
  drop_wave:
    id: f12
    group: multimodal
    formula: skerry.problems.classic.drop_wave
    bounds: [-5.12, 5.12]
  alpine_1:
    id: f13
    group: multimodal
    formula: skerry.problems.classic.alpine_1
    bounds: [-10, 10]
  happy_cat:
    id: f14
    group: multimodal
    formula: skerry.problems.classic.happy_cat
    bounds: [-20, 20]
    optimum_x: -1
  hgbat:
    id: f15
    group: multimodal
    formula: skerry.problems.classic.hgbat
    bounds: [-15, 15]
    optimum_x: -1
  discus:
    id: f16
    group: unimodal
    formula: skerry.problems.classic.discus
    bounds: [-100, 100]
  bent_cigar:
    id: f17
    group: unimodal
    formula: skerry.problems.classic.bent_cigar
    bounds: [-100, 100]
  xin_she_yang:
    id: f18
    group: multimodal
    formula: skerry.problems.classic.xin_she_yang
    bounds: [-6.28, 6.28]
  salomon:
    id: f19
    group: multimodal
    formula: skerry.problems.classic.salomon
    bounds: [-20, 20]
  zakharov:
    id: f20
    group: unimodal
    formula: skerry.problems.classic.zakharov
    bounds: [-10, 10]
