"""Composes, validates and expands configs into cells."""
