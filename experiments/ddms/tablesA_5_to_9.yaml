extends: _cec2014.yaml
title: "DDMS, Tables A.5 to A.9: four islands against one, with four times the budget"
grid:
  - {island.N: 4, migration: ddms_teda, tag.algorithm: DDMS-TEDA}
  - {algo: shade, tag.algorithm: SHADE}
  - {algo: lshade_textbook, tag.algorithm: L-SHADE}
  - {algo: shade_ils, tag.algorithm: SHADE-ILS}
analyses:
  - _target_: skerry.analyses.tallies.WinTieLoss
    name: tableA_5
    title: "Table A.5: DDMS-TEDA against SHADE"
    against: [SHADE]
    only: [DDMS-TEDA]
    by: [dim]
    published: published/wins.csv
    constants: {table: A.5, opponent: SHADE}
  - _target_: skerry.analyses.tallies.WinTieLoss
    name: tableA_6
    title: "Table A.6: DDMS-TEDA against L-SHADE"
    against: [L-SHADE]
    only: [DDMS-TEDA]
    by: [dim]
    published: published/wins.csv
    constants: {table: A.6, opponent: L-SHADE}
  - _target_: skerry.analyses.tallies.WinTieLoss
    name: tableA_7
    title: "Table A.7: DDMS-TEDA against SHADE-ILS"
    against: [SHADE-ILS]
    only: [DDMS-TEDA]
    by: [dim]
    published: published/wins.csv
    constants: {table: A.7, opponent: SHADE-ILS}
  - _target_: skerry.analyses.aggregate.Aggregate
    name: tableA_8
    title: "Table A.8: mean errors at D = 50"
    where: dim == 50
    of: error * (error > 1e-8)
    by: [dim, function, algorithm]
    published: published/errors.csv
    column: mean_error
    constants: {table: A.8}
  - _target_: skerry.analyses.aggregate.Aggregate
    name: tableA_9
    title: "Table A.9: mean errors at D = 100"
    where: dim == 100
    of: error * (error > 1e-8)
    by: [dim, function, algorithm]
    published: published/errors.csv
    column: mean_error
    constants: {table: A.9}
claims:
  - says: DDMS-TEDA, with four times the budget, beats SHADE on most functions
    table: tableA_5
    where: group == "total"
    holds: wins > ties + losses
    scales: [full, d50, d100, medium]
  - says: DDMS-TEDA, with four times the budget, beats L-SHADE on most functions
    table: tableA_6
    where: group == "total"
    holds: wins > ties + losses
    scales: [full, d50, d100, medium]
  - says: DDMS-TEDA, with four times the budget, beats SHADE-ILS on most functions
    table: tableA_7
    where: group == "total"
    holds: wins > ties + losses
    scales: [full, d50, d100, medium]
