extends: _paper.yaml
title: "PHIMA, Table 5: the hybrids compared"
grid:
  - {algo: phima_fpga, tag.algorithm: FPGA}
  - {algo: phima_pga, tag.algorithm: PGA}
  - {algo: phima_fga, tag.algorithm: FGA}
analyses:
  - _target_: skerry.analyses.aggregate.Aggregate
    name: table5
    title: "Table 5: the mean of 100 / (1 + error)"
    of: 100 / (1 + error)
    also: {evaluations: evaluations}
    by: [dim, function, algorithm]
    best: highest
    published: published/tables3_4.csv
    published_where: algorithm in ["FPGA", "PGA", "FGA"]
    column: fitness
  - _target_: skerry.analyses.curves.Convergence
claims:
  - says: FPGA matches or beats PGA on every function at D = 20, within 0.01 points
    table: table5
    where: dim == 20
    pivot: [dim, function, algorithm]
    holds: "FPGA >= PGA - 0.01"
