"""Runs a plan on a pool of workers, and hands the results to the store."""
