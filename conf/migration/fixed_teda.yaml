# Every 100 iterations, a TEDA cloud's mean replaces a random member
defaults:
  - when: fixed
  - topology: pool
  - emigrants: cloud_mean
  - replacement: random
  - _self_
_target_: skerry.migration.copying.CopyMigration
reevaluate: true
