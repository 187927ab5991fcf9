extends: _de.yaml
title: "DDMS, Table 6.3: the proposed strategies against the traditional ones"
analyses:
  - _target_: skerry.analyses.tallies.WinTieLoss
    name: table6_3
    title: "Table 6.3: DE/best/1 on LSGO"
    against: [FIXED-BEST, PROBA-BEST]
    by: [decomposition]
    published: published/table6_3.csv
claims:
  - says: DDMS-TEDA and DDMS-BEST beat both traditional strategies on most LSGO functions
    table: table6_3
    where: group == "total" and algorithm in ["DDMS-TEDA", "DDMS-BEST"]
    holds: wins > ties + losses
    scales: [full, grouped, dg, medium]
  - says: FIXED-TEDA and PROBA-TEDA do not beat both on most functions
    table: table6_3
    where: group == "total" and algorithm in ["FIXED-TEDA", "PROBA-TEDA"]
    holds: wins <= ties + losses
    scales: [full, grouped, dg, medium]
