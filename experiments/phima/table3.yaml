extends: _paper.yaml
title: "PHIMA, Table 3: three islands"
grid:
  - {algo: phima_pga, tag.algorithm: PGA}
  - {algo: phima_fga, tag.algorithm: FGA}
  - {algo: ga_3island, tag.algorithm: 3iGA}
analyses:
  - _target_: skerry.analyses.aggregate.Aggregate
    name: table3
    title: "Table 3: the mean of 100 / (1 + error)"
    of: 100 / (1 + error)
    also: {evaluations: evaluations}
    by: [dim, function, algorithm]
    best: highest
    published: published/tables3_4.csv
    published_where: algorithm in ["PGA", "FGA", "3iGA"]
    column: fitness
  - _target_: skerry.analyses.curves.Convergence
claims:
  - says: PGA's scores at D = 6 are as published, within 3 points
    table: table3
    where: dim == 6 and algorithm == "PGA"
    holds: "abs(ours - published) <= 3"
  - says: PGA and FGA match or beat 3iGA, within 0.01 points, except on Griewank and SumSquares at D = 50
    table: table3
    where: not (dim == 50 and function in ["Griewank", "SumSquares"])
    pivot: [dim, function, algorithm]
    holds: "PGA >= `3iGA` - 0.01 and FGA >= `3iGA` - 0.01"
  - says: PGA matches or beats FGA on most problems
    table: table3
    pivot: [dim, function, algorithm]
    holds: "PGA >= FGA - 0.01"
    share: 0.51
