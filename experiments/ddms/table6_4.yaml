extends: _de.yaml
title: "DDMS, Table 6.4: DDMS-TEDA against DDMS-BEST"
analyses:
  - _target_: skerry.analyses.tallies.WinTieLoss
    name: table6_4
    title: "Table 6.4: DE/best/1 on LSGO (the thesis has ties throughout)"
    against: [DDMS-BEST]
    only: [DDMS-TEDA]
    by: [decomposition]
claims:
  - says: DDMS-TEDA and DDMS-BEST tie on every LSGO function
    table: table6_4
    where: group == "total"
    holds: wins + losses == 0
    scales: [full, grouped, dg, medium]
