extends: _de.yaml
title: "DDMS, Table 6.5 and Figure 6.1: mean values with DE/best/1"
analyses:
  - _target_: skerry.analyses.aggregate.Aggregate
    name: table6_5
    title: "Table 6.5: mean objective values with DE/best/1"
    of: best
    also: {seconds: seconds}
    by: [function, decomposition, algorithm]
    published: published/table6_5.csv
    column: mean_objective
    note: The published values are barely optimised, and are no target.
  - _target_: skerry.analyses.curves.BoxPlots
    name: figure6_1
    title: "Figure 6.1: final values by decomposition"
    x: decomposition
    hue: algorithm
claims:
  - says: with DE, a DDMS strategy has a lower mean than both traditional ones on 87% of functions
    table: table6_5
    where: function not in ["f1", "f2", "f3"]
    pivot: [function, decomposition, algorithm]
    holds: >-
      (`DDMS-TEDA` < `FIXED-BEST` and `DDMS-TEDA` < `PROBA-BEST`) or
      (`DDMS-BEST` < `FIXED-BEST` and `DDMS-BEST` < `PROBA-BEST`)
    share: 0.87
    scales: [full, grouped, dg, ungrouped, medium]
