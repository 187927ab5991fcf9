# @package _global_
# The same, with co-evolving GA islands
defaults:
  - override /island: phima
  - override /migration: phima_4
algo:
  islands: [binary_ga_co, binary_ga_co, phima_pso, fwa]
budget:
  iterations: 500
