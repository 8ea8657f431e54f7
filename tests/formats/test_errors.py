"""Each error and warning of the fixed layout: its place, the exit code, and what is written."""

import datetime
import re

import pytest

from scbproj.catalogue import LANGUAGES
from scbproj.problems import InputError
from scbproj.storage.assumptions_workbook import read_assumptions
from tests.formats.making import rewrite
from tests.formats.workbooks import (
    ARRIVING,
    DEATHS,
    FERTILITY,
    LEAVING,
    START,
    YEARS,
    add_sheet,
    each_value,
    saved,
)

MAY_9 = datetime.date(2025, 5, 9)


def remove(name):
    return lambda book: book.remove(book[name])


def rename(name, new):
    return lambda book: setattr(book[name], "title", new)


def times(name, factor):
    return lambda book: each_value(book[name], lambda value: value * factor)


def cells(name, **values):
    return [(name, cell, value) for cell, value in values.items()]


def moved(name, block, **by):
    return lambda book: book[name].move_range(block, **by)


def up_to_62(book):
    del book[ARRIVING]
    add_sheet(book, ARRIVING, YEARS, range(63), lambda *_: 1)["A65"] = 60


def factor_sheet(book):
    sheet = book.create_sheet("Utvandringsfaktor U")
    for column, year in enumerate(YEARS, 2):
        sheet.cell(4, column, year)
        sheet.cell(5, column, "ett" if year == 2026 else 1)


def unknown_column(book):
    sheet = book.create_sheet("Andelstal")
    sheet.append(["Mått", "Per person", "Gäller", "Kommentar 1"])
    sheet.append(["Elever", 1, "6-15", "alla går i skolan"])


