# @package _global_
# The eel and grouper optimizer, with local search and a stall rule
defaults:
  - override /island: eego
  - override /local_search: lbfgsb
  - override /stop: stall
algo:
  _target_: skerry.optimizers.eel_grouper.EelGrouper
  mod1: 1
  mod2: 1
  mod3: 1
  evaluate_twice: true
budget:
  iterations: 200
