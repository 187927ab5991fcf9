"""How the thirty functions are made from the basic ones."""

from typing import NamedTuple

from skerry.engine.problem import Objective
from skerry.problems import classic
from skerry.problems.cec2014 import bases


class Basic(NamedTuple):
    function: Objective
    scale: float = 1.0
    """From the suite's box of ±100 to the function's usual one."""
    rotated: bool = True


Hybrid = tuple[tuple[int, Basic], ...]
"""Each basic function, with the tenths of the shuffled variables that it takes."""


class Component(NamedTuple):
    part: Basic | Hybrid
    sigma: float
    weight: float = 1.0
    """λ."""


ELLIPTIC = Basic(bases.elliptic)
CIGAR = Basic(classic.bent_cigar)
DISCUS = Basic(classic.discus)
ROSENBROCK = Basic(bases.rosenbrock, 2.048 / 100)
ACKLEY = Basic(classic.ackley)
WEIERSTRASS = Basic(bases.weierstrass, 0.5 / 100)
GRIEWANK = Basic(classic.griewank, 6.0)
RASTRIGIN = Basic(classic.rastrigin, 5.12 / 100)
SCHWEFEL = Basic(bases.schwefel, 10.0)
KATSUURA = Basic(bases.katsuura, 5 / 100)
HAPPY_CAT = Basic(bases.happy_cat, 5 / 100)
HGBAT = Basic(bases.hgbat, 5 / 100)
GRIEWANK_ROSENBROCK = Basic(bases.griewank_rosenbrock, 5 / 100)
SCAFFER = Basic(bases.scaffer_6)

SINGLE: dict[int, Basic | Hybrid] = {
    1: ELLIPTIC,
    2: CIGAR,
    3: DISCUS,
    4: ROSENBROCK,
    5: ACKLEY,
    6: WEIERSTRASS,
    7: GRIEWANK,
    8: RASTRIGIN._replace(rotated=False),
    9: RASTRIGIN,
    10: SCHWEFEL._replace(rotated=False),
    11: SCHWEFEL,
    12: KATSUURA,
    13: HAPPY_CAT,
    14: HGBAT,
    15: GRIEWANK_ROSENBROCK,
    16: SCAFFER,
    17: ((3, SCHWEFEL), (3, RASTRIGIN), (4, ELLIPTIC)),
    18: ((3, CIGAR), (3, HGBAT), (4, RASTRIGIN)),
    19: ((2, GRIEWANK), (2, WEIERSTRASS), (3, ROSENBROCK), (3, SCAFFER)),
    20: ((2, HGBAT), (2, DISCUS), (3, GRIEWANK_ROSENBROCK), (3, RASTRIGIN)),
    21: ((1, SCAFFER), (2, HGBAT), (2, ROSENBROCK), (2, SCHWEFEL), (3, ELLIPTIC)),
    22: ((1, KATSUURA), (2, HAPPY_CAT), (2, GRIEWANK_ROSENBROCK), (2, SCHWEFEL), (3, ACKLEY)),
}

COMPOSED: dict[int, tuple[Component, ...]] = {
    23: (
        Component(ROSENBROCK, 10),
        Component(ELLIPTIC, 20, 1e-6),
        Component(CIGAR, 30, 1e-26),
        Component(DISCUS, 40, 1e-6),
        Component(ELLIPTIC._replace(rotated=False), 50, 1e-6),
    ),
    24: (Component(SINGLE[10], 20), Component(RASTRIGIN, 20), Component(HGBAT, 20)),
    25: (Component(SCHWEFEL, 10, 0.25), Component(RASTRIGIN, 30), Component(ELLIPTIC, 50, 1e-7)),
    26: (
        Component(SCHWEFEL, 10, 0.25),
        Component(HAPPY_CAT, 10),
        Component(ELLIPTIC, 10, 1e-7),
        Component(WEIERSTRASS, 10, 2.5),
        Component(GRIEWANK, 10, 10),
    ),
    27: (
        Component(HGBAT, 10, 10),
        Component(RASTRIGIN, 10, 10),
        Component(SCHWEFEL, 10, 2.5),
        Component(WEIERSTRASS, 20, 25),
        Component(ELLIPTIC, 20, 1e-6),
    ),
    28: (
        Component(GRIEWANK_ROSENBROCK, 10, 2.5),
        Component(HAPPY_CAT, 20, 10),
        Component(SCHWEFEL, 30, 2.5),
        Component(SCAFFER, 40, 5e-4),
        Component(ELLIPTIC, 50, 1e-6),
    ),
    29: (Component(SINGLE[17], 10), Component(SINGLE[18], 30), Component(SINGLE[19], 50)),
    30: (Component(SINGLE[20], 10), Component(SINGLE[21], 30), Component(SINGLE[22], 50)),
}
