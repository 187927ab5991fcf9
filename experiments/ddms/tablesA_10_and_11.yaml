extends: _cec2014.yaml
title: "DDMS, Tables A.10 and A.11: against recent algorithms"
grid:
  - {algo.version: textbook, island.N: 4, migration: ddms_teda, tag.algorithm: DDMS-TEDA}
  - {algo: lshade_epsin, algo.version: textbook, tag.algorithm: L-SHADE-EpSin}
analyses:
  - _target_: skerry.analyses.aggregate.Aggregate
    name: tableA_10
    title: "Table A.10: mean errors at D = 50"
    where: dim == 50
    of: error * (error > 1e-8)
    by: [dim, function, algorithm]
    published: published/errors.csv
    column: mean_error
    constants: {table: A.10}
    quoted: [FLDE, MSHCSA, ADECSA]
    note: FLDE, MSHCSA and ADECSA are quoted from the thesis, and were not run.
  - _target_: skerry.analyses.aggregate.Aggregate
    name: tableA_11
    title: "Table A.11: mean errors at D = 100"
    where: dim == 100
    of: error * (error > 1e-8)
    by: [dim, function, algorithm]
    published: published/errors.csv
    column: mean_error
    constants: {table: A.11}
    quoted: [FLDE, MSHCSA, ADECSA]
    note: FLDE, MSHCSA and ADECSA are quoted from the thesis, and were not run.
claims:
  - says: DDMS-TEDA, with four times the budget, has a lower mean than L-SHADE-EpSin on most functions
    table: tableA_10
    pivot: [function, algorithm]
    holds: "`DDMS-TEDA` < `L-SHADE-EpSin`"
    share: 0.51
    scales: [full, medium]
