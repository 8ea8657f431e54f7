"""The sheets for what follows from a population, read and written."""

from collections.abc import Sequence
from typing import Any

from scbproj.analysis.derived.lines import Derivations, Line
from scbproj.analysis.derived.samples import samples
from scbproj.catalogue import Language, say
from scbproj.model.assumptions import Assumptions
from scbproj.tables.page import Page
from scbproj.workbook.layout.derived import FORMS
from scbproj.workbook.records import Row, form_page
from scbproj.workbook.source import Frame, Source


def read(source: Source) -> list[object]:
    sheets = {name: tuple(map(_line, source.records(form) or ())) for name, form in FORMS.items()}
    return [Derivations(**sheets)] if any(sheets.values()) else []


def _line(row: Row) -> Line:
    values: dict[str, Any] = {"name": ""}
    values |= {field.key: row[field.key] for field in row.records.form.fields}
    return Line(used=values.pop("use") != "no", place=row.place(), **values)


def pages(assumptions: Assumptions, language: Language) -> list[Page]:
    return _pages(assumptions.option(Derivations) or Derivations(), language)


def blank(frame: Frame, language: Language) -> list[Page]:
    examples = samples(frame.years[0] - 1, language, used=False)
    return _pages(examples, language, [say("derived.sample_note", language)])


def _pages(sheets: Derivations, language: Language, notes: Sequence[str] = ()) -> list[Page]:
    return [
        form_page(FORMS[name], [_row(line) for line in lines], language, notes)
        for name, lines in sheets.sheets()
        if lines
    ]


def _row(line: Line) -> dict[str, object]:
    return vars(line) | {"use": "yes" if line.used else "no"}
