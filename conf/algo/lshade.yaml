# @package _global_
# SHADE with a shrinking population
defaults:
  - override /island: lshade
algo:
  _target_: skerry.optimizers.differential.shade.LShade
  H: 6
  p: 0.11
  archive_rate: 2.6
  final_size: 4
  version: program # or textbook
