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
  # At a shift of 0.5, the optimum would be in a corner.
  - {tag.role: subject, benchmark.shift: [0, 0.1, 0.2, 0.3, 0.4]}
  - {tag.role: subject, benchmark.narrow: true}
  - tag.role: control
    algo: random_search
    algo.name: random_control
    benchmark.shift: [0, 0.1, 0.2, 0.3, 0.4]
    pinned: [algo, island, migration, init, local_search]
scales:
  quick: {runs: 8}

analyses:
  - _target_: skerry.analyses.defects.CentreBias
    where: role == "subject" and `benchmark.shift` <= 0.1
  - _target_: skerry.analyses.defects.Unevenness
    where: role == "subject" and not `benchmark.shift` > 0
  - _target_: skerry.analyses.comparison.Comparison
    name: against_random
    title: Median error against random search, in the box shifted by 10%
    where: "`benchmark.shift` == 0.1"
    baseline: random_control
  - _target_: skerry.analyses.curves.Trend
    name: shift
    title: The error as the optimum moves from the centre towards a corner
    where: "`benchmark.shift` >= 0"
    x: benchmark.shift
  - _target_: skerry.analyses.audit.Audit
