"""The page names its own steps and fields, where the command line names commands and flags."""

import re
from string import Formatter

import openpyxl

from scbproj.catalogue import LANGUAGES, entries, files, say

REWORDED = entries("page_wording")
COMMAND = re.compile(r"scbproj (run|start|import|estimate|rollover|template|backtest)|--[a-z]")
NEVER_ON_THE_PAGE = (
    *(
        "cli.",
        "watch.",
        "output.",
        "service.next",
        "start.next_with_map",
        "download.then",
        "maps.not_used",
    ),
    "import.use_",  # the page asks a question instead
    "guide.",  # an empty template names both ways
)


def fields(text):
    return {field for _, field, _, _ in Formatter().parse(text) if field}


def test_each_entry_that_names_a_command_has_a_wording_for_the_page():
    naming = {
        f"{area}.{name}"
        for area in files()
        for name, entry in entries(area).items()
        if COMMAND.search(str(entry))
    }
    assert len(naming) > 30
    assert (
        sorted(key for key in naming - REWORDED.keys() if not key.startswith(NEVER_ON_THE_PAGE))
        == []
    )


def test_a_wording_needs_no_field_that_its_entry_lacks():
    for key, wording in REWORDED.items():
        area, name = key.split(".", 1)
        for language in LANGUAGES:
            assert fields(wording[language]) <= fields(entries(area)[name][language]), key


def test_only_the_page_gets_its_wordings(ask, town):
    [problem] = ask("estimate", "en", history=town).problems
    assert problem["message"].endswith("Make one with “Import tables”.")
    assert say("history.no_sheets", "en", name="A").endswith("Make one with scbproj import.")
    late = ask("run", "en", projection={"file": town, "last_year": 2150}).problems[0]
    assert "“Last year” is 2150" in late["message"]


def test_the_users_own_words_are_left_as_they_are(ask, town, tmp_path):
    own, book = "scbproj run --last-year", openpyxl.load_workbook(town)
    next(
        c for row in book["Scenarier"].iter_rows() for c in row if c.value == "Ny fabrik"
    ).value = own
    book.save(tmp_path / "own.xlsx")
    sheets = ask("topic", projection={"file": tmp_path / "own.xlsx"}, topic="sheets").value
    tables = [block["table"] for sheet in sheets for block in sheet["blocks"] if "table" in block]
    assert any(own in column["values"] for table in tables for column in table["columns"])
