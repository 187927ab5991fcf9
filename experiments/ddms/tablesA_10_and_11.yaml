extends: _cec2014.yaml
title: "DDMS, Tables A.10 and A.11: against recent algorithms"
grid:
  - {island.N: 4, migration: ddms_teda, tag.algorithm: DDMS-TEDA}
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
    quoted: &quoted [L-SHADE-EpSin (not CEC 2014), FLDE (not CEC 2014), MSHCSA, ADECSA]
    best: none # or the flagged columns would be marked as winners
    note: &note >-
      The last four columns are quoted from the thesis, and were not run. Do not compare with its
      L-SHADE-EpSin and FLDE: their errors on f16 exceed D, the most that this function can give.
      They are probably results on CEC 2017.
  - _target_: skerry.analyses.aggregate.Aggregate
    name: tableA_11
    title: "Table A.11: mean errors at D = 100"
    where: dim == 100
    of: error * (error > 1e-8)
    by: [dim, function, algorithm]
    published: published/errors.csv
    column: mean_error
    constants: {table: A.11}
    quoted: *quoted
    best: none
    note: *note
# The thesis's win over L-SHADE-EpSin and FLDE rests on the flagged columns, so it gets no verdict.
claims:
  # f16 sums D terms of Schaffer's F6, each from 0 to 1.
  - says: The thesis's errors for its rivals can be CEC 2014's, whose f16 gives at most D
    table: tableA_10
    where: function == 16 and published >= 0 and algorithm != "DDMS-TEDA"
    holds: published <= dim
    scales: [full, d50, medium]
