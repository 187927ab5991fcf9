"""The setting that chooses between an algorithm as described and as its authors programmed it."""

from typing import Literal

Version = Literal["textbook", "program"]
"""A class defaults to `textbook`. Its preset selects `program`, the source of published numbers."""
