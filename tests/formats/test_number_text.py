import datetime

import pytest

from scbproj.catalogue import LANGUAGES, say
from scbproj.formats.grid import ErrorValue, Uncalculated
from scbproj.formats.labels import fold, read_age, read_ages, read_year
from scbproj.formats.numbers import Fault, NumberReader


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("0,0031", 0.0031),
        ("0.0031", 0.0031),
        ("0,123", 0.123),
        (",5", 0.5),
        ("1234,567", 1234.567),
        ("50 867", 50867),
        ("50\u2009867", 50867),
        ("1\u00a0234,5", 1234.5),
        ("1\u202f234,5", 1234.5),
        ("1 234,567", 1234.567),
        ("1’234.5", 1234.5),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("0,31 %", 0.0031),
        ("0.31%", 0.0031),
        ("−12", -12),
        (" +7\u200b\n", 7),
        ("3,1E-03", 0.0031),
        ("1.234e−2", 0.01234),
    ],
)
def test_text_is_read_as_the_number_it_shows(text, number):
    assert NumberReader([]).read(text) == number


@pytest.mark.parametrize(
    "text",
    ["..", "-", "1 2", "12 34", "1,2,3", "1.234 567", "12²", "1_000", "nan", "inf", "5-9", "3 ‰"],
)
def test_other_text_is_no_number(text):
    assert NumberReader([]).read(text) == Fault("files.text", text)


@pytest.mark.parametrize(
    ("text", "others", "number"),
    [
        ("1,234", ["0,5"], 1.234),
        ("1,234", ["50 867"], 1.234),
        ("1,234", ["1,000,000"], 1234),
        ("1,234", ["2,345.5"], 1234),
        ("1,234", ["987", "1,230"], 1234),
        ("1.234", ["0.25"], 1.234),
        ("1.234", ["0,25"], 1234),
    ],
)
def test_other_cells_settle_a_mark(text, others, number):
    assert NumberReader([text, *others]).read(text) == number


@pytest.mark.parametrize("others", [[], [1.5, 2000], ["2,345"], ["0,5", "0.5"], ["2", "1,250"]])
def test_a_mark_that_nothing_settles_is_refused(others):
    assert NumberReader(others).read("1,234") == Fault("files.ambiguous", "1,234")


def test_other_cells_are_left_alone_until_needed():
    others = iter(["0,5"])
    assert NumberReader(others).read("2,5") == 2.5
    assert list(others) == ["0,5"]


@pytest.mark.parametrize(
    ("cell", "code", "found"),
    [
        (None, "files.empty", ""),
        ("+50 %", "files.text", "+50 %"),
        ("x" * 99, "files.text", "x" * 39 + "…"),
        (True, "files.boolean", "TRUE"),
        (datetime.datetime(2025, 5, 9), "files.date", "2025-05-09"),
        (ErrorValue("#REF!"), "files.error_value", "#REF!"),
        (Uncalculated(), "files.uncalculated", ""),
        (float("nan"), "files.not_finite", "nan"),
        ("1e999", "files.not_finite", "1e999"),
        ("1.234", "files.ambiguous", "1.234"),
    ],
)
def test_each_fault_has_a_message(cell, code, found):
    assert NumberReader([]).read(cell) == Fault(code, found)
    for language in LANGUAGES:
        message = say(code, language, count=3, found=found, where="2029", remedy="Mend it.")
        assert message.startswith("3 cell")
        assert all(part in message for part in (found, "(2029)", "Mend it."))


def test_years():
    assert {read_year(cell) for cell in (2025, 2025.0, "2025", " 2025 år", "År 2025")} == {2025}
    assert {read_year(cell) for cell in (2025.5, "2025-2030", 25, True, "Summa", None)} == {None}


def test_ages():
    assert {read_age(cell) for cell in (0, 0.0, "0", "0 år", "0 years")} == {(0, False)}
    open_ages = ("105+", "105+ år", "105-", "105– år", "105 och äldre", "105 år eller äldre")
    assert {read_age(cell) for cell in (*open_ages, "105 and over", "≥105")} == {(105, True)}
    assert {read_age(cell) for cell in (-1, 1.5, "1-4", "1 4", "5²", False, "Totalt")} == {None}


def test_spans_of_age():
    cells = ("20-34", "20–34 år", "80+", "-19", "under 20", 7, "34-20", "alla")
    spans = [(20, 34), (20, 34), (80, None), (0, 19), (0, 19), (7, 7), None, None]
    assert [read_ages(cell) for cell in cells] == spans


def test_names_match_however_they_are_typed():
    names = (
        "Dödsrisk män S",
        "dodsrisk_man_s",
        " DÖDSRISK\u00a0MÄN  S",
        "Do\u0308dsriskma\u0308nS",
    )
    assert {fold(name) for name in names} == {"dodsriskmans"}
