extends: _paper.yaml
title: "SIM-ETFSS, Figures 14 and 15: tuning an Extreme Learning Machine"
settings:
  benchmark: elm
grid:
  # Figure 15, on all patients as in the paper, and again with a fifth of them held out
  - algo: sim_etfss
    island: {N: 3, M: 30, P: 0.2, L: 2}
    algo.individual_step: 0.25 # the paper's 0.5 and 0.25, in a box of side 2
    algo.volitive_step: 0.125
    budget.evaluations: 1230
    benchmark.held_out: [0, 0.2]
    tag: {algorithm: sim_etfss, figure: 15}
  - algo: random_search
    island.M: 30
    budget.evaluations: 1230
    benchmark.held_out: [0, 0.2]
    tag: {algorithm: random_search, figure: 15}
  # Figure 14: 20 runs of 50 make the paper's 1,000 random networks of each size
  - algo: random_search
    island.M: 50
    budget.evaluations: 50
    benchmark.hidden:
      [10, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110, 120, 130, 140, 150, 160, 170, 180, 190, 200]
    tag: {algorithm: random_networks, figure: 14, compared: false}
    pinned: [budget]
scales:
  quick: {runs: 4, budget.evaluations: 330}

analyses:
  - _target_: skerry.analyses.curves.Trend
    name: figure14
    title: "Figure 14: the mean F1 of random networks, by hidden neurons"
    where: figure == 14
    x: benchmark.hidden
    of: mean_f1
    label: cross-validated F1
  - _target_: skerry.analyses.aggregate.Aggregate
    name: hidden_size
    title: The mean F1 of random networks
    where: figure == 14
    of: mean_f1
    by: [benchmark.hidden]
    across: null
  - _target_: skerry.analyses.comparison.Comparison
    name: optimised
    title: Median cross-validated F1 of the best network
    where: figure == 15
    baseline: random_search
  - _target_: skerry.analyses.curves.BoxPlots
    name: figure15
    title: "Figure 15: the cross-validated F1 of each run's best network"
    where: figure == 15
  - _target_: skerry.analyses.aggregate.Aggregate
    name: held_out
    title: Mean F1 on held-out patients, beside the score that was optimised
    where: figure == 15 and `benchmark.held_out` > 0
    of: held_out_f1
    also: {optimised_f1: best}
    by: [function, algorithm]
    across: null
  - _target_: skerry.analyses.curves.BoxPlots
    name: held_out
    title: The F1 of each run's best network on held-out patients
    where: figure == 15 and `benchmark.held_out` > 0
    of: held_out_f1

claims:
  - says: about 110 hidden neurons (90 to 130) are best for random networks
    table: hidden_size
    where: ours == ours.max()
    holds: 90 <= `benchmark.hidden` <= 130
  - says: SIM-ETFSS finds significantly better networks than random search, by the optimised score
    table: optimised
    where: algorithm == "sim_etfss"
    holds: mark == "+"
