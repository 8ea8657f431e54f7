"""The record of an estimate, which follows its assumptions from one workbook to the next."""

import json
from base64 import b64decode, b64encode
from dataclasses import replace
from typing import get_args

from scbproj.catalogue import LANGUAGES, Language, Text
from scbproj.document.page import Page, Table
from scbproj.estimation.exposure import Weighting
from scbproj.estimation.settings import Basis, Settings
from scbproj.estimation.sheets.estimation_layout import (
    CHECKSUMS,
    CHOICES_USED,
    MODULES,
    REASONS,
    TOPICS,
)
from scbproj.estimation.sheets.setting_sheet import choices_page, read_choices
from scbproj.model.assumptions import Assumptions
from scbproj.problems import Place, error, warning
from scbproj.workbook.long_tables import form_page
from scbproj.workbook.source import Source

SHEETS = (REASONS, CHOICES_USED, CHECKSUMS)

_CELL = 8000
"""Characters in each cell of the checksums. Excel holds 32,767."""


def read(source: Source) -> Basis | None:
    """Each of the three sheets may have been deleted."""
    if not source.names.keys() & {REASONS, CHOICES_USED, CHECKSUMS}:
        return None
    settings = read_choices(source, CHOICES_USED) or Settings()
    basis = Basis(settings=settings, base_years={}, reasons=_reasons(source))
    if records := source.records(CHECKSUMS):
        try:
            basis = _decoded("".join(records.columns["text"]), basis)
        except (ValueError, TypeError, LookupError, AttributeError):
            source.problems.append(warning("estimate.checksums", Place(records.grid.name)))
    return basis


def pages(assumptions: Assumptions, language: Language) -> list[Page]:
    basis = assumptions.basis
    if basis is None:
        return []
    sheets = [_reasons_page(basis, language), choices_page(CHOICES_USED, basis.settings, language)]
    if basis.fingerprints:
        text = _encoded(basis)
        cells = [text[first : first + _CELL] for first in range(0, len(text), _CELL)]
        sheets.append(replace(form_page(CHECKSUMS, {"text": cells}, language), hidden=True))
    return sheets


def _reasons(source: Source) -> dict[str, Text]:
    """A text that stands in one language only serves both."""
    reasons = {}
    for row in source.records(REASONS) or ():
        if row["topic"] in reasons:
            source.problems.append(error("estimate.row_twice", row.place("topic")))
        elif either := row["sv"] or row["en"]:
            reasons[row["topic"]] = Text(row["sv"] or either, row["en"] or either)
    return reasons


def _reasons_page(basis: Basis, language: Language) -> Page:
    rows = [
        {"topic": topic} | {each: basis.reasons[topic][each] for each in LANGUAGES}
        for topic in TOPICS
        if topic in basis.reasons
    ]
    page = form_page(REASONS, rows, language)
    topics, *texts = page.tables[0].columns
    return replace(page, tables=[Table([topics, *(texts if language == "sv" else texts[::-1])])])


def _encoded(basis: Basis) -> str:
    held = {
        "base_years": basis.base_years,
        "weighting": basis.weighting,
        "modules": basis.modules,
        "fingerprints": {name: b64encode(one).decode() for name, one in basis.fingerprints.items()},
    }
    return json.dumps(held, separators=(",", ":"))


def _decoded(text: str, basis: Basis) -> Basis:
    held = json.loads(text)
    if held["weighting"] not in get_args(Weighting):
        raise ValueError("not as it was written")
    return replace(
        basis,
        base_years={topic: tuple(map(int, own)) for topic, own in held["base_years"].items()},
        weighting=held["weighting"],
        modules=tuple(key for key in held["modules"] if key in MODULES),
        fingerprints={name: b64decode(one) for name, one in held["fingerprints"].items()},
    )
