extends: _lsgo.yaml
settings:
  algo: de
  algo.strategy: best/1
  algo.F: [[0, 1]]
  algo.CR: [[0, 1]]
  decomposition: [dg, dg2, rdg2]
grid:
  - {migration: ddms_teda, tag.algorithm: DDMS-TEDA}
  - {migration: ddms_best, tag.algorithm: DDMS-BEST}
  - {migration: fixed_teda, tag.algorithm: FIXED-TEDA}
  - {migration: proba_teda, tag.algorithm: PROBA-TEDA}
  - {migration: fixed_best, tag.algorithm: FIXED-BEST}
  - {migration: proba_best, tag.algorithm: PROBA-BEST}
