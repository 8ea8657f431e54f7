"""On every optional sheet, an edited table gives its records or a message with the place."""

import os
from dataclasses import replace
from random import Random

import openpyxl
import pytest

from scbproj.formats.book import open_book
from scbproj.storage.all_sheets import SHEETS, source_of
from scbproj.workbook.fixed_layout import SHEET_NAMES
from scbproj.workbook.forms import Form
from scbproj.workbook.source import Source
from scbproj.workbook.unread_sheets import warn_of_unread_sheets
from tests.formats.edits import CLEAR, DOUBTFUL, typed
from tests.formats.making import saved_by_libreoffice

FORMS = [sheet for sheet in SHEETS if isinstance(sheet, Form) and sheet is not SHEET_NAMES]
SEED = int(os.environ.get("SCBPROJ_SEED", "11"))
EDITS_IN_EACH_FORMAT = 2


def edited(edits_for):
    """`(edit, sheet)` by the sheet's name, for every form."""
    random, cases = Random(SEED), {}
    for form in FORMS:
        for edit in edits_for(random):
            sheet = typed(form, random)
            edit(sheet, random)
            cases[f"Blad{len(cases)}"] = edit, sheet
    return cases


def saved(cases, path):
    book = openpyxl.Workbook()
    for name, (_, sheet) in cases.items():
        sheet.add_to(book, name)
    book.save(path)
    return path


def failures(cases, path):
    book = open_book(path)
    for name, (edit, sheet) in cases.items():
        form = replace(sheet.form, aliases=(name,))
        source = Source(book, [form])
        records = source.records(form)
        read = [{key: row[key] for key in records.columns} for row in records]
        told = [one for one in source.problems if one.severity != "note"]
        assert all(one.message("sv") and one.message("en") for one in source.problems)
        is_clean = read == sheet.records and not told
        if sheet.hidden:
            is_clean &= [one.values for one in source.problems] == [{"count": len(sheet.hidden)}]
        is_placed = any(one.place.sheet == name for one in told)
        if not (is_clean or (edit in DOUBTFUL and is_placed)):
            yield form.key, edit.__name__, [str(one) for one in told]


def test_every_edit_on_every_sheet(tmp_path):
    cases = edited(lambda _: CLEAR + DOUBTFUL)
    assert list(failures(cases, saved(cases, tmp_path / "in.xlsx"))) == []


@pytest.mark.parametrize("suffix", ["ods", "xls"])
def test_edits_at_random_in_the_other_formats(tmp_path, office, suffix):
    cases = edited(lambda random: random.sample(CLEAR + DOUBTFUL, EDITS_IN_EACH_FORMAT))
    [path] = saved_by_libreoffice([saved(cases, tmp_path / "in.xlsx")], suffix, tmp_path, office)
    assert list(failures(cases, path)) == []


@pytest.mark.parametrize("role", ["option", "history"])
def test_a_renamed_sheet_is_known_by_its_columns(tmp_path, role):
    random, forms = Random(SEED), [form for form in FORMS if form.role == role]
    names = {f"{form.name.en[:26]} 2026": form for form in forms if len(form.fields) > 1}
    names |= {f"Blad{at}": form for at, form in enumerate(forms) if len(form.fields) > 2}
    path = saved(
        {name: (None, typed(form, random)) for name, form in names.items()}, tmp_path / "in.xlsx"
    )
    source = source_of(open_book(path))
    warn_of_unread_sheets(source, role)
    assert {one.place.sheet for one in source.problems} == names.keys()
