"""The results workbook as a whole: its order, its record, and running it again."""

import hashlib
from dataclasses import replace

import numpy as np
import pytest

from scbproj.features.compute import compute
from scbproj.model.age_groups import AgeGroup, AgeGroups, GroupSet
from scbproj.model.provenance import Remarks
from scbproj.storage import all_sheets
from scbproj.storage.assumptions_workbook import read_assumptions
from scbproj.version import __version__
from tests.cases import having, random_assumptions
from tests.formats.workbooks import saved
from tests.report.making import Written, written

ROLES = {sheet.name.sv: sheet.role for sheet in all_sheets.SHEETS}


def test_results_stand_left_of_the_pyramid_and_assumptions_right(results):
    names = results.book.sheetnames
    at = names.index("Pyramid")
    assert {ROLES[name] for name in names[:at]} == {"result", "info"}
    assert [ROLES[name] for name in names[at + 1 :]] == ["option"] * 2 + ["input"] * 16
    assert results.book.active.title == "Sammanfattning"


def test_tabs_are_coloured_by_role(results):
    colours = {(ROLES[s.title], s.sheet_properties.tabColor.rgb) for s in results.book}
    assert len(colours) == len(dict(colours)) == len({colour for _, colour in colours})


@pytest.mark.parametrize("name", ["Nyckeltal", "Folkmängd per åldersgrupp", "Medellivslängd män S"])
def test_headers_are_frozen(results, name):
    header = next(n for n, row in enumerate(results.rows(name), 1) if row[0] in ("År", "Ålder"))
    assert results.book[name].sheet_view.pane.ySplit == header


def test_the_contents_link_to_every_other_sheet_that_is_shown(results):
    cells = (cell for row in results.book["Innehåll"] for cell in row if cell.hyperlink)
    links = {cell.value: cell.hyperlink.location.replace("'", "") for cell in cells}
    hidden = [sheet.title for sheet in results.book if sheet.sheet_state == "hidden"]
    assert hidden == ["Diagramdata", "Pyramiddata", "Åldersgrupper"]
    assert results.rows("Innehåll")[-1][0] == ", ".join(hidden)
    shown = set(results.book.sheetnames) - {"Innehåll", *hidden}
    assert links == {name: f"{name}!A1" for name in shown}


def test_each_pivot_says_that_it_is_empty_in_protected_view(results):
    pivots = [sheet.title for sheet in results.book if sheet._pivots]
    assert len(pivots) == 5
    assert all("Skyddad vy" in results.rows(name)[1][0] for name in pivots)


def test_the_overview_balances(results, by_origin):
    columns = {k: np.array(v, float) for k, v in results.columns("Pyramid", "År", left=13).items()}
    assert columns["Folkmängd"][0] == pytest.approx(by_origin.start.sum())
    net = columns["Invandring"] - columns["Utvandring"]
    np.testing.assert_allclose(columns["Nettomigration"], net)
    np.testing.assert_allclose(columns["Folkökning"], columns["Födda"] - columns["Döda"] + net)
    np.testing.assert_allclose(columns["Folkökning"][1:], np.diff(columns["Folkmängd"]))


def test_the_record_of_the_run(cli, tmp_path):
    def change(book):
        book.create_sheet("Mina noter")
        book.remove(book["Fruktsamhet U"])
        book["Pyramid"].append(["Andel pojkar", 0.6])

    path = saved(tmp_path / "in.xlsx", change)
    assert cli("run", path, "-o", "out.xlsx").code == 0
    results = Written(tmp_path / "out.xlsx")
    record = dict(row[:2] for row in results.rows("Om körningen"))
    assert record["Program"] == f"scbproj {__version__}"
    assert record["Indatafil"] == "in.xlsx"
    assert record["Filens SHA-256"] == hashlib.sha256(path.read_bytes()).hexdigest()
    assert "0,6" in record["Pyramid!B3"]
    assert any("Fruktsamhet U" in text for text in results.texts("Om körningen"))
    assert "indatafilen" in record["Mina noter"]
    assert (record["S"], record["U"]) == ("Inrikes födda.", "Utrikes födda.")


@pytest.mark.parametrize(
    ("language", "features"),
    [
        ("sv", {"emigration_factor": True, "citizenship": True, "earlier_years": 1}),
        ("en", {"origins": 1, "domestic": True, "net_migration": True, "open_row": False}),
    ],
)
def test_results_run_again_and_give_the_same_results(tmp_path, language, features):
    given = random_assumptions(3, open_age=90, years=2, title="Ord " * 150 + "slut", **features)
    given = having(given, Remarks(source="En lång källa. " * 40 + "Slut."))
    again = read_assumptions(written(given, tmp_path / "out.xlsx", language).path)
    first, second = compute(given).outcome.arrays(), compute(again).outcome.arrays()
    assert first.keys() == second.keys()
    for name in first:
        np.testing.assert_allclose(second[name], first[name], rtol=1e-12, err_msg=name)
    assert (again.title, again.remarks.source) == (
        given.title,
        given.remarks.source,
    )
    assert not again.provenance.unused_sheets


def test_a_modelled_example_says_so_on_every_sheet_that_has_a_heading(tmp_path):
    given = random_assumptions(4, origins=1, open_age=60, years=1)
    results = written(having(given, Remarks(modelled=True)), tmp_path / "out.xlsx")
    names = results.book.sheetnames
    for name in names[: names.index("Pyramid") + 1]:
        if not results.book[name].tables:
            assert any("modellerat" in text.lower() for text in results.texts(name)), name
    assert read_assumptions(results.path).remarks.modelled


@pytest.mark.parametrize("text", ['=HYPERLINK("http://example.invalid")', "<r>Blad!A1 & b</r>"])
def test_the_analysts_text_stays_text(tmp_path, text):
    groups = AgeGroups((GroupSet(text, (AgeGroup(1, 5, text),)),))
    given = replace(random_assumptions(5, origins=1, open_age=60, years=1), title=text)
    results = written(having(given, groups, Remarks(source=text)), tmp_path / "out.xlsx")
    holding = {name for name in results.book.sheetnames if text in results.texts(name)}
    assert holding >= {"Sammanfattning", "Om körningen", "Pyramid", "Åldersgrupper"}
    cells = [c for sheet in results.book for row in sheet for c in row if c.value == text]
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}
    titles = [chart.title.tx for chart in results.book["Diagram"]._charts]
    assert all(title.strRef is None for title in titles)
    assert text in [title.rich.p[0].r[0].t.replace("\N{ZERO WIDTH SPACE}", "") for title in titles]
    assert read_assumptions(results.path).title == text
