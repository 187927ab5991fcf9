# @package _global_
# L-SHADE as the DDMS thesis states it
defaults: [lshade, _self_]
algo:
  version: textbook
