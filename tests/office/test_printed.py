"""What is handed over, checked by the validator and printed by LibreOffice."""

import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from scbproj.commands.run_projection import write_handout, write_report
from scbproj.features.compute import compute
from scbproj.features.uncertainty.prediction_intervals import with_simulations
from scbproj.report.result_sheets import result_pages
from scbproj.storage.all_sheets import write_pages
from tests.cases import random_assumptions
from tests.office.test_format import edited, without_repeats
from tests.report.test_handing_over import secretive


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    if not (shutil.which("soffice") and shutil.which("pdftotext")):
        pytest.skip("LibreOffice or poppler is not installed")
    profile = f"-env:UserInstallation={tmp_path_factory.mktemp('profile').as_uri()}"

    def through(path, *reader):
        command = ["soffice", profile, "--headless", "--convert-to", "pdf", path]
        subprocess.run(command, cwd=path.parent, capture_output=True, check=True)
        command = [word or path.with_suffix(".pdf") for word in reader]
        return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout

    return through


def test_the_report_is_valid_and_its_contents_have_the_right_pages(
    format_errors, printed, tmp_path
):
    results = with_simulations(compute(secretive()), 20, 1)
    write_report(results, "sv", path := tmp_path / "report.docx")
    assert format_errors(path) == []
    pages = printed(path, "pdftotext", "-layout", None, "-").split("\f")
    listed = re.findall(r"^ *(\d+) +(\w.*?)\.{3,} *(\d+)$", pages[1], re.MULTILINE)
    assert len(listed) == 8
    for number, title, page in listed:
        assert re.search(rf"^ *{number} +{title}$", pages[int(page) - 1], re.MULTILINE)


def test_the_handout_is_valid(format_errors, tmp_path):
    write_handout(compute(secretive()), "sv", path := tmp_path / "handout.xlsx")
    (tmp_path / "short").mkdir()
    assert format_errors(edited(path, tmp_path / "short", without_repeats)) == []


def test_nothing_prints_below_seven_points(printed, tmp_path):
    results = compute(replace(random_assumptions(1, years=50, open_age=60), title="Prov"))
    keys = ("summary", "charts", "indicators", "budget", "chart_data")
    pages = [page for page in result_pages(results, "sv") if page.sheet in keys]
    write_pages(path := tmp_path / "results.xlsx", pages, "sv")
    xml = printed(path, "pdftohtml", "-xml", "-stdout", "-i", "-zoom", "3", None)
    assert min(int(size) for size in re.findall(r'<fontspec id="\d+" size="(\d+)"', xml)) >= 3 * 7
