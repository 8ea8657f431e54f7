"""From a statistics office's files, or from SCB's service, to a history."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from scbproj.catalogue import Language, Word, say
from scbproj.commands.answer import Answer
from scbproj.document.page import Page, Table
from scbproj.features.last_round.scb_projection import scb_forecast
from scbproj.formats import limits
from scbproj.formats.book import Book, File
from scbproj.importing.balance import Balance, balance_of
from scbproj.importing.description import use_description
from scbproj.importing.hints import Hints
from scbproj.importing.history_builder import HistoryBuilder
from scbproj.importing.import_report import balance_page, overview, report_page, tidy_tables
from scbproj.importing.questions import asking
from scbproj.importing.readers import open_file, read_tables
from scbproj.importing.service.transport import Transport
from scbproj.importing.swedish_regions import code_of
from scbproj.importing.table import Table as SourceTable
from scbproj.model.axes import runs
from scbproj.model.history import NATION, History
from scbproj.problems import InputError, Problem, Progress, error, warning
from scbproj.storage.all_sheets import source_of
from scbproj.storage.history_workbook import history_in, history_pages, is_history

_TOLD_NOTES = (
    "import.assumed_date",
    "import.regional_projection",
    "import.columns_added",
    "import.remaining_ages",
)
"""The notes that the summary has too."""

SetAside = Callable[[SourceTable], SourceTable | None]
"""Takes what it needs of a table from a file, and gives what is left for the history."""


@dataclass(frozen=True, eq=False)
class Imported:
    history: History
    balance: Balance | None
    problems: Sequence[Problem]
    """Warnings and notes."""
    reports: Sequence[Page]


def import_tables(
    files: Sequence[File] = (),
    hints: Hints | None = None,
    *,
    scb: Sequence[str] = (),
    area: str = "",
    language: Language | None = None,
    progress: Progress | None = None,
    transport: Transport | None = None,
    set_aside: SetAside = lambda table: table,
) -> Answer[Imported]:
    """The files, and then what SCB has on the regions `scb`, which replaces older figures.

    `area` keeps that region alone. Sub-areas that `hints` choose are fetched with the region.
    """
    builder = HistoryBuilder(hints)
    found_language = _add_files(builder, files, set_aside)
    language = language or found_language
    try:
        if scb:
            from scbproj.importing.service.fetching import fetch

            fetch(builder, scb, progress or (lambda done, total: None), transport)
        history = builder.history(date.today().year, area)
        if scb and builder.hints.sub_areas.default:
            history = _with_fetched_sub_areas(history, builder, scb, transport)
    except InputError as refused:
        refused.language = language
        raise
    history = _with_regional_projection(history, builder)
    balance = balance_of(history)
    problems = [*builder.problems, *(balance.problems() if balance else ())]
    projected = [*builder.published, *builder.regional_projection]
    reports = [report_page(builder.accounts, builder.series, projected, problems, language)]
    reports += [balance_page(balance, language)] if balance else []

    summary: list[str | Table] = [Table(overview(history, language))] if history.measures else []
    if balance and not balance.beyond.any():
        years, largest = runs(balance.years), np.nanmax(np.abs(balance.residual))
        summary.append(say("import.balanced", language, years=years, residual=largest))
    told = {p.code: p for p in problems[::-1] if p.severity == "note" and p.code in _TOLD_NOTES}
    summary += [f"{problem.place}: {problem.message(language)}" for problem in told.values()]

    def sheets() -> list[Page]:
        _refuse_too_long(history, language)
        return [*reports, *history_pages(history, language)]

    return Answer(
        value=Imported(history, balance, problems, reports),
        language=language,
        problems=[("", problems)],
        summary=summary,
        sheets=sheets,
        tables=lambda: dict(tidy_tables(history)),
    )


def _with_fetched_sub_areas(
    history: History, builder: HistoryBuilder, areas: Sequence[str], transport: Transport | None
) -> History:
    from scbproj.commands.start_additions import Additions

    code = code_of(areas[0])
    if len(areas) > 1 or not code or code == NATION:
        raise InputError([error("start.no_division", found="; ".join(areas))])
    additions = Additions(code, builder.hints, has_files=False, transport=transport)
    history = additions.with_fetched_sub_areas(history)
    builder.problems += additions.problems
    return history


def _with_regional_projection(history: History, builder: HistoryBuilder) -> History:
    """The history with SCB's projection for its area among its outside forecasts."""
    if not (projection := builder.regional_projection):
        return history
    regions = history.measures["population"].regions if "population" in history.measures else ("",)
    if not (found := scb_forecast(projection, regions, builder.projection_credit)):
        builder.problems.append(warning("import.projection_unused", projection[0].place))
        return history
    return replace(history, outside_forecasts={**(history.outside_forecasts or {}), **found})


def _refuse_too_long(history: History, language: Language) -> None:
    """By counting, since making a million rows only to refuse them takes long."""
    for measure, observed in history.measures.items():
        if (rows := np.count_nonzero(~np.isnan(observed.values))) > limits.ROWS:
            found = {"measure": Word(f"measure.{measure}"), "rows": rows, "limit": limits.ROWS}
            question = asking("only", "region", observed.regions)
            raise InputError(
                [error("import.too_many_rows", **found, **question)], language=language
            )


def file_names(files: Sequence[File]) -> dict[File, str]:
    """A file goes by its name, or by its path where another has the same name."""
    counts = Counter(file.name for file in set(files))
    return {file: file.name if counts[file.name] == 1 else str(file) for file in files}


def tables_among(files: Sequence[File], builder: HistoryBuilder) -> list[File]:
    """The files but for saved descriptions, whose answers are added to the builder's hints."""
    tables = []
    for file in files:
        with builder.reporting(file.name):
            if not use_description(file, builder.hints):
                tables.append(file)
    return tables


def _add_files(builder: HistoryBuilder, files: Sequence[File], set_aside: SetAside) -> Language:
    """A workbook that carries a history is taken as it is, and gives its language."""
    language: Language = "sv"
    for file, name in file_names(tables_among(files, builder)).items():
        with builder.reporting(name):
            opened = open_file(file, builder.hints)
            if isinstance(opened, Book) and is_history(source := source_of(opened)):
                language = source.language
                builder.add_history(history_in(source), name)
                continue
            tables = read_tables(opened, name, builder.hints, builder.problems)
            builder.add_file([rest for rest in map(set_aside, tables) if rest])
    return language
