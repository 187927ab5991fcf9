"""Benchmark functions and the wrappers for users' own."""
