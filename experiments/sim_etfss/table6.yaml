extends: _defects.yaml
title: "SIM-ETFSS, Table 6: the unevenness defect"
settings:
  benchmark.narrow: [false, true]
analyses:
  - _target_: skerry.analyses.defects.Unevenness
    name: table6
    title: "Table 6: unevenness at D = 30"
    by: [N, init]
    published: published/table6.csv
claims:
  - says: narrowing the box unevenly does no harm, except on f8 and f18
    table: table6
    where: function not in ["f8", "f18"]
    holds: not worse
  - says: every variant is worse in the narrowed box on f8 and f18
    table: table6
    where: function in ["f8", "f18"]
    holds: worse