# The changes to a sound workbook, and then each place that must be reported, with a word of why.
ERRORS = {
    "empty": (cells(DEATHS, C12=None, C13=None, C14=None), {f"{DEATHS}!C12:C14": "3 cells are"}),
    "blank": (cells(START, B5=" "), {f"{START}!B5": "empty"}),
    "text": (cells(ARRIVING, B5=".."), {f"{ARRIVING}!B5": "“..”"}),
    "ambiguous": (cells(START, C9="1,234"), {f"{START}!C9": "decimal mark"}),
    "date": (cells(DEATHS, D9=MAY_9), {f"{DEATHS}!D9": "date"}),
    "boolean": (cells(DEATHS, B6=True), {f"{DEATHS}!B6": "logical"}),
    "formulas": (
        cells(DEATHS, C7="#DIV/0!", C8="=C9", G2="#REF!"),
        {f"{DEATHS}!C7": "#DIV/0!", f"{DEATHS}!C8": "never calculated", f"{DEATHS}!G2": "#REF!"},
    ),
    "negative": (cells(ARRIVING, D65="−12"), {f"{ARRIVING}!D65": "Negative value, -12"}),
    "negative start": (cells(START, C5=-1), {f"{START}!C5": "Negative"}),
    "negative scale": (cells(START, G2=-1), {f"{START}!G2": "scale factor"}),
    "risk above 1": (cells(DEATHS, B64=2.5), {f"{DEATHS}!B64": "2.5 is above 1"}),
    "risks sum": (cells(LEAVING, C65=0.96), {f"{LEAVING}!C65": "sum is 1.01"}),
    "years swapped": (
        cells(DEATHS, C4=2027, D4=2026),
        {f"{DEATHS}!C4": "2026 was expected", f"{DEATHS}!D4": "2027 was expected"},
    ),
    "year repeated": (cells(DEATHS, D4=2026), {f"{DEATHS}!D4": "2027 was expected"}),
    "year empty": (cells(DEATHS, C4=None), {f"{DEATHS}!C4": "Enter 2026"}),
    "age repeated": (cells(DEATHS, A8=2), {f"{DEATHS}!A8": "3 was expected"}),
    "age missing": ([lambda book: book[DEATHS].delete_rows(8)], {f"{DEATHS}!A8": "3 was expected"}),
    "age a date": (cells(DEATHS, A10=MAY_9), {f"{DEATHS}!A10": "Excel converts"}),
    "age open early": (cells(DEATHS, A10="5+"), {f"{DEATHS}!A10": "open class"}),
    "fertility high": ([times(FERTILITY, 1000)], {f"{FERTILITY}!B5:D39": "probably the unit"}),
    "fertility low": (cells(FERTILITY, A1="(*1000)"), {f"{FERTILITY}!B5:D39": "probably the unit"}),
    "count per thousand": (cells(ARRIVING, A2="per 1 000"), {f"{ARRIVING}!A2": "G2"}),
    "last year missing": (
        cells(FERTILITY, J2=2026, **{f"D{row}": None for row in range(4, 40)}),
        {f"{FERTILITY}!J2": "Add the year 2027"},
    ),
    "first year missing": (
        cells(FERTILITY, I2=2026, J2=2028, B4=2026, C4=2027, D4=2028),
        {f"{FERTILITY}!I2": "Add the year 2025"},
    ),
    "death ages short": (
        [lambda book: book[DEATHS].delete_rows(65), (DEATHS, "L2", 59)],
        {f"{DEATHS}!L2": "age 60"},
    ),
    "age too high": ([up_to_62], {f"{ARRIVING}!A67": "highest age here is 61"}),
    "I2 disagrees": (cells(DEATHS, I2=2024), {f"{DEATHS}!I2": "B4 is 2025"}),
    "J2 disagrees": (cells(DEATHS, J2=2030), {f"{DEATHS}!J2": "ends with 2027"}),
    "K2 disagrees": (cells(FERTILITY, K2=16), {f"{FERTILITY}!K2": "A5 is 15"}),
    "L2 disagrees": (cells(FERTILITY, L2=50), {f"{FERTILITY}!L2": "ends with 49"}),
    "row 2 empty": (cells(DEATHS, I2=None), {f"{DEATHS}!I2": "empty"}),
    "base year": (cells(START, I2=2025, J2=2025), {f"{START}!I2": "31 December 2024"}),
    "sexes": (cells(START, C4="Män"), {f"{START}!B4:C4": "Men and Women"}),
    "table moved": ([moved(DEATHS, "A4:D65", cols=1)], {f"{DEATHS}!C5": "belongs in B5"}),
    "factor": ([factor_sheet], {"Utvandringsfaktor U!C5": "“ett”"}),
    "sheet missing": ([remove(LEAVING)], {LEAVING: "missing"}),
    "sheet misspelt": ([rename(START, "Startfolkmägd S")], {START: "nearly that", "": "Rename"}),
    "sheet renamed": ([rename(DEATHS, "DMS")], {DEATHS: "missing", "": "Sheet names"}),
    "sheet twice": (
        [lambda book: book.create_sheet("Mortality men native")],
        {"Mortality men native": "means the same"},
    ),
    "no settings": ([remove("Pyramid")], {"Pyramid": "missing"}),
    "no first year": (cells("Pyramid", A1=None, B1=None), {"Pyramid": "First year is missing"}),
    "year as words": (cells("Pyramid", B2="snart"), {"Pyramid!B2": "snart"}),
    "years reversed": (cells("Pyramid", B2=2020), {"Pyramid!B2": "before the first"}),
    "too many years": (cells("Pyramid", B2=2999), {"Pyramid!B2": "years at most"}),
    "boys": (cells("Pyramid", A3="Andel pojkar", B3=51.45), {"Pyramid!B3": "between 0 and 1"}),
    "label merged": (cells("Pyramid", A3="Andel pojkar", C3=0.5), {"Pyramid!B3": "number in C3"}),
    "value below": (cells("Pyramid", A3="Andel pojkar", A4=0.5), {"Pyramid!B3": "number in A4"}),
    "setting far": (cells("Pyramid", A31="Andel pojkar", B31=0.5), {"Pyramid!A31": "outside"}),
    "setting twice": (cells("Pyramid", A3="Slutår", B3=2026), {"Pyramid!B3": "value in B2"}),
    "version": (cells("Pyramid", A3="Formatversion", B3=2), {"Pyramid!B3": "Upgrade"}),
}
WARNINGS = {
    "life expectancy": (cells(DEATHS, G2=19), f"{DEATHS}!B5:D65", "Life expectancy"),
    "jump": (cells(ARRIVING, D5=1e6), f"{ARRIVING}!D5:D65", "ten times"),
    "boys": (cells("Pyramid", A3="Andel pojkar", B3=0.6), "Pyramid!B3", "usually"),
    "setting": (cells("Pyramid", A3="Andel pojkar av födda", B3=0.5), "Pyramid!A3", "resembles"),
    "more years": (cells(DEATHS, E4=2028), f"{DEATHS}!E4", "not read"),
    "more ages": (cells(FERTILITY, A40=50), f"{FERTILITY}!A40", "not read"),
    "near name": ([rename("Fruktsamhet U", "Fruktsamet U")], "Fruktsamet U", "resembles"),
    "thousands": (cells(START, A2="Tusental"), f"{START}!A2", "put 1000 in G2"),
    "per cent": (cells(LEAVING, A2="Risk, %"), f"{LEAVING}!A2", "put 0.01 in G2"),
    "per 10 000": (cells(LEAVING, A2="per 10 000"), f"{LEAVING}!A2", "put 0.0001 in G2"),
    "scaled twice": (cells(LEAVING, A2="‰", G2=0.001), f"{LEAVING}!G2", "twice"),
    "unknown column": ([unknown_column], "Andelstal!C1", "not read"),
    "unit below": (cells(START, A3="Tusental"), f"{START}!A3", "put 1000 in G2"),
    "unit beside": (cells(LEAVING, H2="*1000"), f"{LEAVING}!H2", "put 0.001 in G2"),
    "unit and level": (cells(LEAVING, A2="%", G2=1.1), f"{LEAVING}!A2", "put 0.011 in G2"),
    "scale astray": (cells(ARRIVING, G2=None, F2=1.2), f"{ARRIVING}!F2", "move it to G2"),
    "girls": (cells("Pyramid", A3="Andel flickor", B3=0.48), "Pyramid!A3", "Share of boys"),
    "own name": ([rename("Fruktsamhet U", "f utr")], "f utr", "not read"),
    "scale 0": (cells(LEAVING, G2=0), f"{LEAVING}!G2", "counts as 0"),
}


