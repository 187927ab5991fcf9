# @package _global_
# Teaching-learning-based optimization
defaults:
  - override /island: thirty
algo:
  _target_: skerry.optimizers.teaching_learning.TeachingLearning
  version: program # or elitist; textbook evaluates in batches
  reevaluate: true # as the program does; false saves a third of the evaluations
budget:
  iterations: 1000
