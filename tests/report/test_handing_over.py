"""The Word report, the workbook to send on and the PC-Axis files, read by other programs."""

from dataclasses import replace
from io import BytesIO
from zipfile import ZipFile

import docx
import numpy as np
import openpyxl
import pytest
from pyaxis import pyaxis

from scbproj.catalogue import Text
from scbproj.commands.run_projection import px_files, write_handout, write_report
from scbproj.estimation.settings import Basis, Settings
from scbproj.features.compute import compute
from scbproj.features.housing.housing_plan import Building
from scbproj.features.regions.region_data import Regions
from scbproj.features.scenarios.scenario_rows import Row, Scenarios
from scbproj.features.uncertainty.prediction_intervals import with_simulations
from scbproj.model.provenance import Remarks
from scbproj.problems import warning
from scbproj.storage.all_sheets import SHEETS, write_pages
from scbproj.storage.results_workbook import result_sheets
from tests.cases import flat, having
from tests.formats.workbooks import saved
from tests.municipal.making import TERRACE, plan

AWKWARD = '<w:b/> & "Åsen"; =A1'


def town():
    """2,000 persons aged 40, a quarter of them in Hamnen, and 20 who move in each year."""
    whole = flat(years=3, open_age=70, start={40: 1000}, movers_in={30: 10}, move_out_risk=0)
    start = np.stack([whole.start * share for share in (0.25, 0.75)])
    regions = Regions(codes=("01", "02"), names={"01": "Hamnen", "02": AWKWARD}, start=start)
    return having(replace(whole, title=AWKWARD), regions)


def in_bytes(write, results, language="en"):
    write(results, language, target := BytesIO())
    return target


@pytest.fixture(scope="module")
def report():
    return in_bytes(write_report, compute(town()))


def test_the_report_has_real_headings_captions_and_contents(report):
    document = docx.Document(report)
    by_style = {}
    for paragraph in document.paragraphs:
        by_style.setdefault(paragraph.style.name, []).append(paragraph.text)
    assert by_style["Title"] == [AWKWARD]
    assert by_style["Heading 1"][:2] == ["Summary", "The projection 2025–2027"]
    assert {"Hamnen", AWKWARD} <= set(by_style["Heading 2"])
    assert [line.split("\t")[1] for line in by_style["toc 1"]] == by_style["Heading 1"]
    assert by_style["Caption"][0] == "Figure 1. Population, 2024–2027"
    assert 'TOC \\o "1-2"' in document.element.xml.replace("&quot;", '"')
    figures = sum(caption.startswith("Figure") for caption in by_style["Caption"])
    assert len(by_style["Caption"]) - figures == len(document.tables) - 1  # but the key numbers
    descriptions = [drawing.get("descr") for drawing in document.element.xpath("//wp:docPr")]
    assert len(descriptions) == figures
    assert descriptions[0].endswith("from 2,000 (2024) to 2,060 (2027).")
    assert [cell.text for cell in document.tables[1].rows[1].cells] == [
        *("Population", "2,000", "2,020", "2,040", "2,060")
    ]


def test_a_chart_is_native_and_has_its_numbers_in_a_workbook(report):
    chart = docx.Document(report).part.related_parts["chart1"]
    assert b"<c:f>Data!$B$2:$B$5</c:f>" in chart.blob
    sheet = openpyxl.load_workbook(BytesIO(chart.related_parts["data"].blob))["Data"]
    assert list(sheet.values)[1:] == [(2024, 2000), (2025, 2020), (2026, 2040), (2027, 2060)]


def secretive():
    """Everything that the analyst writes, but the names of the area and its parts, is secret."""
    kind = replace(TERRACE, name="SECRET type")
    rows = Building(2024, kind.name, 0), Building(2026, kind.name, 40, None, "01", "SECRET project")
    scenarios = (
        Row(component="moves_in", factor=1.1, reason="SECRET reason"),
        Row(component="moves_in", factor=2, scenario="SECRET scenario", reason="SECRET too"),
    )
    basis = Basis(settings=Settings(), base_years={}, reasons={"fertility": Text(*["SECRET"] * 2)})
    housing = replace(plan(), rows=rows, types=(kind,))
    return having(town(), housing, Scenarios(scenarios), basis, Remarks("SECRET source"))


def unzipped(package):
    with ZipFile(package) as parts:
        return b"".join(parts.read(name) for name in parts.namelist())


@pytest.mark.parametrize(
    ("scenario", "region"), [(None, None), ("SECRET scenario", None), ("SECRET scenario", "01")]
)
def test_what_is_sent_on_has_no_assumptions_and_none_of_the_analysts_words(scenario, region):
    results = with_simulations(compute(secretive(), scenario, region), 20, 1)
    results = replace(results, problems=(warning("report.scenario", name="SECRET warning"),))
    write_pages(full := BytesIO(), result_sheets(results, "en"), "en")
    assert b"SECRET" in unzipped(full)

    handout = in_bytes(write_handout, results)
    content = unzipped(handout) + b"".join(px_files(results, "en").values())
    assert [
        w for w in (b"secret", b"dwelling", b"housing", b"per woman") if w in content.lower()
    ] == []
    assert (b"not of the main projection" in content) == bool(scenario)
    book = openpyxl.load_workbook(handout, read_only=True)
    roles = {sheet.name.en: sheet.role for sheet in SHEETS}
    assert sum(sheet.sheet_state == "visible" for sheet in book) <= 12
    assert [name for name in book.sheetnames if roles[name] != "result"] == ["Pyramid"]
    totals = [row[1] for row in book["Components of change"].values if row[0] == 2027]
    assert totals == [pytest.approx(results.outcome.population[-1].sum())]


def test_pc_axis_files_are_read_by_another_parser(tmp_path):
    tables = {}
    for name, content in px_files(compute(town()), "sv").items():
        assert max(map(len, content.decode().partition("DATA=")[0].splitlines())) <= 256
        (tmp_path / name).write_bytes(content)
        rows = pyaxis.parse(str(tmp_path / name), encoding="utf-8")["DATA"].values
        tables[name] = {tuple(labels): value for *labels, value in rows}
    population, whole = tables["population.px"], "Hela området"
    assert len(population) == 3 * 71 * 2 * 4
    assert float(population["01 Hamnen", "43 år", "kvinnor", "2027"]) == 250
    assert float(population[whole, "31 år", "män", "2026"]) == 10
    assert float(tables["age_groups.px"][whole, "20-64 år", "2027"]) == 2060
    assert float(tables["components.px"][whole, "Inrikes inflyttning", "2025"]) == 20
    assert np.isnan(tables["components.px"][whole, "Födda", "2024"])


def test_the_command_writes_all_or_nothing(cli, tmp_path):
    saved(tmp_path / "in.xlsx")
    flags = ["--handout", "handout.xlsx", "--px", "px"]
    refused = cli("run", "in.xlsx", *flags, "--report", "report.doc", "--lang", "en")
    assert refused.code == 1
    assert "must end in .docx" in refused.err
    assert [path.name for path in tmp_path.iterdir()] == ["in.xlsx"]
    done = cli("run", "in.xlsx", *flags, "--report", "report.docx")
    assert done.code == 0
    for name in ("report.docx", "handout.xlsx", "px/population.px"):
        assert (tmp_path / name).stat().st_size
        assert name.rpartition("/")[2] in done.out
