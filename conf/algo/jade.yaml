# @package _global_
# DE that learns F and CR, with an archive
defaults:
  - override /island: de
algo:
  _target_: skerry.optimizers.differential.jade.Jade
  p: 0.05
  c: 0.1
  archive_rate: 1
