"""Policies that move or copy members between islands."""
