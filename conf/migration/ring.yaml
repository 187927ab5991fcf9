# Every 10 iterations, the ring neighbour's best replaces the worst
defaults:
  - when: fixed
  - topology: ring
  - emigrants: best
  - replacement: worst
  - _self_
_target_: skerry.migration.copying.CopyMigration
when:
  interval: 10
