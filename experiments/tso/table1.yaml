extends: _paper.yaml
title: "TSO, Table 1 and Figure 2: unimodal functions"
settings:
  benchmark:
    [yao/f1, yao/f2, yao/f3, yao/f4, yao/f5, yao/f6, yao/f7]
analyses:
  - _target_: skerry.analyses.aggregate.Aggregate
    name: table1
    title: "Table 1: the mean of the best values"
    of: best
    by: [function, algorithm]
    show_sd: true
    published: published/tables1_3.csv
    published_where: 1 <= function.str.slice(1).astype("int") <= 7
    column: mean
    note: origin_pull is TSO with a pull to the origin, our hypothesis about the published numbers.
  - _target_: skerry.analyses.curves.Convergence
    name: figure2
    title: Figure 2
claims:
  - says: TSO as printed reaches its published means, within 10%, on the unimodal functions
    table: table1
    where: algorithm == "TSO"
    holds: ours <= published + 0.1 * abs(published) + 1e-4
