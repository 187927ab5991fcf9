# @package _global_
# The DDMS thesis's model for CEC 2014: four L-SHADE islands with DDMS-TEDA
defaults:
  - lshade_textbook
  - _self_
  - override /island: ddms
  - override /migration: ddms_teda
