"""Workbooks as people save them are read as the clean one is."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from openpyxl.styles import PatternFill

from scbproj.catalogue import Text
from scbproj.features.compute import compute
from scbproj.storage.assumptions_workbook import read_assumptions
from scbproj.workbook.forms import Field
from scbproj.workbook.grids.units import is_per_thousand
from scbproj.workbook.long_tables import cell_reader
from tests.formats.making import rewrite, saved_by_libreoffice
from tests.formats.workbooks import ARRIVING, DEATHS, FERTILITY, START, each_value, figures, saved

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return figures(saved(tmp_path_factory.mktemp("clean") / "clean.xlsx"))


def on_tables(change):
    return lambda book: [change(sheet) for sheet in book.worksheets[1:]]


def as_text(pattern, marks=None):
    table = str.maketrans(marks or {})
    return on_tables(lambda sheet: each_value(sheet, lambda v: pattern.format(v).translate(table)))


def labels_as_text(sheet):
    for (cell,) in sheet.iter_rows(min_row=5, max_col=1):
        cell.value = f"{cell.value} år"
    for cell in (*sheet[2], *sheet[4]):
        cell.value = cell.value and str(cell.value)


def women_first(book):
    for men, women in book[START].iter_rows(min_row=4, min_col=2, max_col=3):
        men.value, women.value = women.value, men.value


def decorated(sheet):
    sheet.merge_cells("A1:F1")
    sheet.row_dimensions[7].hidden = sheet.column_dimensions["C"].hidden = True
    sheet.sheet_state = "hidden"
    sheet.append(["Summa", "=SUM(B5:B39)"])
    sheet.append(["Källa: SCB", 2024])
    sheet["F4"], sheet["F5"] = "Medel", "#DIV/0!"
    sheet["CA9000"].fill = PatternFill("solid", fgColor="FFFF00")


def titled(sheet):
    sheet.insert_rows(1, 2)
    sheet["A1"] = "Prognos 2025"


def in_units(book):
    each_value(book[FERTILITY], lambda value: value * 1000)
    each_value(book[ARRIVING], lambda value: value / 100)
    each_value(book[DEATHS], lambda value: value * 500)
    book[FERTILITY]["A1"], book[ARRIVING]["G2"], book[START]["G2"] = "(*1000)", 100, None
    book[DEATHS]["A2"], book[DEATHS]["G2"] = "promille", "2"


def own_names(book):
    names = book.create_sheet("Bladnamn")
    for number, sheet in enumerate(book.worksheets[1:-1]):
        names.append([f"Blad{number}", sheet.title])
        sheet.title = f"Blad{number}"


FORMS = {
    "sheets reversed": [lambda book: book._sheets.reverse()],
    "women first": [women_first],
    "decimal commas": [as_text("{:,}", {",": "\u00a0", ".": ","})],
    "narrow spaces": [as_text(" {:,} ", {",": "\u202f"})],
    "per cent": [as_text("{:.6%}", {".": ",", "%": " %"})],
    "labels as text": [on_tables(labels_as_text), ("Pyramid", "B1", "2025")],
    "open age with a dash": [(START, "A65", "60-"), (DEATHS, "A65", "60– år")],
    "hidden, merged and summed": [on_tables(decorated)],
    "units": [in_units],
    "title rows": [in_units, on_tables(titled)],
    "a row above the years": [in_units, on_tables(lambda sheet: sheet.insert_rows(3))],
    "no row 3": [in_units, on_tables(lambda sheet: sheet.delete_rows(3))],
    "a first column": [in_units, on_tables(lambda sheet: sheet.insert_cols(1))],
    "a row and a column": [in_units, on_tables(titled), on_tables(lambda s: s.insert_cols(1, 2))],
    "plain names": [on_tables(lambda s: setattr(s, "title", s.title.replace("ä", "a") + "_"))],
    "own names": [own_names],
    "own sheets with our names": [
        lambda book: [book.create_sheet(name) for name in ("Läs mig", "Read me", "Diagram")]
    ],
}


@pytest.mark.parametrize("changes", FORMS.values(), ids=FORMS)
def test_a_form_reads_as_the_clean_file_without_warnings(cli, tmp_path, clean, changes):
    path = saved(tmp_path / "in.xlsx", *changes)
    assert figures(path) == clean
    call = cli("check", path)
    assert (call.code, call.err) == (0, "")


def test_the_clean_file_is_read_by_its_labels(clean):
    assert clean["start"][0][1][7] == 10 * (5_000 + 70 + 1)
    assert clean["death_risk"][2][0][0][7] == 0.001
    assert clean["immigrants"][1][1][0][60:] == [42.5, 0]
    assert clean["fertility"][0][1][0][32] == 0.05


def test_a_stored_size_of_a1_cuts_nothing(tmp_path, clean):
    def shrink(xml):
        return re.sub('<dimension ref="[^"]*"', '<dimension ref="A1"', xml)

    parts = {f"xl/worksheets/sheet{number}.xml": shrink for number in range(1, 18)}
    assert figures(rewrite(saved(tmp_path / "in.xlsx"), parts)) == clean


def test_with_no_migration_the_population_is_closed(cli, tmp_path):
    def close(sheet):
        if "vandring" in sheet.title:
            each_value(sheet, lambda _: 0)

    path = saved(tmp_path / "in.xlsx", on_tables(close))
    call = cli("check", path)
    assert (call.code, call.err) == (0, "")
    outcome = compute(read_assumptions(path)).outcome
    growth = outcome.population[-1].sum() - outcome.population[0].sum()
    assert np.isclose(growth, outcome.births.sum() - outcome.deaths.sum())


@pytest.mark.parametrize(
    ("text", "is_mark"),
    [
        *(
            (text, True)
            for text in ("Tal (*1000)", "Tal x 1 000", "per 1000 0-åringar", "Per mille")
        ),
        *((text, True) for text in ("barn/1.000 kvinnor", "per\u00a01\u202f000", "‰", "per tusen")),
        *((text, False) for text in ("per 10000", "per 1 000 000", "per million", "Max 1000")),
    ],
)
def test_unit_marks(text, is_mark):
    assert is_per_thousand(text) == is_mark


@pytest.mark.parametrize("suffix", ["xlsx", "xlsm", "xls", "ods"])
def test_every_format_gives_the_same_figures_and_errors(cli, tmp_path, clean, office, suffix):
    formulas = [(START, "B5", "=B6-100"), (DEATHS, "C5", "=2*B5"), ("Pyramid", "B2", "=B1+2")]
    faults = [(DEATHS, "C7", "=1/0"), (DEATHS, "B9", None), (START, "B9", True)]
    faults += [(ARRIVING, "D8", -1), (FERTILITY, "A6", "=DATE(2025,5,9)")]
    faults += [lambda book: setattr(book[FERTILITY]["A6"], "number_format", "d-mmm")]
    paths = [saved(tmp_path / "good.xlsx", *formulas), saved(tmp_path / "bad.xlsx", *faults)]
    good, bad = saved_by_libreoffice(paths, suffix, tmp_path / "out", office)
    assert figures(good) == clean

    call = cli("check", bad, "--mark", "marked.xlsx", "--lang", "en")
    assert call.code == 1
    assert sorted(re.findall(r"^  (.*?)  +(.{22})", call.err, re.MULTILINE)) == [
        (f"{DEATHS}!B9", "1 cell is empty (2025,"),
        (f"{DEATHS}!C7", "1 cell holds the error"),
        (f"{FERTILITY}!A6", "1 cell holds a date or"),
        (f"{ARRIVING}!D8", "Negative value, -1 (20"),
        (f"{START}!B9", "1 cell holds a logical"),
    ]
    again = cli("check", "marked.xlsx", "--lang", "en")
    assert again.err.splitlines()[1:] == call.err.splitlines()[1:]


@pytest.mark.parametrize(("encoding", "shown"), [("ascii", "D?dsrisk m?n"), ("cp850", DEATHS)])
def test_swedish_paths_on_a_console_that_is_not_utf_8(tmp_path, encoding, shown):
    (tmp_path / "Växjö kommun").mkdir()
    path = saved(tmp_path / "Växjö kommun" / "år 2025.xlsx", (DEATHS, "B5", "≈ 0,1 – 0,2"))
    copy = path.with_name("rättad ö.xlsx")
    done = subprocess.run(
        [sys.executable, "-m", "scbproj", "check", path, "--mark", copy],
        cwd=ROOT,
        env=os.environ | {"PYTHONIOENCODING": f"{encoding}:strict"},
        capture_output=True,
        encoding=encoding,
    )
    assert (done.returncode, copy.exists()) == (1, True)
    assert shown in done.stderr
    assert "Traceback" not in done.stderr


def test_all_in_a_column_of_ages_is_an_empty_cell():
    read = cell_reader(Field("ages", Text("Ålder", "Age"), "ages", Text("", "")), [])
    assert [read(cell) for cell in ("Alla", "all", "6-15")] == [None, None, (6, 15)]
