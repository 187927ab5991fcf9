"""The random numbers of one run."""

from collections.abc import Sequence

import numpy as np

from skerry.base.arrays import RandomState
from skerry.kernels.random import STATE_WORDS


class Stream:
    """One seed in two forms: `rng` for NumPy code, and `state` for `skerry.kernels.random`."""

    def __init__(self, seed: int | Sequence[int] | np.random.Generator | None) -> None:
        self.rng = np.random.default_rng(seed)
        self.state: RandomState = self.rng.bit_generator.random_raw(STATE_WORDS)
