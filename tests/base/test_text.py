import re

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from skerry.base.text import distinct_stems, slug

DEVICES = {"CON", "PRN", "AUX", "NUL"} | {a + b for a in ("COM", "LPT") for b in "0123456789¹²³"}


@given(st.text(min_size=1), st.sampled_from([1, 100]))
@example("NUL", 1)
@example("com1.tar.gz", 1)
@example(" lpt². ", 1)
@example('a<>:"/\\|?*\0b', 1)
@example("a.", 100)
@example("𠀀", 70)
def test_every_system_takes_a_slug(text, repeats):
    name = slug(text * repeats)
    assert not re.search(r'[<>:"/\\|?*\0-\x1f]|[. ]$', name)
    assert name.partition(".")[0].upper() not in DEVICES
    assert len(name) <= 80 and len(f".IOHprofiler_f100_{name}.json.4194304".encode()) <= 255


@pytest.mark.parametrize("name", ["sim_etfss-island.N-5", "convergence", "com10", "a.con", "μé中"])
def test_an_ordinary_name_stays(name):
    assert slug(name) == name


def test_long_names_that_differ_at_the_end_stay_apart():
    assert slug("x" * 300 + "a") != slug("x" * 300 + "b")


def test_stems_differ_in_more_than_case_and_take_nobody_elses_name():
    names = ["means", "Means", "means-2", "means", "aux", "aux_", "a--b"]
    assert distinct_stems(names) == {
        "means": "means",
        "Means": "Means-3",
        "means-2": "means-2",
        "aux": "aux_",
        "aux_": "aux_-2",
        "a--b": "a--b",
    }
