# With probability 0.05, the ring neighbour's best replaces a random member
defaults:
  - when: probabilistic
  - topology: ring
  - emigrants: best
  - replacement: random
  - _self_
_target_: skerry.migration.copying.CopyMigration
reevaluate: true
