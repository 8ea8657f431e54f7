"""The sheets for what follows from a population, read and written."""

from collections.abc import Sequence
from typing import Any

from scbproj.catalogue import Language, say
from scbproj.document.page import Page
from scbproj.features.needs.needs_layout import FORMS, PLACES
from scbproj.features.needs.needs_rows import Derivations, Line
from scbproj.features.needs.samples import samples
from scbproj.formats.labels import read_ages
from scbproj.model.assumptions import Assumptions
from scbproj.workbook.long_tables import Row, form_page
from scbproj.workbook.source import Frame, Source


def read(source: Source) -> Derivations | None:
    sheets = {name: tuple(map(_line, source.records(form) or ())) for name, form in FORMS.items()}
    return Derivations(**sheets) if any(sheets.values()) else None


def _line(row: Row) -> Line:
    values: dict[str, Any] = {"name": ""}
    values |= {field.key: row[field.key] for field in row.records.form.fields}
    if row.records.form is PLACES:  # its measure may be an age group
        values["ages"] = read_ages(values["name"])
    return Line(used=values.pop("use") != "no", place=row.place(), **values)


def pages(assumptions: Assumptions, language: Language) -> list[Page]:
    return _pages(assumptions.needs or Derivations(), language)


def blank(frame: Frame, language: Language) -> list[Page]:
    """The sheets with modelled example rows, which are switched off."""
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
