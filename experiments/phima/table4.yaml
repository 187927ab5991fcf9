extends: _paper.yaml
title: "PHIMA, Table 4: four islands"
grid:
  - {algo: phima_fpga, tag.algorithm: FPGA}
  - {algo: phima_fpga_co, tag.algorithm: FPGA-Co}
  - {algo: ga_4island, tag.algorithm: 4iGA}
analyses:
  - _target_: skerry.analyses.aggregate.Aggregate
    name: table4
    title: "Table 4: the mean of 100 / (1 + error)"
    of: 100 / (1 + error)
    also: {evaluations: evaluations}
    by: [dim, function, algorithm]
    best: highest
    published: published/tables3_4.csv
    published_where: algorithm in ["FPGA", "FPGA-Co", "4iGA"]
    column: fitness
  - _target_: skerry.analyses.curves.Convergence
claims:
  - says: FPGA and FPGA-Co match or beat 4iGA on every problem, within 0.01 points
    table: table4
    pivot: [dim, function, algorithm]
    holds: "FPGA >= `4iGA` - 0.01 and `FPGA-Co` >= `4iGA` - 0.01"
  - says: co-evolution matches or improves FPGA on most problems
    table: table4
    pivot: [dim, function, algorithm]
    holds: "`FPGA-Co` >= FPGA - 0.01"
    share: 0.51
  - says: co-evolution gains much (10 points or more) on Ackley at D = 50
    table: table4
    where: dim == 50 and function == "Ackley"
    pivot: [dim, function, algorithm]
    holds: "`FPGA-Co` >= FPGA + 10"
