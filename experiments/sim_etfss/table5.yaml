extends: _defects.yaml
title: "SIM-ETFSS, Table 5: centre bias"
settings:
  benchmark.shift: [0, 0.1]
analyses:
  - _target_: skerry.analyses.defects.CentreBias
    name: table5
    title: "Table 5: centre bias at D = 30"
    by: [N, init]
    published: published/table5.csv
claims:
  - says: neither ETFSS nor SIM-ETFSS has a centre-bias operator
    table: table5
    where: function == "CBO"
    holds: ours <= 10
