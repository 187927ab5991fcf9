# Every second iteration, the best 2% and the elite replace the worst everywhere
defaults:
  - when: fixed
  - topology: full
  - emigrants: best
  - replacement: worst
  - _self_
_target_: skerry.migration.copying.CopyMigration
when:
  interval: 2
emigrants:
  ratio: 0.02
  with_elite: true
