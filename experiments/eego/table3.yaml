extends: _paper.yaml
title: "EEGO, Table 3: k-means against uniform sampling, with a control"
settings:
  algo: eego
grid:
  - {init: random, tag.sampler: uniform}
  - {init: kmeans, tag.sampler: kmeans}
  # Not in the paper: uniform points, as many as k-means leaves
  - {init: kmeans_control, tag.sampler: control}
analyses:
  - _target_: skerry.analyses.aggregate.Aggregate
    name: table3
    title: "Table 3: mean function calls; control is uniform at k-means's population size"
    by: [function, sampler]
    across: sampler
    published: published/table3.csv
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
  - _target_: skerry.analyses.aggregate.Aggregate
    name: nine_problems
    title: The same on nine of the problems
    where: >-
      function in ["bf1", "branin", "easom", "exp4", "hartman3", "rastrigin", "rosenbrock4",
      "shekel10", "test2n4"]
    by: [function, sampler]
    across: sampler
    of: evaluations + 2 * local_searches
    also: {success: 100 * (error < 1e-4)}
    total: true
claims:
  - says: k-means sampling needs fewer calls in total than uniform sampling
    table: table3
    where: function == "total"
    pivot: [function, sampler]
    holds: kmeans < uniform
  - says: the saving is due to the sampling, so k-means beats the control of equal size by 5% or more
    table: table3
    where: function == "total"
    pivot: [function, sampler]
    holds: kmeans < 0.95 * control
