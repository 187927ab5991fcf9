extends: _paper.yaml
title: "SIM-ETFSS, Table 4 and Figures 5 to 11: the best settings"
settings:
  benchmark: classic
  dim: [5, 10, 50, 100]
  budget.iterations: ${calc:20 * ${dim}}
grid:
  - {algo: etfss, island.P: 1.0}
  - algo: sim_etfss
    init: [random, cluster]
    island.N: [2, 3, 4, 5]
    island.P: [0.0, 0.2, 0.4, 0.6, 0.8, 1.0]
scales:
  quick: {runs: 5, dim: [5, 10]}

analyses:
  - _target_: skerry.analyses.factors.Winners
    name: table4
    title: "Table 4: the settings with the best median"
    by: [function, dim]
    factors: [N, P, init]
    counts_title: "Figures 5 and 7: how often each setting is in the best configuration"
    published: published/table4.csv
  - _target_: skerry.analyses.curves.BoxPlots
    name: figure6
    title: "Figure 6: results by the probability of staying"
    where: N > 1
    x: P
    panel: benchmark
    normalise: true
  - _target_: skerry.analyses.curves.BoxPlots
    name: figure8
    title: "Figure 8: results by the number of islands and the initializer"
    x: N
    hue: init
    panel: benchmark
    normalise: true
  - _target_: skerry.analyses.curves.BoxPlots
    name: figure9
    title: "Figure 9: f18 at D = 100, with P = 0.2"
    where: function == "f18" and dim == 100 and (P == 0.2 or N == 1)
    x: N
    hue: init
  - _target_: skerry.analyses.curves.BoxPlots
    name: figure10
    title: "Figure 10: f2 at D = 10, with P = 0.6"
    where: function == "f2" and dim == 10 and (P == 0.6 or N == 1)
    x: N
    hue: init
  - _target_: skerry.analyses.factors.Duel
    name: figure11
    title: "Figure 11: cluster against random initialisation"
    where: N > 1
    factor: init
    between: [cluster, random]
    holding: [N, P]
    by: [dim, N, P]

claims:
  - says: one island is never the best configuration
    table: table4
    holds: N > 1
  - says: the cluster initializer is best on most problems
    table: table4
    holds: init == "cluster"
    share: 0.51
  - says: five islands are best on most problems
    table: table4
    holds: N == 5
    share: 0.51
  - says: P = 1, which stops migration, is seldom best
    table: table4
    holds: P < 1
    share: 0.9
  - says: clusters beat random starts more often than they lose, at every D, N and P
    table: figure11
    holds: "`cluster better` > `random better`"
