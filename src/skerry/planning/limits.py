"""The largest plans that skerry accepts. They catch a slip of the keyboard."""

MAX_CELLS = 100_000
MAX_RUNS = 2_000_000
MAX_DIM = 1_000_000
MAX_ISLANDS = 10_000
MAX_JOBS = 1024
MAX_RUN_BYTES = 8 * 10**9
"""The estimated memory of one run."""
