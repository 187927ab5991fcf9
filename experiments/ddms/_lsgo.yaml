extends: _paper.yaml
settings:
  benchmark: lsgo
  island.N: 4
  coevolution: published
  budget.evaluations_per_island: 3e6
scales:
  # The thesis's budget, on the functions that RDG2 splits into small groups. They cost far less.
  grouped:
    runs: 10
    decomposition: rdg2
    benchmark: &grouped [
      lsgo/f1, lsgo/f2, lsgo/f4, lsgo/f5, lsgo/f6, lsgo/f7, lsgo/f8, lsgo/f9, lsgo/f10, lsgo/f11,
    ]
  # Those ten with the other two decompositions of Tables 6.3 to 6.5.
  dg: {runs: 5, decomposition: [dg, dg2], benchmark: *grouped}
  # The same budget on the other five. Two runs are too few for a test, so only means are judged.
  ungrouped:
    runs: 2
    decomposition: rdg2
    benchmark: [lsgo/f3, lsgo/f12, lsgo/f13, lsgo/f14, lsgo/f15]
  # DG and DG2 alone cost more than these two budgets.
  medium: {runs: 5, budget.evaluations_per_island: 1.5e5, decomposition: rdg2}
  quick:
    runs: 4
    budget.evaluations_per_island: 4e4
    decomposition: rdg2
    benchmark: [lsgo/f4, lsgo/f9, lsgo/f13, lsgo/f15]
