extends: _paper.yaml
title: "TSO, Table 2 and Figure 2: multimodal functions"
settings:
  benchmark:
    [yao/f8, yao/f9, yao/f10, yao/f11, yao/f12, yao/f13]
analyses:
  - _target_: skerry.analyses.aggregate.Aggregate
    name: table2
    title: "Table 2: the mean of the best values"
    of: best
    by: [function, algorithm]
    show_sd: true
    published: published/tables1_3.csv
    published_where: 8 <= function.str.slice(1).astype("int") <= 13
    column: mean
    note: origin_pull is TSO with a pull to the origin, our hypothesis about the published numbers.
  - _target_: skerry.analyses.curves.Convergence
    name: figure2
    title: Figure 2
claims:
  - says: TSO as printed reaches its published means, within 10%, on the multimodal functions
    table: table2
    where: algorithm == "TSO"
    holds: ours <= published + 0.1 * abs(published) + 1e-4
