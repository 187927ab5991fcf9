# Each island, by chance
_target_: skerry.migration.triggers.Probabilistic
probability: 0.05
