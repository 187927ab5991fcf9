# @package _global_
# SHADE in turn with local search, and restarts
defaults:
  - override /island: de
algo:
  _target_: skerry.optimizers.differential.shade_ils.ShadeIls
  threshold: 0.05
  patience: 3
