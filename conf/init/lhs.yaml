# A Latin hypercube
_target_: skerry.initializers.quasi_random.LatinHypercube
