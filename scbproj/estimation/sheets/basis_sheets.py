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
    CHOICES,
    CHOICES_USED,
    MODULES,
    REASONS,
    TOPICS,
)
from scbproj.estimation.sheets.setting_layout import SETTINGS
from scbproj.estimation.sheets.setting_sheet import choices_page, read_choices
from scbproj.model.assumptions import Assumptions
from scbproj.problems import Place, Problem, error, warning
from scbproj.workbook.long_tables import form_page
from scbproj.workbook.source import Source

SHEETS = (REASONS, CHOICES_USED, CHECKSUMS)

_CELL = 8000
"""Characters in each cell of the checksums. Excel holds 32,767."""


def read(source: Source) -> Basis | None:
    """Read the record of the estimate from whichever of its sheets the workbook still has."""
    if not source.names.keys() & set(SHEETS):
        return None
    settings = read_choices(source, CHOICES_USED) or Settings()
    basis = Basis(settings=settings, base_years={}, reasons=_reasons(source))
    if records := source.records(CHECKSUMS):
        try:
            basis = _decoded("".join(records.columns["text"]), basis)
        except (ValueError, TypeError, LookupError, AttributeError):
            source.problems.append(warning("estimate.checksums", Place(records.grid.name)))
    source.problems += _changed_settings(source, basis)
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
    """The reasons by topic. A text that stands in only one language serves for both."""
    reasons = {}
    for row in source.records(REASONS) or ():
        if row["topic"] in reasons:
            source.problems.append(error("estimate.row_twice", row.place("topic")))
        elif either := row["sv"] or row["en"]:
            reasons[row["topic"]] = Text(row["sv"] or either, row["en"] or either)
    return reasons


def _changed_settings(source: Source, basis: Basis) -> list[Problem]:
    """Warn of settings that were changed after the estimate, and so are not in its figures."""
    made = basis.settings.choices() if basis.choices_made is None else basis.choices_made
    sheets = {CHOICES_USED: basis.settings}
    if CHOICES in source.names and CHOICES_USED in source.names:  # it carries its history
        sheets[CHOICES] = read_choices(source, CHOICES) or Settings()
    problems = []
    for form, typed in sheets.items():
        changed = {
            name
            for name in {*made, *typed.choices()}
            if typed.choices().get(name) != made.get(name)
        }
        for name in ("first_year", "last_year"):
            if getattr(typed, name) not in (None, getattr(basis.settings, name)):
                changed.add(name)
        which = "choices" if form is CHOICES else "choices_used"
        for setting in SETTINGS if form in source.names else ():
            if setting.key in changed:
                place = typed.places.get(setting.key, Place(source.names[form]))
                problems.append(warning(f"estimate.changed_{which}", place, name=setting.name))
    return problems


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
    stored = {
        "base_years": basis.base_years,
        "weighting": basis.weighting,
        "migration_weights": basis.migration_weights,
        "regional_breaks": basis.regional_breaks,
        "revision": basis.revision,
        "modules": basis.modules,
        "choices": basis.choices_made,
        "fingerprints": {name: b64encode(one).decode() for name, one in basis.fingerprints.items()},
    }
    return json.dumps(stored, separators=(",", ":"))


def _decoded(text: str, basis: Basis) -> Basis:
    stored = json.loads(text)
    if stored["weighting"] not in get_args(Weighting):
        raise ValueError("not as it was written")
    choices = stored.get("choices")
    if choices is not None:  # JSON has no tuples
        choices = {name: tuple(v) if isinstance(v, list) else v for name, v in choices.items()}
    return replace(
        basis,
        base_years=_years_by_name(stored["base_years"]),
        weighting=stored["weighting"],
        modules=tuple(key for key in stored["modules"] if key in MODULES),
        migration_weights={
            int(year): {int(past): float(weight) for past, weight in weights.items()}
            for year, weights in stored.get("migration_weights", {}).items()
        },
        regional_breaks=_years_by_name(stored.get("regional_breaks", {})),
        revision=int(stored.get("revision", 1)),
        choices_made=choices,
        fingerprints={name: b64decode(one) for name, one in stored["fingerprints"].items()},
    )


def _years_by_name(stored: dict[str, list[int]]) -> dict[str, tuple[int, ...]]:
    return {name: tuple(map(int, years)) for name, years in stored.items()}
