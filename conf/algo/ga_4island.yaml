# @package _global_
# PHIMA's baseline: four GA islands
defaults:
  - override /island: phima
  - override /migration: phima_4
algo:
  islands: [binary_ga, binary_ga, binary_ga, binary_ga]
budget:
  iterations: 500
