extends: _paper.yaml
title: "DDMS at an equal budget: does migration help?"
settings:
  benchmark: cec2014
  dim: 50
  algo: lshade_textbook
  budget.evaluations: ${calc:10000 * ${dim}}
grid:
  - {tag.algorithm: L-SHADE}
  - {island.N: 4, tag.algorithm: no migration}
  - {island.N: 4, migration: ddms_teda, tag.algorithm: DDMS-TEDA}
  - {island.N: 4, migration: ddms_best, tag.algorithm: DDMS-BEST}
  - {island.N: 4, migration: fixed_teda, tag.algorithm: FIXED-TEDA}
  - {island.N: 4, migration: proba_teda, tag.algorithm: PROBA-TEDA}
  - {island.N: 4, migration: fixed_best, tag.algorithm: FIXED-BEST}
  - {island.N: 4, migration: proba_best, tag.algorithm: PROBA-BEST}
scales:
  medium: {runs: 5}
  quick:
    runs: 4
    dim: 10
    benchmark: [cec2014/f1, cec2014/f4, cec2014/f9, cec2014/f17, cec2014/f23]
analyses:
  - _target_: skerry.analyses.comparison.Comparison
    name: equal_budget
    title: Median errors on the same total budget
  - _target_: skerry.analyses.tallies.WinTieLoss
    name: against_sequential
    title: Four islands against one L-SHADE
    against: [L-SHADE]
  - _target_: skerry.analyses.tallies.WinTieLoss
    name: against_no_migration
    title: Migration against none
    against: [no migration]
  - _target_: skerry.analyses.ranks.Friedman
  - _target_: skerry.analyses.curves.Convergence
# The thesis makes no such comparison. These are what its conclusions would lead one to expect.
claims:
  - says: at an equal budget too, DDMS-TEDA wins more often than it loses against one L-SHADE
    table: against_sequential
    where: group == "total" and algorithm == "DDMS-TEDA"
    holds: wins > losses
    scales: [full, medium]
  - says: DDMS-TEDA and DDMS-BEST win more often than they lose against no migration
    table: against_no_migration
    where: group == "total" and algorithm in ["DDMS-TEDA", "DDMS-BEST"]
    holds: wins > losses
    scales: [full, medium]
