# @package _global_
# Fish School Search with a tent map and exponential step decay
defaults:
  - override /island: etfss
algo:
  _target_: skerry.optimizers.fish_school.FishSchool
  individual_step: 0.01
  volitive_step: 0.005
  max_weight: 5000
  decay: exponential
  source: tent
  per_axis: false
  compare_weight: previous_feeding
budget:
  iterations: ${calc:20 * ${dim}}
