extends: _lsgo.yaml
settings:
  algo: shade
  decomposition: rdg2
  record: {migrations: true, diversity: true}
grid:
  - {migration: ddms_teda, tag.algorithm: DDMS-TEDA}
  - {migration: ddms_best, tag.algorithm: DDMS-BEST}
  - {migration: fixed_best, tag.algorithm: FIXED-BEST}
  - {migration: proba_best, tag.algorithm: PROBA-BEST}
  - {migration: none, tag.algorithm: no migration} # our control
