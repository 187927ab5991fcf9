title: "Audit: is this algorithm sound?"
open: [algo, island, migration, init, local_search]
settings:
  # The classic functions whose optimum is at or near the centre, and that have no noise
  benchmark:
    [sphere, schwefel_2_22, schwefel_1_2, schwefel_2_21, rosenbrock, step, rastrigin, ackley,
     griewank, alpine_1, salomon, zakharov]
  dim: 10
  budget.evaluations: 20000
  runs: 20
grid:
  # Moving the box would leave the optimum at the origin, to which many algorithms are drawn.
  # So the function moves. At an offset of 0.5, its optimum would be in a corner.
  - {tag.role: subject, benchmark.offset: [0, 0.1, 0.2, 0.3, 0.4]}
  - {tag.role: subject, benchmark.narrow: true}
  - tag.role: control
    algo: random_search
    algo.name: random_control
    benchmark.offset: [0, 0.1, 0.2, 0.3, 0.4]
    pinned: [algo, island, migration, init, local_search]
scales:
  quick: {runs: 8}

analyses:
  - _target_: skerry.analyses.defects.CentreBias
    key: benchmark.offset
    where: role == "subject" and `benchmark.offset` <= 0.1
  - _target_: skerry.analyses.defects.Unevenness
    where: role == "subject" and not `benchmark.offset` > 0
  - _target_: skerry.analyses.comparison.Comparison
    name: against_random
    title: Median error against random search, with the optimum moved by 10%
    where: "`benchmark.offset` == 0.1"
    baseline: random_control
  - _target_: skerry.analyses.curves.Trend
    name: offset
    title: The error as the optimum moves from the centre towards a corner
    where: "`benchmark.offset` >= 0"
    x: benchmark.offset
  - _target_: skerry.analyses.audit.Audit
