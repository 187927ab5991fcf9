extends: _competition.yaml
title: "CEC 2022: the competition's study"
source: Kumar, Price, Mohamed, Hadi and Suganthan, technical report, 2021
settings:
  benchmark: cec2022
  dim: [10, 20]
  # 200,000 and 1,000,000
  budget.evaluations: ${calc:80000 * ${dim} - 600000}
  runs: 30
scales:
  quick: {dim: 10, runs: 5, budget.evaluations: 2e4}
# As in the competition's papers, the marks have no correction. The tests across problems have.
analyses:
  - {_target_: skerry.analyses.verdict.Verdict, correction: none}
  - {_target_: skerry.analyses.journal.MeanStd, correction: none}
  - {_target_: skerry.analyses.ranks.Friedman, with_finding: false}
  - {_target_: skerry.analyses.journal.SignedRank}
  - {_target_: skerry.analyses.competition.ByClass, correction: none}
  - {_target_: skerry.analyses.competition.Score2022}
  - {_target_: skerry.analyses.curves.Convergence}
  - {_target_: skerry.analyses.curves.BoxPlots}
