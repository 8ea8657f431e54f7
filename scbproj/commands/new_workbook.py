"""An empty workbook to fill in, or a filled one with modelled figures."""

import datetime
from functools import partial
from importlib import import_module

from scbproj.catalogue import Language
from scbproj.commands.answer import Answer
from scbproj.features.registry import KINDS, offered_in
from scbproj.model.assumptions import Assumptions
from scbproj.model.history import History
from scbproj.storage.assumptions_workbook import assumption_sheets
from scbproj.storage.history_workbook import blank_history, history_pages
from scbproj.storage.template_workbook import template_sheets

TEMPLATES = (*KINDS, "history")
OPEN_AGE = 105

# The module in `scbproj.examples` that has each kind's `assumptions` or `history`.
_ASSUMPTIONS = {"national": "sweden", "municipality": "municipality", "regions": "five_regions"}
_HISTORIES = {"history": "national_history", "municipal-history": "municipality"}
EXAMPLES = (*_ASSUMPTIONS, *_HISTORIES)


def template_years(kind: str, first: int | None = None, last: int | None = None) -> range:
    """From this year, and 15 years in all for a municipality and 50 for the other kinds."""
    first = first or datetime.date.today().year
    return range(first, last + 1 if last else first + (15 if kind == "municipality" else 50))


def template(
    kind: str, years: range, *, open_age: int = OPEN_AGE, language: Language = "sv"
) -> Answer[None]:
    if kind == "history":
        return Answer(value=None, language=language, sheets=partial(blank_history, language))
    sheets = partial(template_sheets, kind, years, open_age, language)
    return Answer(value=None, language=language, sheets=sheets)


def example(kind: str, *, language: Language = "sv") -> Answer[Assumptions | History]:
    module = import_module(f"scbproj.examples.{(_ASSUMPTIONS | _HISTORIES)[kind]}")
    if kind in _HISTORIES:
        history = module.history(language)
        pages = partial(history_pages, history, language)
        return Answer(value=history, language=language, sheets=pages)
    assumptions = module.assumptions(language)
    sheets = partial(assumption_sheets, assumptions, language, offered_in(kind))
    return Answer(value=assumptions, language=language, sheets=sheets)


def example_boundaries(kind: str) -> bytes | None:
    """The invented boundaries that go with an example, as GeoJSON, if it has any."""
    from scbproj.examples.town_boundaries import boundaries

    return boundaries() if kind == "municipality" else None
