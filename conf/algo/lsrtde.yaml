# @package _global_
# DE that adapts to its success rate, from CEC 2024
defaults:
  - override /island: lsrtde
algo:
  _target_: skerry.optimizers.differential.lsrtde.LSrtde
  H: 5
  final_size: 4
