extends: _paper.yaml
title: "SIM-ETFSS, Figures 12 and 13: migration maps"
settings:
  algo: sim_etfss
  benchmark: rastrigin
  dim: 5 # unstated; it gives the figures' 100 iterations under T = 20·D
  island: {N: 3, M: 60, P: [0.8, 0.2]}
  record.islands: true
scales:
  quick: {runs: 5}
analyses:
  - _target_: skerry.analyses.records.MigrationMap
    name: figure12
    title: "Figure 12: each member's island at P = 0.8"
    where: P == 0.8
  - _target_: skerry.analyses.records.MigrationMap
    name: figure13
    title: "Figure 13: each member's island at P = 0.2"
    where: P == 0.2
  - _target_: skerry.analyses.aggregate.Aggregate
    name: moves
    title: Members who change island in a run, and the smallest island
    of: moves
    also: {smallest_island: smallest_island}
    by: [function, P]
    across: null
claims:
  - says: a lower P gives more migration
    table: moves
    pivot: [function, P]
    holds: "`0.2` > `0.8`"
  - says: no island dies out
    table: moves
    holds: smallest_island >= 2
