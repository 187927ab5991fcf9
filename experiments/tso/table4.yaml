extends: _paper.yaml
title: "TSO, Table 4: rank sums, beside a real Friedman test"
settings:
  benchmark: yao
analyses:
  - _target_: skerry.analyses.ranks.RankSums
    name: table4
    title: "Table 4: sums of dense ranks, with TSO as printed"
    where: algorithm != "origin_pull"
    floor: 1.0e-8
    published: published/table4.csv
  - _target_: skerry.analyses.ranks.Friedman
    title: With TSO as printed
    where: algorithm != "origin_pull"
  - _target_: skerry.analyses.ranks.RankSums
    name: table4_origin_pull
    title: The same with origin_pull, our hypothesis, in place of TSO
    where: algorithm != "TSO"
    floor: 1.0e-8
claims:
  - says: TSO as printed ranks first in every group of functions
    table: table4
    where: algorithm == "TSO"
    holds: rank == 1
