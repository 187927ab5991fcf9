# A scrambled Sobol' sequence
_target_: skerry.initializers.quasi_random.Sobol
