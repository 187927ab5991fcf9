extends: _paper.yaml
title: "EEGO, Table 2: function calls against four rivals"
grid:
  - {algo: eego_ga, tag.algorithm: GA}
  - {algo: ipso, tag.algorithm: iPSO}
  - {algo: eego_de, tag.algorithm: DE}
  - {algo: gao, tag.algorithm: GAO}
  - {algo: eego, tag.algorithm: EEGO}
analyses:
  - _target_: skerry.analyses.aggregate.Aggregate
    name: table2
    title: "Table 2: mean function calls"
    by: [function, algorithm]
    published: published/table2.csv
    column: calls
    of: evaluations + 2 * local_searches
    also:
      with_gradients: evaluations + 2 * local_searches + uncharged
      success: 100 * (error < 1e-4)
    total: true
    summed: [with_gradients]
    note: >-
      Calls are counted as the paper does: gradients are free, and each local search adds two.
      with_gradients adds the finite differences. success is the percentage of errors below 1e-4.
claims:
  - says: EEGO needs the fewest calls in total
    table: table2
    where: function == "total"
    pivot: [function, algorithm]
    holds: EEGO < GA and EEGO < iPSO and EEGO < DE and EEGO < GAO
