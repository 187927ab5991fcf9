# CEC 2017 without the withdrawn f2, at dim 10, 30, 50 or 100 (extra: cec)
_target_: skerry.problems.cec.cec2017.Cec2017
withdrawn:
  f2: The organisers withdrew it as numerically unstable. Give f1, or f3 to f30, as their code numbers them.
functions:
  f1: {number: 1, group: unimodal}
  f3: {number: 3, group: unimodal}
  f4: {number: 4, group: simple_multimodal}
  f5: {number: 5, group: simple_multimodal}
  f6: {number: 6, group: simple_multimodal}
  f7: {number: 7, group: simple_multimodal}
  f8: {number: 8, group: simple_multimodal}
  f9: {number: 9, group: simple_multimodal}
  f10: {number: 10, group: simple_multimodal}
  f11: {number: 11, group: hybrid}
  f12: {number: 12, group: hybrid}
  f13: {number: 13, group: hybrid}
  f14: {number: 14, group: hybrid}
  f15: {number: 15, group: hybrid}
  f16: {number: 16, group: hybrid}
  f17: {number: 17, group: hybrid}
  f18: {number: 18, group: hybrid}
  f19: {number: 19, group: hybrid}
  f20: {number: 20, group: hybrid}
  f21: {number: 21, group: composition}
  f22: {number: 22, group: composition}
  f23: {number: 23, group: composition}
  f24: {number: 24, group: composition}
  f25: {number: 25, group: composition}
  f26: {number: 26, group: composition}
  f27: {number: 27, group: composition}
  f28: {number: 28, group: composition}
  f29: {number: 29, group: composition}
  f30: {number: 30, group: composition}
