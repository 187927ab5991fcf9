import re

import pandas as pd
import pytest

from skerry.reporting.content import Figure, Report, Section, Table
from skerry.reporting.writer import write_report

pytestmark = pytest.mark.usefixtures("no_figures")


def report(*names):
    tables = [Table(name, name, pd.DataFrame({"name": [name]})) for name in names]
    return Report("", Section(tables=tables, figures=[Figure(n, n, print) for n in names]), "", {})


def test_the_page_names_files_that_windows_can_hold(tmp_path):
    write_report(report("aux", "means", "Means"), tmp_path)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    tables = re.findall(r'tables/[^"]+\.csv', page)
    assert tables == ["tables/aux_.csv", "tables/means.csv", "tables/Means-2.csv"]
    assert [pd.read_csv(tmp_path / each)["name"][0] for each in tables] == ["aux", "means", "Means"]
    figures = re.findall(r'figures/([^"]+\.png)">PNG', page)
    assert figures == ["aux_.png", "means.png", "Means-2.png"]
    assert set(figures) == {path.name for path in tmp_path.glob("figures/*.png")}


def test_a_new_file_is_no_leftover_where_case_is_ignored(tmp_path):
    write_report(report("Means", "gone"), tmp_path)
    new = tmp_path / "figures/means.png"
    if not new.exists():
        new.symlink_to("Means.png")  # One file by both names, as on Windows and macOS.
    write_report(report("means"), tmp_path)
    assert new.exists() and not (tmp_path / "figures/gone.png").exists()
