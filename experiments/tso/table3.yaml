extends: _paper.yaml
title: "TSO, Table 3 and Figure 2: functions of fixed dimension"
settings:
  benchmark:
    [yao/f14, yao/f15, yao/f16, yao/f17, yao/f18, yao/f19, yao/f20,
     yao/f21, yao/f22, yao/f23]
analyses:
  - _target_: skerry.analyses.aggregate.Aggregate
    name: table3
    title: "Table 3: the mean of the best values"
    of: best
    by: [function, algorithm]
    show_sd: true
    published: published/tables1_3.csv
    published_where: 14 <= function.str.slice(1).astype("int") <= 23
    column: mean
    note: origin_pull is TSO with a pull to the origin, our hypothesis about the published numbers.
  - _target_: skerry.analyses.curves.Convergence
    name: figure2
    title: Figure 2
claims:
  - says: TSO as printed reaches its published means, within 10%, on the functions of fixed dimension
    table: table3
    where: algorithm == "TSO"
    holds: ours <= published + 0.1 * abs(published) + 1e-4
