# @package _global_
# TSO with a pull to the origin: our hypothesis about the published numbers
defaults: [tso, _self_]
algo:
  origin_pull: true
