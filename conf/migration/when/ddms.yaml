# An island that has converged or stagnated
_target_: skerry.migration.ddms.DiversityDriven
threshold: 1.0e-3
probability: 1.0e-3
