# CEC 2013 large-scale, of about 1000 variables (first: run-exp data lsgo)
_target_: skerry.problems.lsgo.benchmark.Lsgo
functions:
  f1: {number: 1, group: f1-f3}
  f2: {number: 2, group: f1-f3}
  f3: {number: 3, group: f1-f3}
  f4: {number: 4, group: f4-f7}
  f5: {number: 5, group: f4-f7}
  f6: {number: 6, group: f4-f7}
  f7: {number: 7, group: f4-f7}
  f8: {number: 8, group: f8-f11}
  f9: {number: 9, group: f8-f11}
  f10: {number: 10, group: f8-f11}
  f11: {number: 11, group: f8-f11}
  f12: {number: 12, group: f12-f14}
  f13: {number: 13, group: f12-f14}
  f14: {number: 14, group: f12-f14}
  f15: {number: 15, group: f15}
