"""Runs the guides' examples: files are blocks with a title, and commands are `sh` blocks."""

import re
import shlex
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[1] / "docs"
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)
PAGES = {
    page.stem: page.read_text(encoding="utf-8")
    for page in [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]
}
GUIDES = [name for name, text in PAGES.items() if re.search(r"^```(sh|python)$", text, re.M)]


@pytest.mark.usefixtures("no_figures")
@pytest.mark.parametrize("guide", GUIDES)
def test_guide(cli, folder, guide):
    ran = 0
    for language, title, body in BLOCK.findall(PAGES[guide]):
        if title:
            (folder / title).parent.mkdir(parents=True, exist_ok=True)
            (folder / title).write_text(body, encoding="utf-8")
        elif language == "python":
            exec(body, {})
            ran += 1
        elif language == "sh":
            for line in body.replace("\\\n", " ").splitlines():
                program, *words = shlex.split(line, comments=True)
                if "experiment=cec" in line:
                    pytest.importorskip("minionpy")
                    words.append("runs=1")  # a study takes too long otherwise
                done = cli(*words)
                assert (program, done.code) == ("run-exp", 0), f"{line}\n{done.err}{done.out}"
                ran += 1
    assert ran


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    folder = DOCS.parent if name == "README" else DOCS
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", PAGES[name]):
        assert (folder / target).exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", PAGES[Path(target).stem or name], re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
