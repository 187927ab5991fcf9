"""A real-coded genetic algorithm."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from skerry.arrays import Floats, Ints, RandomState
from skerry.engine.optimizer import Optimizer, Search
from skerry.kernels.exponential import exp, log
from skerry.kernels.jit import clip, inlined, kernel
from skerry.kernels.random import below, coarse_uniforms, fraction, uniform
from skerry.optimizers.selection import tournament
from skerry.settings import NonNegative, Probability


@dataclass(frozen=True)
class RealGA(Optimizer[None]):
    """Simulated binary crossover (Deb and Agrawal, Complex Systems 9, 1995), and polynomial
    mutation (Deb and Goyal, 1996), after tournaments of two.

    A crossing pair blends each gene with probability ½, and the two results go to either child.
    Our choices: children are clipped to the box, and the best of parents and children survive.
    """

    crossover: Probability = 0.9
    crossover_index: NonNegative = 15.0
    mutation: Probability | None = None
    """The chance for each gene. By default, 1/D."""
    mutation_index: NonNegative = 20.0

    smallest_island: ClassVar[int] = 2

    def start(self, search: Search) -> None:
        return None

    def step(self, search: Search, state: None) -> None:
        population = search.population
        children = _breed(
            search.stream.state, population.x, population.f, population.members, population.starts,
            search.lower, search.upper, self.crossover, 1 / (self.crossover_index + 1),
            1 / len(search.lower) if self.mutation is None else self.mutation,
            1 / (self.mutation_index + 1),
        )  # fmt: skip
        values = search.evaluate(children)
        # The best child meets the worst parent, and so on, which leaves the best half of both.
        _survive(
            population.x, population.f, population.ranked(), population.starts,
            children, values, population.ranked(values),
        )  # fmt: skip


@inlined
def _skipped(random: RandomState, chance: float) -> int:
    """How many genes pass before the next one mutates."""
    if chance >= 1.0:
        return 0
    return int(min(log(1.0 - uniform(random)) / min(log(1.0 - chance), -1e-300), 1e15))


@kernel
def _breed(
    random: RandomState,
    x: Floats,
    f: Floats,
    members: Ints,
    starts: Ints,
    lower: Floats,
    upper: Floats,
    crossover: float,
    crossover_power: float,
    mutation: float,
    mutation_power: float,
) -> Floats:
    size, dim = x.shape
    pairs = size // 2 + len(starts)
    draws, spread = coarse_uniforms(random, 2, pairs * dim), np.empty(pairs * dim)
    for i in range(len(spread)):
        # The spread β. At 1, a child keeps its parent's gene; below 0, the children swap sides.
        u, choice = fraction(draws[0, i]), fraction(draws[1, i])
        logarithm = log(2.0 * min(u, 1.0 - u))
        beta = exp(crossover_power * (logarithm if u < 0.5 else -logarithm))
        spread[i] = 1.0 if choice < 0.5 else beta if choice < 0.75 else -beta
    children, spreads, pair = np.empty(x.shape), spread.reshape((pairs, dim)), -1
    for k in range(len(starts) - 1):
        rows = members[starts[k] : starts[k + 1]]
        own = other = 0
        crossing = 0.0
        for j in range(len(rows)):
            if j % 2:
                own, other = other, own
            else:
                own, other = tournament(random, f, rows, 2), tournament(random, f, rows, 2)
                pair, crossing = pair + 1, 0.5 * (uniform(random) < crossover)
            child = children[rows[j]]
            for d in range(dim):
                gene = x[own, d] + crossing * (spreads[pair, d] - 1.0) * (x[own, d] - x[other, d])
                child[d] = clip(gene, lower[d], upper[d])
    gene_number = _skipped(random, mutation) if mutation else children.size
    while gene_number < children.size:
        i, d = gene_number // dim, gene_number % dim
        reach = (1.0 - exp(mutation_power * log(1.0 - uniform(random)))) * (upper[d] - lower[d])
        children[i, d] = clip(
            children[i, d] + (2 * below(random, 2) - 1) * reach, lower[d], upper[d]
        )
        gene_number += 1 + _skipped(random, mutation)
    return children


@kernel
def _survive(
    x: Floats,
    f: Floats,
    ranked: Ints,
    starts: Ints,
    children: Floats,
    values: Floats,
    ranked_children: Ints,
) -> None:
    for k in range(len(starts) - 1):
        for j in range(starts[k + 1] - starts[k]):
            child, parent = ranked_children[starts[k] + j], ranked[starts[k + 1] - 1 - j]
            if values[child] < f[parent]:
                f[parent] = values[child]
                for d in range(x.shape[1]):
                    x[parent, d] = children[child, d]
