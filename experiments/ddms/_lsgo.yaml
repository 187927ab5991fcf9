extends: _paper.yaml
settings:
  benchmark: lsgo
  island.N: 4
  coevolution: published
  budget.evaluations_per_island: 3e6
# DG and DG2 alone cost more than these budgets, so the reduced protocols use RDG2.
scales:
  medium: {runs: 5, budget.evaluations_per_island: 1.5e5, decomposition: rdg2}
  quick:
    runs: 4
    budget.evaluations_per_island: 4e4
    decomposition: rdg2
    benchmark: [lsgo/f4, lsgo/f9, lsgo/f13, lsgo/f15]
