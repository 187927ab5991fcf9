# @package _global_
# L-SHADE with sinusoidal scale factors
defaults:
  - override /island: lshade
algo:
  _target_: skerry.optimizers.differential.epsin.LShadeEpSin
  H: 5
  p: 0.11
  archive_rate: 1.4
  final_size: 4
  version: program # or textbook
