"""A municipality's or county's first workbook, from its code: its history, and an estimate."""

from collections.abc import Sequence
from dataclasses import replace

from scbproj.catalogue import Language, Word
from scbproj.commands.answer import Answer
from scbproj.commands.estimate_assumptions import estimate_loaded
from scbproj.commands.import_tables import import_tables
from scbproj.commands.loading import Loaded
from scbproj.commands.start_county import divided, is_county
from scbproj.estimation.settings import Settings
from scbproj.estimation.single_ages import until
from scbproj.formats.book import File
from scbproj.importing.hints import Hints
from scbproj.importing.service.transport import Transport
from scbproj.model.assumptions import Assumptions
from scbproj.model.history import History
from scbproj.problems import InputError, Problem, Progress, warning
from scbproj.storage.history_workbook import history_pages

YEARS = 15
_POPULATION = Word("measure.population")
_ASSUMED = ("fertility_rate", "death_rate")


def start(
    code: str,
    files: Sequence[File] = (),
    hints: Hints | None = None,
    *,
    last_year: int | None = None,
    language: Language | None = None,
    progress: Progress | None = None,
    transport: Transport | None = None,
) -> Answer[Assumptions]:
    """The tables are fetched from SCB, unless `files` are given.

    A county gets its municipalities as regions.
    """
    imported = import_tables(
        files,
        hints,
        scb=[] if files else [code],
        area=code if files else "",
        language=language,
        progress=progress,
        transport=transport,
    )
    found, language = imported.value, imported.language
    history, of_county = found.history, list[Problem]()
    if is_county(history):
        try:
            history, of_county = divided(history, files, hints, progress, transport)
        except InputError as refused:
            refused.language = language
            raise
    history = _with_horizon(history, last_year)
    # The county's tables are read twice, and may give the same warning each time.
    problems = {str(problem): problem for problem in (*found.problems, *of_county)}.values()
    warnings = [problem for problem in problems if problem.severity == "warning"]
    warnings += _without_projection(history)
    estimated = estimate_loaded(Loaded(history, "", language, warnings), None, language)
    notes = [
        problem
        for problem in found.problems
        if problem.code == "import.total_noise" and problem.values["measure"] == _POPULATION
    ]
    notes += [problem for problem in of_county if problem.severity == "note"]
    return replace(
        estimated,
        summary=[*estimated.summary, *(problem.message(language) for problem in notes)],
        sheets=lambda: [*estimated.sheets(), *found.reports, *history_pages(history, language)],
    )


def _with_horizon(history: History, last_year: int | None) -> History:
    """The last year is a setting, so that estimating from the workbook gives the same years.

    Of SCB's projection, enough is carried for an estimate that reaches a good deal further.
    """
    settings = history.settings or Settings()
    population = history.measures.get("population")
    last_year = last_year or (population.years[-1] + YEARS if population else None)
    if last_year:
        history = replace(history, published=until(history.published, last_year + YEARS))
    return replace(history, settings=settings.with_last_year(last_year))


def _without_projection(history: History) -> list[Problem]:
    lacking = [measure for measure in _ASSUMED if measure not in history.published]
    measures = [Word(f"measure.{measure}") for measure in lacking]
    return [warning("service.no_projection", measures=measures)] if lacking else []
