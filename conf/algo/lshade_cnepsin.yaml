# @package _global_
# L-SHADE with sine waves and eigenbasis crossover, from CEC 2017
defaults:
  - override /island: lshade
algo:
  _target_: skerry.optimizers.differential.cnepsin.LShadeCnEpSin
  H: 5
  p: 0.11
  archive_rate: 1.4
  final_size: 4
  pc: 0.4
  ps: 0.5
