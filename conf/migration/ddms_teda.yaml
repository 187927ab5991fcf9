# When diversity is lost, a TEDA cloud's mean replaces a random member
defaults:
  - when: ddms
  - topology: pool
  - emigrants: cloud_mean
  - replacement: random
  - _self_
_target_: skerry.migration.copying.CopyMigration
reevaluate: true
flagged_only: true
