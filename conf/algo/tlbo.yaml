# @package _global_
# Teaching-learning-based optimization
defaults:
  - override /island: thirty
algo:
  _target_: skerry.optimizers.teaching_learning.TeachingLearning
budget:
  iterations: 1000
