"""How time and memory grow with the job."""

from benchmarks.commands import command

_USUAL = (
    "algo=sim_etfss benchmark=rastrigin dim=50 island.M=120 budget.iterations=1000 runs=20 jobs=1"
)
_CELLS = "-m benchmark=classic dim=5 runs=20 jobs=1 seed=range"


def ten_times_the_job() -> None:
    """Whole commands on one worker, before and after multiplying one thing by ten"""
    usual = command(_USUAL)
    for label, before, words in (
        ("dimension", usual, f"{_USUAL} dim=500"),
        ("population", usual, f"{_USUAL} island.M=1200"),
        ("runs", usual, f"{_USUAL} runs=200"),
        ("cells", command(f"{_CELLS}(2)"), f"{_CELLS}(20)"),
    ):
        after = command(words)
        print(
            f"{label:12}{before.seconds:5.1f} s to {after.seconds:5.1f} s "
            f"(runs alone ×{after.running / before.running:.1f}), "
            f"{before.megabytes:4.0f} MB to {after.megabytes:4.0f} MB",
            flush=True,
        )
    for algo in ("de island.N=4 migration=ddms_teda coevolution=published", "lshade"):
        used = command(f"algo={algo} benchmark=lsgo/f4 budget.evaluations=3e5 runs=1")
        print(f"1000 variables, {algo.split()[0]}: {used.megabytes:.0f} MB")
