# @package _global_
# PHIMA's baseline: three GA islands
defaults:
  - override /island: phima
  - override /migration: phima
algo:
  islands: [binary_ga, binary_ga, binary_ga]
budget:
  iterations: 500
