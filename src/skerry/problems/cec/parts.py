"""What the suites' functions are made of: basic functions, hybrids and compositions."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from skerry.base.arrays import Floats
from skerry.problems.cec import formulas


class Basic(NamedTuple):
    formula: int
    scale: float = 1.0
    """From the suite's box of ±100 to the function's usual one."""
    stretch: Callable[[int], Floats] = np.ones
    """A further factor for each of n coordinates, after the rotation."""
    rotated: bool = True
    nanoseconds: float = 0.2
    """The formula's rough cost for each coordinate."""


Hybrid = tuple[tuple[int, Basic], ...]
"""Each basic function, with the tenths of the shuffled variables that it takes."""


class Component(NamedTuple):
    part: Basic | Hybrid
    sigma: float = 0.0
    weight: float = 1.0
    """λ."""
    bias: float | None = None
    """By default, 100 for each component before it."""


Composition = list[Component]
Definition = Basic | Hybrid | Composition


def components_of(definition: Definition) -> Composition:
    return definition if isinstance(definition, list) else [Component(definition)]


def shares_of(part: Basic | Hybrid) -> Hybrid:
    return ((10, part),) if isinstance(part, Basic) else part


def unrotated(basic: Basic) -> Basic:
    return basic._replace(rotated=False)


ELLIPTIC = Basic(formulas.SQUARES, stretch=lambda n: 1e3 ** np.linspace(0, 1, n))
CIGAR = Basic(formulas.SQUARES, stretch=lambda n: np.where(np.arange(n), 1e3, 1.0))
DISCUS = Basic(formulas.SQUARES, stretch=lambda n: np.where(np.arange(n), 1.0, 1e3))
ZAKHAROV = Basic(formulas.ZAKHAROV)
ROSENBROCK = Basic(formulas.ROSENBROCK, 2.048 / 100)
RASTRIGIN = Basic(formulas.RASTRIGIN, 5.12 / 100, nanoseconds=0.5)
ACKLEY = Basic(formulas.ACKLEY, nanoseconds=0.5)
GRIEWANK = Basic(
    formulas.GRIEWANK, 6.0, lambda n: 1 / np.sqrt(np.linspace(1, n, n)), nanoseconds=0.7
)
WEIERSTRASS = Basic(formulas.WEIERSTRASS, 0.5 / 100, nanoseconds=4)
SCHWEFEL = Basic(formulas.SCHWEFEL, 10.0, nanoseconds=1.5)
KATSUURA = Basic(formulas.KATSUURA, 5 / 100, nanoseconds=4)
HAPPY_CAT = Basic(formulas.HAPPY_CAT, 5 / 100)
HGBAT = Basic(formulas.HGBAT, 5 / 100)
GRIEWANK_ROSENBROCK = Basic(formulas.GRIEWANK_ROSENBROCK, 5 / 100, nanoseconds=1)
SCHAFFER_6 = Basic(formulas.SCHAFFER_6, nanoseconds=1.5)
SCHAFFER_7 = Basic(formulas.SCHAFFER_7, rotated=False, nanoseconds=4)
LUNACEK = Basic(formulas.FUNNELS, 0.2, nanoseconds=0.7)
"""Two funnels, to which `description` adds the ripples."""
LEVY = Basic(formulas.LEVY, 0.25, nanoseconds=0.6)
LEVY_OFF_CENTRE = LEVY._replace(formula=formulas.LEVY_OFF_CENTRE)
"""Its minimum is where all the rotated offsets are 1."""
