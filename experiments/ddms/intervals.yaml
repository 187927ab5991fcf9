# Not in the thesis, whose Table 6.1 gives FIXED-BEST's interval as 100, with no unit. Our pilot on
# f4, f9, f11, f12, f13, f15, f18 and f22 came nearer to Table A.3 at 5 generations than at 100.
# The claims put that to the test on the other 22 functions, and were stated before those were run.
extends: _paper.yaml
title: "DDMS, our sensitivity study: FIXED-BEST at other intervals"
settings:
  benchmark: [
    cec2014/f1, cec2014/f2, cec2014/f3, cec2014/f5, cec2014/f6, cec2014/f7, cec2014/f8,
    cec2014/f10, cec2014/f14, cec2014/f16, cec2014/f17, cec2014/f19, cec2014/f20, cec2014/f21,
    cec2014/f23, cec2014/f24, cec2014/f25, cec2014/f26, cec2014/f27, cec2014/f28, cec2014/f29,
    cec2014/f30,
  ]
  dim: 50
  algo: lshade_textbook
  island.N: 4
  budget.evaluations_per_island: ${calc:10000 * ${dim}}
  stop: target
grid:
  - {migration: ddms_teda, tag.algorithm: DDMS-TEDA}
  - {migration: fixed_best, tag.algorithm: every 100}
  - {migration: fixed_best, migration.when.interval: 20, tag.algorithm: every 20}
  - {migration: fixed_best, migration.when.interval: 5, tag.algorithm: every 5}
  - {migration: fixed_best, migration.when.interval: 1, tag.algorithm: every 1}
scales:
  medium:
    runs: 5
    grid:
      - {migration: ddms_teda, tag.algorithm: DDMS-TEDA}
      - {migration: fixed_best, tag.algorithm: every 100}
      - {migration: fixed_best, migration.when.interval: 5, tag.algorithm: every 5}
  quick:
    runs: 4
    budget.evaluations_per_island: 5e4
    benchmark: [cec2014/f1, cec2014/f6, cec2014/f10, cec2014/f17, cec2014/f23]
analyses:
  - _target_: skerry.analyses.aggregate.Aggregate
    name: intervals
    title: Mean errors of FIXED-BEST every 5 generations (ours), in Table A.3, and at other intervals
    of: error.where(algorithm == "every 5") * (error > 1e-8)
    also:
      every_1: error.where(algorithm == "every 1") * (error > 1e-8)
      every_20: error.where(algorithm == "every 20") * (error > 1e-8)
      every_100: error.where(algorithm == "every 100") * (error > 1e-8)
    where: algorithm != "DDMS-TEDA"
    by: [dim, function]
    across: null
    published: published/errors.csv
    published_where: >-
      dim == 50 and algorithm == "FIXED-BEST" and function not in [4, 9, 11, 12, 13, 15, 18, 22]
    column: mean_error
    constants: {table: A.3}
    note: n counts the runs of all the intervals together.
  - _target_: skerry.analyses.tallies.WinTieLoss
    name: against_ddms
    title: FIXED-BEST at each interval against DDMS-TEDA
    against: [DDMS-TEDA]
claims:
  # A function on which the two intervals agree within 5% cannot tell them apart.
  - says: "our hypothesis: the thesis's FIXED-BEST is nearer to ours at 5 generations than at 100"
    table: intervals
    where: abs(ours - every_100) > 0.05 * every_100
    holds: &nearer >-
      abs(log((ours + 1e-8) / (published + 1e-8))) <
      abs(log((every_100 + 1e-8) / (published + 1e-8)))
    share: 0.51
    scales: [full, medium]
  # The author's code alters the elliptic and discus functions, which the others are built on.
  - says: "our hypothesis: so it is on the functions that the author's code leaves unaltered"
    table: intervals
    where: >-
      abs(ours - every_100) > 0.05 * every_100 and
      function in [2, 5, 6, 7, 8, 10, 14, 16, 19, 24]
    holds: *nearer
    share: 0.51
    scales: [full, medium]
  - says: "our hypothesis: at 5 generations, FIXED-BEST loses to DDMS-TEDA more often than it wins"
    table: against_ddms
    where: group == "total" and algorithm == "every 5"
    holds: losses > wins
    scales: [full, medium]
