# Not in the thesis. It asks why DDMS-TEDA ends where islands without migration do.
extends: _cec2014.yaml
title: "DDMS, our study of the migrants: when they arrive, and what they achieve"
settings:
  dim: 50
  runs: 3 # each has hundreds of migrants, and the table pools the 30 functions
  island.N: 4
  record.migrations: true
grid:
  - {migration: ddms_teda, tag.algorithm: DDMS-TEDA}
  - {migration: ddms_best, tag.algorithm: DDMS-BEST}
  - {migration: fixed_teda, tag.algorithm: FIXED-TEDA}
  - {migration: fixed_best, tag.algorithm: FIXED-BEST}
  - {migration: proba_best, tag.algorithm: PROBA-BEST}
scales:
  medium: {budget.evaluations_per_island: 1e5}
  quick:
    budget.evaluations_per_island: 5e4
    benchmark: [cec2014/f1, cec2014/f4, cec2014/f9, cec2014/f17, cec2014/f23]
analyses:
  - _target_: skerry.analyses.records.MigrantTiming
    name: migrants
    by: [algorithm]
  - _target_: skerry.analyses.records.MigrantTiming
    name: migrants_by_function
    title: Migrants on each function
    by: [function, algorithm]
  - _target_: skerry.analyses.records.EffectiveMoves
    where: function in ["f1", "f9", "f17", "f23"] and algorithm != "PROBA-BEST"
claims:
  - says: "our hypothesis: on most functions, half of DDMS-TEDA's migrants come in the last tenth"
    table: migrants_by_function
    where: algorithm == "DDMS-TEDA"
    holds: halfway > 0.9
    share: 0.51
