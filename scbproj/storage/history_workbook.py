"""The history workbook, read and written."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from scbproj.catalogue import Language, say
from scbproj.document.page import Page
from scbproj.estimation.sheets import module_sheets
from scbproj.estimation.sheets.estimation_layout import MODULES
from scbproj.features.last_round.last_round_sheet import outside_pages, read_outside
from scbproj.features.regions.estimating import move_sheets
from scbproj.formats import limits
from scbproj.model.history import History, Observed, with_leading_zeros
from scbproj.problems import InputError, Place, error
from scbproj.workbook.forms import Form
from scbproj.workbook.history_layout import (
    ABOUT,
    COUNTS,
    MONTHLY,
    OTHER,
    PUBLISHED,
    REFERENCE,
    REGION_NAMES,
    SUB_AREAS,
)
from scbproj.workbook.long_tables import Records, form_page
from scbproj.workbook.observed_rows import Rows, observed_columns
from scbproj.workbook.source import Source
from scbproj.workbook.unread_sheets import warn_of_unread_sheets

_DATA = (*COUNTS.values(), OTHER, MONTHLY, SUB_AREAS, REFERENCE, PUBLISHED)
_ROWS_ABOVE = 10
_ALWAYS = ("population", "births", "deaths", "immigration", "emigration")
"""These get a sheet even with no rows, to be filled in by hand."""


def is_history(source: Source) -> bool:
    return any(form in source.names for form in _DATA)


def history_in(source: Source) -> History:
    """Raises `InputError`. The source keeps the workbook's language, warnings and notes."""
    source.warn_of_near_names()
    if not is_history(source):
        source.problems.append(error("history.no_sheets", name=COUNTS["population"].name))
        warn_of_unread_sheets(source, "history")
        source.raise_errors()
    sheets = {form: source.records(form) for form in (*_DATA, REGION_NAMES, ABOUT)}
    codes = _codes(sheets)

    def measures(form: Form, only: str = "") -> dict[str, Observed]:
        return _measures(source, sheets[form], codes, only)

    own = {name: one for only, form in COUNTS.items() for name, one in measures(form, only).items()}
    about = defaultdict(list)
    for row in sheets[ABOUT] or ():
        about[row["item"]].append(row["text"] or "")
    history = History(
        measures=own | measures(OTHER),
        reference=measures(REFERENCE),
        published=measures(PUBLISHED),
        monthly={int(month): one for month, one in measures(MONTHLY, "population").items()},
        sub_areas=measures(SUB_AREAS, "population").get("population"),
        outside_forecasts=read_outside(source),
        region_names={
            codes[row["region"]]: row["name"] for row in sheets[REGION_NAMES] or () if row["name"]
        },
        title=" ".join(about["title"]),
        sources=tuple(about["source"]),
        modelled=bool(about["modelled"]),
        **module_sheets.read(source),
        **move_sheets.read(source),
    )
    warn_of_unread_sheets(source, "history")
    source.raise_errors()
    return history


def _codes(sheets: Mapping[Form, Records | None]) -> dict[str, str]:
    found = [records for records in sheets.values() if records]
    written = {code for records in found for code in records.columns.get("region", ()) if code}
    return with_leading_zeros(
        written, {row["region"]: row["name"] for row in sheets[REGION_NAMES] or ()}
    )


def _measures(
    source: Source, records: Records | None, codes: Mapping[str, str], only: str
) -> dict[str, Observed]:
    """A sheet's measures by name, or its months by number."""
    if records is None or not records.sound:
        return {}
    indices = defaultdict(list)
    keys = records.columns.get("measure") or records.columns.get("month") or [only] * len(records)
    for index, key in enumerate(keys):
        indices[key].append(index)
    measures = {}
    for key, rows in indices.items():
        try:
            measures[key] = Rows(records, rows, only or key).observed(codes, source.problems)
        except InputError as refused:
            source.problems += refused.problems
    return measures


def history_pages(history: History, language: Language) -> list[Page]:
    """The sheets that `history_in` reads back. Raises `InputError` if they would not fit."""
    pages = [
        _about(history, language),
        *module_sheets.pages(history, language),
        *_count_pages(history, language),
        *move_sheets.pages(history, language),
        *module_sheets.module_pages(history, language),
        *outside_pages(history.outside_forecasts, language),
    ]
    if history.region_names:
        names = history.region_names
        columns = {"region": list(names), "name": list(names.values())}
        pages.append(form_page(REGION_NAMES, columns, language))
    _refuse_too_long(pages)
    return pages


def carried_history_pages(history: History, language: Language) -> list[Page]:
    """The sheets of a history that stands beside assumptions, which have its outside forecasts."""
    return history_pages(replace(history, outside_forecasts=None), language)


def blank_history(language: Language) -> list[Page]:
    """Every sheet that a history can be typed into."""
    forms = (*COUNTS.values(), OTHER, REFERENCE, PUBLISHED, *MODULES.values())
    empty = History(measures={})
    return [
        _about(empty, language),
        *module_sheets.pages(empty, language),
        *(form_page(form, [], language) for form in forms),
        *move_sheets.pages(empty, language),
    ]


def _about(history: History, language: Language) -> Page:
    rows = [{"item": "title", "text": history.title}]
    if history.modelled:
        rows.append({"item": "modelled", "text": say("history.modelled", language)})
    rows += [{"item": "source", "text": source} for source in history.sources]
    return form_page(ABOUT, rows, language)


def _count_pages(history: History, language: Language) -> list[Page]:
    own = history.measures
    pages = [
        _page(form, {name: own[name]}, language) if name in own else form_page(form, [], language)
        for name, form in COUNTS.items()
        if name in own or name in _ALWAYS
    ]
    mixed = {
        OTHER: {name: observed for name, observed in own.items() if name not in COUNTS},
        MONTHLY: {str(month): observed for month, observed in history.monthly.items()},
        SUB_AREAS: {"population": history.sub_areas} if history.sub_areas else {},
        REFERENCE: history.reference,
        PUBLISHED: history.published,
    }
    return pages + [_page(form, measures, language) for form, measures in mixed.items() if measures]


def _page(form: Form, measures: Mapping[str, Observed], language: Language) -> Page:
    columns: dict[str, list[Any]] = defaultdict(list)
    for key, observed in measures.items():
        own = observed_columns(observed, language)
        named = [key] * len(own["year"])
        for name, values in (own | {"measure": named, "month": named}).items():
            columns[name] += values
    used = {name: values for name, values in columns.items() if name == "value" or any(values)}
    return form_page(form, used | {"age": columns["age"]}, language)


def _refuse_too_long(pages: list[Page]) -> None:
    """A history is never cut short, and never written so that it cannot be read."""
    room = limits.ROWS - _ROWS_ABOVE
    problems = [
        error("history.too_many_rows", Place(page.title), rows=len(table), limit=room)
        for page in pages
        for table in page.tables
        if len(table) > room
    ]
    cells = sum(len(table) * len(table.columns) for page in pages for table in page.tables)
    if not problems and cells > limits.CELLS:
        problems.append(error("history.too_many_cells", cells=cells, limit=limits.CELLS))
    if problems:
        raise InputError(problems)
