# @package _global_
# PHIMA: two GA islands and fireworks
defaults:
  - override /island: phima
  - override /migration: phima
algo:
  islands: [binary_ga, binary_ga, fwa]
budget:
  iterations: 500
