# Not in the thesis. It states DE/best/1, but one version of its author's code has the rand/1 below.
# This crosses the two with migration and without, to ask where Table 6.5's values come from.
extends: _lsgo.yaml
title: "DDMS, our control for Table 6.5: two kinds of DE, with migration and without"
settings:
  runs: 10
  benchmark: [lsgo/f4, lsgo/f5, lsgo/f7, lsgo/f9, lsgo/f11]
  decomposition: rdg2
  algo: de
  record.migrations: true
grid:
  - &best
    algo.strategy: best/1
    algo.F: [[0, 1]]
    algo.CR: [[0, 1]]
    tag.de: best/1
    migration: none
    tag.algorithm: no migration
  - {<<: *best, migration: ddms_teda, tag.algorithm: DDMS-TEDA}
  - {<<: *best, migration: fixed_best, tag.algorithm: FIXED-BEST}
  - &rand
    algo.strategy: rand/1
    algo.F: [[0.5, 1]]
    algo.F_per_coordinate: true
    algo.CR: 0.9
    tag.de: rand/1
    migration: none
    tag.algorithm: no migration
  - {<<: *rand, migration: ddms_teda, tag.algorithm: DDMS-TEDA}
  - {<<: *rand, migration: fixed_best, tag.algorithm: FIXED-BEST}
scales:
  medium: {runs: 5, budget.evaluations_per_island: 1.5e5}
  quick: {runs: 4, budget.evaluations_per_island: 4e4, benchmark: [lsgo/f4, lsgo/f9]}
analyses:
  - _target_: skerry.analyses.aggregate.Aggregate
    name: means
    title: Mean objective values
    of: best
    by: [function, de, algorithm]
  - _target_: skerry.analyses.aggregate.Aggregate
    name: table6_5_control
    title: Mean values of rand/1 without migration (ours), and of DDMS-TEDA in Table 6.5
    where: de == "rand/1" and migration == "none"
    of: best
    by: [function]
    across: null
    published: published/table6_5.csv
    published_where: >-
      decomposition == "RDG2" and algorithm == "DDMS-TEDA" and
      function in ["f4", "f5", "f7", "f9", "f11"]
    column: mean_objective
  - _target_: skerry.analyses.tallies.WinTieLoss
    name: against_no_migration
    title: Migration against none
    against: [no migration]
    by: [de]
  - _target_: skerry.analyses.records.MigrantTiming
    name: migrants
    where: migration != "none"
    by: [de, algorithm]
claims:
  # Our pilot had f4, f5 and f7, with one island.
  - says: "our hypothesis: the thesis's DDMS-TEDA is within a factor of 2 of rand/1 left alone"
    table: table6_5_control
    holds: 0.5 < ours / published < 2
    share: 0.8
  - says: "our hypothesis: with either DE, DDMS-TEDA beats no migration on a minority of functions"
    table: against_no_migration
    where: group == "total" and algorithm == "DDMS-TEDA"
    holds: wins < ties + losses
