# @package _global_
# Uniform sampling, with as many evaluations as etfss
defaults:
  - override /island: etfss
algo:
  _target_: skerry.optimizers.random_search.RandomSearch
budget:
  iterations: ${calc:40 * ${dim}}
