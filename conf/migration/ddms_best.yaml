# When diversity is lost, the ring neighbour's best replaces a random member
defaults:
  - when: ddms
  - topology: ring
  - emigrants: best
  - replacement: random
  - _self_
_target_: skerry.migration.copying.CopyMigration
reevaluate: true
