"""Whole runs against evosax, each compiled by JAX as one program."""

import contextlib
import importlib.util
import itertools
import os
from collections.abc import Callable, Iterator

from benchmarks.peers import _HEADER, GENERATIONS, MEMBERS, _compare
from benchmarks.timing import Ours

_BOUND = 5.12
# For each of evosax's classes: our words, and its settings to match.
_PAIRS = {
    "DE": (
        "DifferentialEvolution",
        "algo=de",
        {"elitism": False, "differential_weight": 0.5, "crossover_rate": 0.9},
    ),
    "PSO": (
        "PSO",
        "algo=pso algo.inertia=0.7298 algo.final_inertia=0.7298 algo.c1=1.496 algo.c2=1.496",
        {"inertia_coeff": 0.7298, "cognitive_coeff": 1.496, "social_coeff": 1.496},
    ),
    "CMA-ES": ("CMA_ES", "algo=cholesky_cmaes", {"std_init": 0.25 * 2 * _BOUND}),
}


@contextlib.contextmanager
def _one_core() -> Iterator[None]:
    """JAX's threads inherit this, so it must come before the import."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def _evosax(name: str, settings: dict, ours: Ours) -> Callable[[int], float]:
    """A contestant with our population and evaluations. Making it compiles it."""
    import jax
    import jax.numpy as jnp
    from evosax import algorithms

    members, dim = ours.members, ours.problem.dim
    algorithm = getattr(algorithms, name)(members, jnp.zeros(dim))
    params = algorithm.default_params.replace(**settings)

    def rastrigin(x):
        return (x * x + 10 - 10 * jnp.cos(2 * jnp.pi * x)).sum(axis=1)

    def generation(state, keys):
        x, state = algorithm.ask(keys[0], state, params)
        x = x.clip(-_BOUND, _BOUND)
        return algorithm.tell(keys[1], x, rastrigin(x), state, params)[0], None

    @jax.jit
    def run(seed):
        keys = jax.random.split(jax.random.key(seed), (ours.evaluations // members, 2))
        x = jax.random.uniform(keys[0, 0], (members, dim), minval=-_BOUND, maxval=_BOUND)
        f = rastrigin(x)
        start = (x[f.argmin()],) if name == "CMA_ES" else (x, f)
        state = algorithm.init(keys[0, 1], *start, params)
        return jax.lax.scan(generation, state, keys[1:])[0].best_fitness

    run(0).block_until_ready()
    return lambda seed: float(run(seed))


def evosax() -> None:
    """Rastrigin against evosax on JAX, compiled beforehand, on one core. Ours is always float64"""
    if not (importlib.util.find_spec("evosax") and importlib.util.find_spec("jax")):
        print("Skipped: evosax or JAX is missing. Run pip install '.[bench]'.")
        return
    if not hasattr(os, "sched_setaffinity"):
        print("Skipped: this system cannot hold JAX to one core.")
        return
    print(_HEADER)
    with _one_core():
        import jax

        for label, dim, bits in itertools.product(_PAIRS, (10, 50), (64, 32)):
            name, words, settings = _PAIRS[label]
            # CMA-ES usually has ten offspring at D = 10.
            members = 10 if (name, dim) == ("CMA_ES", 10) else MEMBERS
            ours = Ours(
                f"{words} benchmark=rastrigin dim={dim} island.M={members} "
                f"budget.iterations={GENERATIONS}"
            )
            with jax.enable_x64(bits == 64):
                peer = _evosax(name, settings, ours)
                _compare(f"{label} D={dim}, {members} points, float{bits}", ours, peer, 5)