def is_reported(text, place, words):
    return re.search(rf"^  {re.escape(place)}.*{re.escape(words)}", text, re.MULTILINE)


@pytest.mark.parametrize(("changes", "expected"), ERRORS.values(), ids=ERRORS)
def test_an_error_names_its_cell_and_nothing_is_written(cli, tmp_path, changes, expected):
    path = saved(tmp_path / "in.xlsx", *changes)
    with pytest.raises(InputError) as caught:
        read_assumptions(path)
    errors = [problem for problem in caught.value.problems if problem.severity == "error"]
    assert sorted(str(problem.place) for problem in errors) == sorted(expected)
    assert all(problem.message(language) for problem in errors for language in LANGUAGES)

    call = cli("run", path, "--csv", "tables", "--lang", "en")
    assert (call.code, call.out, list(tmp_path.iterdir())) == (1, "", [path])
    for place, words in expected.items():
        assert is_reported(call.err, place, words), call.err


@pytest.mark.parametrize(("changes", "place", "words"), WARNINGS.values(), ids=WARNINGS)
def test_a_warning_names_its_cell_and_stops_nothing(cli, tmp_path, changes, place, words):
    call = cli("check", saved(tmp_path / "in.xlsx", *changes), "--lang", "en")
    assert call.code == 0
    assert "1 warning" in call.err
    assert is_reported(call.err, place, words), call.err


def test_problems_of_every_kind_come_in_one_run(cli, tmp_path):
    names = ("empty", "text", "negative start", "risks sum", "fertility high", "boys")
    path = saved(tmp_path / "in.xlsx", *(change for name in names for change in ERRORS[name][0]))
    call = cli("check", path)
    assert (call.code, list(tmp_path.iterdir())) == (1, [path])
    assert "in.xlsx har 6 fel" in call.err
    assert all(place in call.err for name in names for place in ERRORS[name][1])


def test_foreign_born_under_unknown_names_are_not_dropped_in_silence(cli, tmp_path):
    def renamed(book):
        for number, sheet in enumerate(book):
            if sheet.title.endswith(" U"):
                sheet.title = f"utr {number}"

    assert "8 varningar" in cli("check", saved(tmp_path / "in.xlsx", renamed)).err


def test_a_unit_is_not_copied_to_figures_that_have_been_converted(tmp_path):
    path = saved(tmp_path / "in.xlsx", *cells(LEAVING, A1="I procent", G2=0.01, A3="Från SCB"))
    assert list(read_assumptions(path).remarks.sheet_notes.values()) == ["Från SCB"]


def test_reading_stops_at_the_first_sheet_that_is_past_a_limit(cli, tmp_path):
    def too_long(book):
        for name in (FERTILITY, ARRIVING):
            del book[name]
            add_sheet(book, name, range(2025, 2526), range(20, 22), lambda *_: 0, (2025, 2525))

    assert "in.xlsx har 1 fel" in cli("check", saved(tmp_path / "in.xlsx", too_long)).err
    rows = [b"<row>" + b"<c><v>1</v></c>" * 1000 + b"</row>"] * 151
    sheet = [b"<worksheet><sheetData>", *rows, b"<never read"]
    path = rewrite(saved(tmp_path / "in.xlsx"), {"xl/worksheets/sheet4.xml": sheet})
    assert "150,000 cells" in cli("check", path, "--lang", "en").err
