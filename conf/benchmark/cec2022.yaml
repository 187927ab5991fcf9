# CEC 2022, at dim 10 or 20 (extra: cec)
_target_: skerry.problems.cec.cec2022.Cec2022
functions:
  f1: {number: 1, group: unimodal}
  f2: {number: 2, group: simple_multimodal}
  f3: {number: 3, group: simple_multimodal}
  f4: {number: 4, group: simple_multimodal}
  f5: {number: 5, group: simple_multimodal}
  f6: {number: 6, group: hybrid}
  f7: {number: 7, group: hybrid}
  f8: {number: 8, group: hybrid}
  f9: {number: 9, group: composition}
  f10: {number: 10, group: composition}
  f11: {number: 11, group: composition}
  f12: {number: 12, group: composition}
