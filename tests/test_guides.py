"""Runs the guides' examples: files are blocks with a title, and commands are `sh` blocks."""

import re
import shlex
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[1] / "docs"
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)
GUIDES = [
    "own-objective",
    "real-problems",
    "competitions",
    "extending",
    "python",
    "statistics",
    "results",
    "experiments",
    "ecosystem",
    "cluster",
]


@pytest.mark.usefixtures("no_figures")
@pytest.mark.parametrize("guide", GUIDES)
def test_guide(cli, folder, guide):
    ran = 0
    for language, title, body in BLOCK.findall((DOCS / f"{guide}.md").read_text(encoding="utf-8")):
        if title:
            (folder / title).parent.mkdir(parents=True, exist_ok=True)
            (folder / title).write_text(body, encoding="utf-8")
        elif language == "python":
            exec(body, {})
            ran += 1
        elif language == "sh":
            for line in body.replace("\\\n", " ").splitlines():
                program, *words = shlex.split(line, comments=True)
                done = cli(*words)
                assert (program, done.code) == ("run-exp", 0), f"{line}\n{done.err}{done.out}"
                ran += 1
    assert ran


def test_links_between_pages_lead_somewhere():
    for page in [DOCS.parent / "README.md", *DOCS.glob("*.md")]:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
