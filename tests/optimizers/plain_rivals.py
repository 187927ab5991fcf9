"""Plain NumPy versions of the swarm algorithms, each for one population in a box of ±bound."""

import math

import numpy as np


def run(step, function, bound, dim, size, iterations, seed):
    """The best value that `step` meets."""
    rng, memory = np.random.default_rng(seed), {"best_f": np.inf}

    def evaluate(points):
        points = points.clip(-bound, bound)
        values = function(points)
        if values.min() < memory["best_f"]:
            memory.update(best=points[values.argmin()].copy(), best_f=values.min())
        return points, values

    x, f = evaluate(rng.uniform(-bound, bound, (size, dim)))
    memory.update(bound=bound, one_iteration=1 / iterations)
    for t in range(iterations):
        x, f = step(x, f, t / iterations, rng, evaluate, memory)
    return memory["best_f"]


def greedy(x, f, trial, trial_f):
    return np.where((trial_f < f)[:, None], trial, x), np.minimum(f, trial_f)


def tso(x, f, t, rng, evaluate, memory, pull=False):
    good = np.argsort(f)[:3]
    good_x, good_f, first = x[good], f[good], rng.integers(3, size=x.shape)
    for guide in (first, (first + rng.integers(1, 3, x.shape)) % 3):
        g, own = np.take_along_axis(good_x, guide, axis=0), rng.integers(1, 2 + pull, x.shape)
        move = np.where(good_f[guide] < f[:, None], g - own * x, x - g)
        x, f = greedy(x, f, *evaluate(x + rng.random(x.shape) * move))
    return x, f


def tso_origin_pull(*arguments):
    return tso(*arguments, pull=True)


def ga(x, f, t, rng, evaluate, memory):
    entrants = rng.integers(len(x), size=(2, len(x)))
    one, two = np.split(x[np.where(f[entrants[0]] <= f[entrants[1]], *entrants)], 2)
    u = rng.random(one.shape)
    beta = np.where(u < 0.5, 2 * u, 1 / (2 - 2 * u)) ** (1 / 16) * rng.choice([-1, 1], one.shape)
    beta[(rng.random(one.shape) < 0.5) | (rng.random((len(one), 1)) >= 0.9)] = 1
    children = np.vstack([one + two + beta * (one - two), one + two - beta * (one - two)]) / 2
    u, bound = rng.random(x.shape), memory["bound"]
    delta = np.where(u < 0.5, (2 * u) ** (1 / 21) - 1, 1 - (2 - 2 * u) ** (1 / 21))
    mutates = rng.random(x.shape) < 1 / x.shape[1]
    children, values = evaluate(children.clip(-bound, bound) + mutates * delta * 2 * bound)
    kept = np.argsort(np.r_[f, values])[: len(x)]
    return np.vstack([x, children])[kept], np.r_[f, values][kept]


def tlbo(x, f, t, rng, evaluate, memory):
    lesson = x[f.argmin()] - rng.integers(1, 3, (len(x), 1)) * x.mean(axis=0)
    x, f = greedy(x, f, *evaluate(x + rng.random(x.shape) * lesson))
    mate = (np.arange(len(x)) + rng.integers(1, len(x), len(x))) % len(x)
    direction = np.where((f < f[mate])[:, None], x - x[mate], x[mate] - x)
    return greedy(x, f, *evaluate(x + rng.random(x.shape) * direction))


def tlbo_program(x, f, t, rng, evaluate, memory, elites=0):
    x, f = x[f.argsort()], np.sort(f)
    elite, size, bound = x[:elites].copy(), len(x), memory["bound"]

    def attempt(i, direction):
        (point,), (value,) = evaluate(x[i] + rng.random((1, x.shape[1])) * direction)
        if value < f[i]:
            x[i], f[i] = point, value

    for i in range(size):
        attempt(i, x[0] - rng.integers(1, 3) * x.mean(axis=0))
        mate = (i + rng.integers(1, size)) % size
        attempt(i, x[i] - x[mate] if f[i] < f[mate] else x[mate] - x[i])
    x, seen = np.vstack([elite, x[f.argsort()][: size - elites]]), set()
    for point in x:
        if (key := tuple(sorted(point))) in seen:
            point[rng.integers(len(point))] = rng.uniform(-bound, bound)
        seen.add(key)
    return evaluate(x)


def tlbo_elitist(*arguments):
    return tlbo_program(*arguments, elites=4)


def gsa_velocity(x, f, t, rng, memory, attractors):
    mass = (f.max() - f) / (f.max() - f.min())
    heavy = np.argsort(f)[: round(attractors)]
    towards = x[heavy] - x[:, None]
    pull = (mass / mass.sum())[heavy] / (np.linalg.norm(towards, axis=2) + 2.2e-16)
    acceleration = (
        100
        * math.exp(-20 * t)
        * (rng.random(towards.shape) * pull[..., None] * towards).sum(axis=1)
    )
    memory["v"] = rng.random(x.shape) * memory.get("v", 0) + acceleration
    return memory["v"]


