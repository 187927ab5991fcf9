# Every 100 iterations, the ring neighbour's best replaces a random member
defaults:
  - when: fixed
  - topology: ring
  - emigrants: best
  - replacement: random
  - _self_
_target_: skerry.migration.copying.CopyMigration
reevaluate: true
