"""Space-filling designs from SciPy. Each island gets a design of its own."""

from dataclasses import dataclass

import numpy as np
from scipy.stats import qmc

from skerry.base.arrays import Floats
from skerry.base.errors import InputError
from skerry.engine.stage import Initializer


@dataclass(frozen=True)
class Sobol(Initializer):
    """The first points of a scrambled Sobol' sequence."""

    def check(self, dim: int) -> None:
        if dim > qmc.Sobol.MAXDIM:
            raise InputError(
                f"init=sobol works up to dim={qmc.Sobol.MAXDIM}, and dim={dim}. Use init=lhs."
            )

    def sample(self, count: int, lower: Floats, upper: Floats, rng: np.random.Generator) -> Floats:
        # SciPy warns unless it is asked for a power of two.
        unit = qmc.Sobol(len(lower), rng=rng).random_base2((count - 1).bit_length())[:count]
        return lower + (upper - lower) * unit


@dataclass(frozen=True)
class LatinHypercube(Initializer):
    """One point in each of `count` equal slices of every axis."""

    def sample(self, count: int, lower: Floats, upper: Floats, rng: np.random.Generator) -> Floats:
        return lower + (upper - lower) * qmc.LatinHypercube(len(lower), rng=rng).random(count)
