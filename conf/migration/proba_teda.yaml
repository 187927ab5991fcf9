# With probability 0.05, a TEDA cloud's mean replaces a random member
defaults:
  - when: probabilistic
  - topology: pool
  - emigrants: cloud_mean
  - replacement: random
  - _self_
_target_: skerry.migration.copying.CopyMigration
reevaluate: true
