extends: _cec2014.yaml
title: "DDMS, Tables A.1 to A.4: migration strategies on CEC 2014"
grid:
  - {island.N: 4, migration: ddms_teda, tag.algorithm: DDMS-TEDA}
  - {island.N: 4, migration: fixed_best, tag.algorithm: FIXED-BEST}
  - {island.N: 4, migration: proba_best, tag.algorithm: PROBA-BEST}
  - {island.N: 4, migration: none, tag.algorithm: no migration} # our control
analyses:
  - _target_: skerry.analyses.tallies.WinTieLoss
    name: tableA_1
    title: "Table A.1: DDMS-TEDA against FIXED-BEST"
    # A fourth sample would change Dunn's ranks and Bonferroni's factor.
    where: &thesis algorithm != "no migration"
    against: [FIXED-BEST]
    only: [DDMS-TEDA]
    by: [dim]
    published: published/wins.csv
    constants: {table: A.1, opponent: FIXED-BEST}
  - _target_: skerry.analyses.tallies.WinTieLoss
    name: tableA_2
    title: "Table A.2: DDMS-TEDA against PROBA-BEST"
    where: *thesis
    against: [PROBA-BEST]
    only: [DDMS-TEDA]
    by: [dim]
    published: published/wins.csv
    constants: {table: A.2, opponent: PROBA-BEST}
  - _target_: skerry.analyses.aggregate.Aggregate
    name: tableA_3
    title: "Table A.3: mean errors at D = 50"
    where: dim == 50
    of: error * (error > 1e-8)
    by: [dim, function, algorithm]
    published: published/errors.csv
    column: mean_error
    constants: {table: A.3}
  - _target_: skerry.analyses.aggregate.Aggregate
    name: tableA_4
    title: "Table A.4: mean errors at D = 100"
    where: dim == 100
    of: error * (error > 1e-8)
    by: [dim, function, algorithm]
    published: published/errors.csv
    column: mean_error
    constants: {table: A.4}
  - _target_: skerry.analyses.tallies.WinTieLoss
    name: against_no_migration
    title: Migration against none
    against: [no migration]
    by: [dim]
  - _target_: skerry.analyses.tallies.WinTieLoss
    name: held_out
    title: DDMS-TEDA against no migration, on the 22 functions that our pilot did not use
    where: >-
      algorithm in ["DDMS-TEDA", "no migration"] and
      function not in ["f4", "f9", "f11", "f12", "f13", "f15", "f18", "f22"]
    against: [no migration]
    test: mann_whitney
    by: [dim]
claims:
  - says: on CEC 2014, DDMS-TEDA wins more often than it loses against FIXED-BEST
    table: tableA_1
    where: group == "total"
    holds: wins > losses
    scales: [full, d50, d100, medium]
  - says: on CEC 2014, DDMS-TEDA wins more often than it loses against PROBA-BEST
    table: tableA_2
    where: group == "total"
    holds: wins > losses
    scales: [full, d50, d100, medium]
  # Ours, from a pilot on eight functions, and stated before the other 22 were compared.
  - says: "our hypothesis: DDMS-TEDA wins no more often than it loses against no migration"
    table: held_out
    where: group == "total"
    holds: wins <= losses
    scales: [full, d50, d100]
