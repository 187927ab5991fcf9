extends: _shade.yaml
title: "DDMS, Table 6.7: diversity"
analyses:
  - _target_: skerry.analyses.aggregate.Aggregate
    name: table6_7
    title: "Table 6.7: mean σ (equation 6.1), over all islands and on each"
    of: diversity
    also:
      island_1: diversity_0
      island_2: diversity_1
      island_3: diversity_2
      island_4: diversity_3
    by: [function, algorithm]
    best: highest
  - _target_: skerry.analyses.records.DiversityCurves
  - _target_: skerry.analyses.records.MigrantTiming
    name: migrants
    where: migration != "none"
    by: [algorithm]
claims:
  - says: DDMS-TEDA keeps the most diversity on every function
    table: table6_7
    pivot: [function, algorithm]
    holds: "`DDMS-TEDA` > `DDMS-BEST` and `DDMS-TEDA` > `FIXED-BEST` and `DDMS-TEDA` > `PROBA-BEST`"
    scales: [full, grouped, ungrouped, medium]
