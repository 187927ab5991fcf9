"""`run-exp stats` on files near the size limit."""

from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.commands import command


def large_files() -> None:
    """Whole commands on 10 algorithms and 30 problems, report included"""
    for layout, runs in (("long", 7_000), ("wide", 17_000)):
        names = [[f"alg{a}" for a in range(10)], [f"f{p + 1}" for p in range(30)], range(runs)]
        index = pd.MultiIndex.from_product(names, names=["algorithm", "problem", "run"])
        table = pd.Series(np.random.default_rng(0).lognormal(size=len(index)), index, name="value")
        if layout == "wide":
            table = table.unstack("algorithm").droplevel("run")
        path = Path(f"{layout}.csv").resolve()
        table.to_csv(path, float_format="%.6f")
        used = command(f"stats {path}")
        print(
            f"{layout}: {path.stat().st_size / 1e6:.0f} MB, {len(index):,} values, "
            f"{used.seconds:.0f} s, {used.megabytes:.0f} MB of memory",
            flush=True,
        )
