# The six functions of the PHIMA paper
_target_: skerry.problems.formula.Formula
functions:
  ackley:
    formula: skerry.problems.classic.ackley
    bounds: [-32.768, 32.768]
  bohachevsky:
    formula: skerry.problems.phima.bohachevsky
    bounds: [-100, 100]
    id: Bohachevsky_1
    min_dim: 2
  griewank:
    formula: skerry.problems.classic.griewank
    bounds: [-100, 100]
  schaffer:
    formula: skerry.problems.phima.schaffer
    bounds: [-100, 100]
    min_dim: 2
  schwefel:
    formula: skerry.problems.classic.schwefel_2_26
    bounds: [100, 500]
    optimum_x: 420.968746359982
  sum_squares:
    formula: skerry.problems.phima.sum_squares
    bounds: [-5.12, 5.12]
