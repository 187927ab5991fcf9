# The 24 noiseless BBOB functions (extra: bbob)
_target_: skerry.problems.bbob.Bbob
instance: 1
functions:
  f1: {number: 1, group: separable}
  f2: {number: 2, group: separable}
  f3: {number: 3, group: separable}
  f4: {number: 4, group: separable}
  f5: {number: 5, group: separable}
  f6: {number: 6, group: moderate}
  f7: {number: 7, group: moderate}
  f8: {number: 8, group: moderate}
  f9: {number: 9, group: moderate}
  f10: {number: 10, group: ill_conditioned}
  f11: {number: 11, group: ill_conditioned}
  f12: {number: 12, group: ill_conditioned}
  f13: {number: 13, group: ill_conditioned}
  f14: {number: 14, group: ill_conditioned}
  f15: {number: 15, group: multimodal}
  f16: {number: 16, group: multimodal}
  f17: {number: 17, group: multimodal}
  f18: {number: 18, group: multimodal}
  f19: {number: 19, group: multimodal}
  f20: {number: 20, group: weak_structure}
  f21: {number: 21, group: weak_structure}
  f22: {number: 22, group: weak_structure}
  f23: {number: 23, group: weak_structure}
  f24: {number: 24, group: weak_structure}
