# @package _global_
# Two-Stage Optimization, as printed
defaults:
  - override /island: thirty
algo:
  _target_: skerry.optimizers.two_stage.TwoStage
  good_share: 0.1
  origin_pull: false
budget:
  iterations: 1000
