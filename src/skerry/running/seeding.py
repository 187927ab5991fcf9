"""Where a run's random numbers come from."""

from skerry.engine.stream import Stream


def stream_of(seed: int, identity: str, run: int) -> Stream:
    """Independent of every other run's, and the same in whatever sweep the run appears."""
    # The base seed goes last: it alone has no fixed width.
    return Stream([int("1" + identity, 16), run, seed])
