"""The layout's names and the catalogue's texts."""

import re
import string
from collections import Counter
from pathlib import Path

import pytest

from scbproj import catalogue
from scbproj.formats.labels import fold
from scbproj.storage.all_sheets import SHEETS
from scbproj.workbook.forms import Form

CATALOGUE = Path(catalogue.__file__).parent
AREAS = sorted(catalogue.files())


def repeated(things):
    spellings = ({fold(name) for name in (t.name.sv, t.name.en, *t.aliases)} for t in things)
    return [name for name, n in Counter(n for s in spellings for n in s).items() if n > 1]


def test_sheet_names_are_unique_and_allowed_in_excel():
    assert repeated(SHEETS) == []
    assert len({sheet.key for sheet in SHEETS}) == len(SHEETS)
    names = [name for sheet in SHEETS for name in (sheet.name.sv, sheet.name.en)]
    assert [n for n in names if not re.fullmatch(r"[^\[\]:*?/\\']{1,31}", n)] == []
    assert "history" not in map(str.lower, names)  # Excel keeps that name for itself


def test_a_header_means_one_column():
    forms = [sheet for sheet in SHEETS if isinstance(sheet, Form)]
    assert {form.key: repeated(form.fields) for form in forms if repeated(form.fields)} == {}


@pytest.mark.parametrize("area", AREAS)
def test_each_text_has_both_languages_with_the_same_fields(area):
    for name, texts in catalogue.entries(area).items():
        assert sorted(texts) == ["en", "sv"], name
        swedish, english = (
            {
                field
                for _, field, spec, _ in string.Formatter().parse(text)
                if field and "|" not in spec
            }
            for text in texts.values()
        )
        assert swedish == english, name


def test_each_text_that_the_code_names_exists():
    source = "".join(path.read_text("utf-8") for path in CATALOGUE.parent.rglob("*.py"))
    calls = r"\b(?:say|complain|error|warning|note|Word|Refusal|Flaw)\(\s*\"(\w+)\.(\w+)\""
    named = set(re.findall(calls, source))
    assert len(named) > 100
    assert sorted(key for key in named if key[1] not in catalogue.entries(key[0])) == []
