import pytest

from skerry.base.syntax import syntax_of

PLAIN = """
import math, os
from dataclasses import dataclass
SCALE = 1000.0
@dataclass
class Bowl:
    depth: float = 1
    kind = "a"
def cost(x, k=2):
    return math.sqrt(x) * SCALE + k, f"{x:>4} of {k}"
"""
DRESSED = '''"""A model."""
from __future__ import annotations

import math  # for the root
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from numpy import ndarray

if TYPE_CHECKING:
    import pandas

SCALE: float = 1e3
"""In metres."""


@dataclass
class Bowl:
    """Round."""

    depth: int | float = 1
    kind: ClassVar[str] = 'a'


def cost(
    x: ndarray | Sequence[float],
    k: int = 2,
) -> "pandas.Series":
    total: float
    return ((math.sqrt(x) * SCALE) + k, f'{x:>4} ' f'of {k}')
'''


def digest(text):
    return syntax_of(text.encode()).digest


def test_comments_docstrings_layout_and_annotations_do_not_count():
    assert digest(DRESSED) == digest(DRESSED.replace("\n", "\r\n")) == digest(PLAIN)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("1000.0", "1000"),
        ("k=2", "k=True"),
        ("k=2", "*, k=2"),
        ("* SCALE + k", "* (SCALE + k)"),
        ("depth: float", "depth"),
        ("import math", "import cmath as math"),
        ("math, os", "math"),
        (">4", ">5"),
        ('"a"', 'b"a"'),
        ("@dataclass\n", ""),
    ],
)
def test_any_change_of_meaning_counts(old, new):
    assert digest(PLAIN.replace(old, new)) != digest(PLAIN)


@pytest.mark.parametrize(
    "text", ["@jitclass\nclass A:\n    x: float32\n", '"float32"\nDTYPE = __doc__\n', "float32 ("]
)
def test_what_the_code_reads_back_or_python_cannot_parse_counts(text):
    assert digest(text) != digest(text.replace("32", "64"))