def gsa(x, f, t, rng, evaluate, memory):
    return evaluate(x + gsa_velocity(x, f, t, rng, memory, len(x) - (len(x) - 1) * t))


def gsa_program(x, f, t, rng, evaluate, memory):
    t, bound = t + memory["one_iteration"], memory["bound"]
    x = x + gsa_velocity(x, f, t, rng, memory, len(x) * (0.02 + 0.98 * (1 - t)))
    return evaluate(np.where(np.abs(x) > bound, rng.uniform(-bound, bound, x.shape), x))


def hunt(x, leaders, t, rng):
    leaders, shape = leaders[:, None], (3, *x.shape)
    a = (2 - 2 * t) * rng.uniform(-1, 1, shape)
    return (leaders - a * np.abs(rng.uniform(0, 2, shape) * leaders - x)).mean(axis=0)


def gwo(x, f, t, rng, evaluate, memory):
    pack = np.vstack(
        [memory.get("leaders", np.empty((0, x.shape[1] + 1))), np.column_stack([f, x])]
    )
    memory["leaders"] = pack[np.argsort(pack[:, 0])[:3]]
    return evaluate(hunt(x, memory["leaders"][:, 1:], t, rng))


def gwo_program(x, f, t, rng, evaluate, memory):
    leaders, scores = memory.setdefault("leaders", (np.zeros((3, x.shape[1])), np.full(3, np.inf)))
    for wolf, value in zip(x, f, strict=True):
        if value < scores[0]:
            leaders[0], scores[0] = wolf, value
        if scores[0] < value < scores[1]:
            leaders[1], scores[1] = wolf, value
        if max(scores[:2]) < value < scores[2]:
            leaders[2], scores[2] = wolf, value
    return evaluate(hunt(x, leaders, t, rng))


def woa(x, f, t, rng, evaluate, memory, program=False):
    best, bound = memory["best"], memory["bound"]
    for i in range(len(x)):
        a, c = (2 - 2 * t) * rng.uniform(-1, 1), rng.uniform(0, 2)
        turn = rng.uniform(-1 - t if program else -1, 1)
        if rng.random() < 0.5:
            moved = np.abs(best - x[i]) * math.exp(turn) * math.cos(2 * math.pi * turn) + best
        else:
            prey = (
                best
                if abs(a) < 1
                else x[rng.integers(len(x), size=len(best)), np.arange(len(best))]
            )
            moved = prey - a * np.abs(c * prey - x[i])
        x[i] = moved if program else moved.clip(-bound, bound)
    return evaluate(x)


def woa_program(*arguments):
    return woa(*arguments, program=True)


def tsa(x, f, t, rng, evaluate, memory):
    c1, c2, c3, r = rng.random((4, *x.shape))
    food, bound = memory["best"], memory["bound"]
    jet = food + np.where(r >= 0.5, 1, -1) * (c2 + c3 - 2 * c1) / np.floor(1 + 3 * c1) * np.abs(
        food - r * x
    )
    for i in range(1, len(x)):
        jet[i] = (jet[i] + jet[i - 1].clip(-bound, bound)) / (2 + c1[i])
    return evaluate(jet)


def tsa_program(x, f, t, rng, evaluate, memory):
    (u1, u2, u3, u4), food = rng.random((4, *x.shape)), memory["best"]
    y = food + (u1 + u2 - 2 * u3) / rng.integers(1, 4) * np.abs(food - u4 * x)
    for i in range(1, len(x)):
        y[i] = (y[i] + y[i - 1]) / 2
    return evaluate(y)


def mpa(x, f, t, rng, evaluate, memory):
    elite, cf, bound = x[f.argmin()], (1 - t) ** (2 * t), memory["bound"]
    brownian = rng.normal(size=x.shape)
    levy = 0.05 * rng.normal(0, 0.696575, x.shape) / np.abs(rng.normal(size=x.shape)) ** (2 / 3)

    def prey(r):
        return x + 0.5 * rng.random(x.shape) * r * (elite - r * x)

    def predator(r):
        return elite + 0.5 * cf * r * (r * elite - x)

    half = len(x) // 2
    middle = np.vstack([prey(levy)[:half], predator(brownian)[half:]])
    x, f = greedy(
        x, f, *evaluate(prey(brownian) if t < 1 / 3 else middle if t < 2 / 3 else predator(levy))
    )
    if rng.random() < 0.2:
        moved = x + cf * rng.uniform(-bound, bound, x.shape) * (rng.random(x.shape) < 0.2)
    else:
        r = rng.random()
        moved = x + (0.2 * (1 - r) + r) * (rng.permutation(x) - rng.permutation(x))
    return greedy(x, f, *evaluate(moved))
