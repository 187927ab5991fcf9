extends: _shade.yaml
title: "DDMS, Table 6.6 and Figures 6.2 to 6.8: SHADE with RDG2"
analyses:
  - _target_: skerry.analyses.aggregate.Aggregate
    name: table6_6
    title: "Table 6.6: mean objective values with SHADE and RDG2"
    of: best
    also: {seconds: seconds}
    by: [function, algorithm]
    published: published/table6_5.csv
    published_where: decomposition == "RDG2" and algorithm not in ["FIXED-TEDA", "PROBA-TEDA"]
    column: mean_objective
    note: The thesis's Table 6.6 repeats the RDG2 values of its Table 6.5.
  - _target_: skerry.analyses.tallies.WinTieLoss
    name: table6_6_wins
    title: SHADE on LSGO
    where: migration != "none"
    against: [FIXED-BEST, PROBA-BEST]
  - _target_: skerry.analyses.tallies.WinTieLoss
    name: against_no_migration
    title: "Our control: migration against none"
    against: [no migration]
  - _target_: skerry.analyses.curves.BoxPlots
    name: figure6_2
    title: "Figure 6.2: final values with SHADE"
  - _target_: skerry.analyses.records.EffectiveMoves
    name: figures6_3_to_6_6
    title: "Figures 6.3 to 6.6: effective moves"
    where: function in ["f4", "f9", "f12", "f15"] and migration != "none"
  - _target_: skerry.analyses.curves.Convergence
    name: figures6_7_and_6_8
    title: "Figures 6.7 and 6.8: convergence"
claims:
  - says: with SHADE, a DDMS strategy has a lower mean than both traditional ones on f4 to f15
    table: table6_6
    where: function not in ["f1", "f2", "f3"]
    pivot: [function, algorithm]
    holds: >-
      (`DDMS-TEDA` < `FIXED-BEST` and `DDMS-TEDA` < `PROBA-BEST`) or
      (`DDMS-BEST` < `FIXED-BEST` and `DDMS-BEST` < `PROBA-BEST`)
    scales: [full, grouped, ungrouped, medium]
