# @package _global_
# DE with a history of successful F and CR
defaults:
  - override /island: de
algo:
  _target_: skerry.optimizers.differential.shade.Shade
  H: 100
  p: 0.2
  archive_rate: 1
