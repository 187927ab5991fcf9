extends: _paper.yaml
title: "TSO: the ranking with the optima moved from the centre"
settings:
  # The scalable functions, less f8, whose optimum is far from the centre already
  benchmark:
    [yao/f1, yao/f2, yao/f3, yao/f4, yao/f5, yao/f6, yao/f7,
     yao/f9, yao/f10, yao/f11, yao/f12, yao/f13]
  benchmark.displace: [0, 0.8]
analyses:
  - _target_: skerry.analyses.aggregate.Aggregate
    name: shifted_errors
    title: Mean errors, with the optimum at its usual place (0) and moved (0.8)
    by: [function, benchmark.displace, algorithm]
    note: origin_pull is TSO with a pull to the origin, our hypothesis about the published numbers.
  - _target_: skerry.analyses.ranks.RankSums
    name: shifted_rank_sums
    title: Sums of dense ranks, with the optima moved
    where: "`benchmark.displace` > 0"
    floor: 1.0e-8
  - _target_: skerry.analyses.ranks.Friedman
    name: centred
    title: With the usual optima
    where: "`benchmark.displace` == 0"
  - _target_: skerry.analyses.ranks.Friedman
    name: shifted
    title: With the optima moved
    where: "`benchmark.displace` > 0"
claims:
  - says: TSO's lead, as printed or with the origin pull, survives moving the optima
    table: shifted_rank_sums
    where: group == "all" and algorithm in ["TSO", "origin_pull"]
    holds: rank == 1
    share: 0.5
