# @package _global_
# L-SHADE with schedules for F, CR and p, from CEC 2017
defaults:
  - override /island: jso
algo:
  _target_: skerry.optimizers.differential.jso.Jso
  H: 5
  p: 0.25
  archive_rate: 1
  final_size: 4
