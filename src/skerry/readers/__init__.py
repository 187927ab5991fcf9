"""Reads anyone's results, for `run-exp stats`."""
