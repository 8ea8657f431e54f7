"""A municipality's or county's first workbook, from its code: its history, and an estimate."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from scbproj.catalogue import Language, Word
from scbproj.commands.answer import Answer
from scbproj.commands.estimate_assumptions import estimate_loaded
from scbproj.commands.import_tables import import_tables
from scbproj.commands.loading import Loaded
from scbproj.commands.start_additions import Additions
from scbproj.commands.start_county import divided, is_county
from scbproj.estimation.settings import Settings
from scbproj.estimation.single_ages import until
from scbproj.features.regions.estimating.within_parent import check_total
from scbproj.formats.book import File
from scbproj.importing.hints import Hint, Hints
from scbproj.importing.service.downloads import link_to
from scbproj.importing.service.transport import Transport
from scbproj.importing.swedish_regions import code_of, region_names
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import runs
from scbproj.model.history import NATION, History
from scbproj.problems import InputError, Problem, Progress, error, note, warning
from scbproj.storage.history_workbook import carried_history_pages

YEARS = 15
_POPULATION = Word("measure.population")
_NOISE = "import.total_noise"
_TOLD = ("regional.sub_areas_filled", "regional.sexes_split", "start.left_out")
"""The notes that are printed too."""
_ASSUMED = ("fertility_rate", "death_rate")


@dataclass(frozen=True, eq=False, kw_only=True)
class Started(Answer[Assumptions]):
    boundaries: bytes | None = None
    """The sub-areas as GeoJSON, to be saved beside the workbook."""


def start(
    code: str,
    files: Sequence[File] = (),
    hints: Hints | None = None,
    *,
    last_year: int | None = None,
    language: Language | None = None,
    progress: Progress | None = None,
    transport: Transport | None = None,
) -> Started:
    """Make an area's first assumptions. The tables are fetched from SCB, unless `files` are given.

    Its regions are the sub-areas that `hints` choose, or else a county's municipalities.
    """
    hints, official = hints or Hints(), code_of(code) or ""
    additions = Additions(official, hints, bool(files), transport)
    is_local = official not in ("", NATION)
    of_whole = replace(hints, sub_areas=Hint())
    try:
        if additions.division and not is_local:
            raise InputError([error("start.no_division", found=code)])
        imported = import_tables(
            files,
            of_whole,
            scb=[] if files else [code],
            area=code if files else "",
            language=language,
            progress=progress,
            transport=transport,
            set_aside=additions.set_aside if is_local else lambda table: table,
        )
        found, language = imported.value, imported.language
        history, of_county = found.history, list[Problem]()
        if official and code_of(history.title or official) == official:
            history = replace(history, title=region_names()[official])
        if is_local:
            history = additions.added_to(history, progress)
        if is_county(history) and not history.sub_areas:
            history, of_county = divided(history, files, of_whole, progress, transport)
    except InputError as refused:
        if additions.has_set_aside and refused.problems[-1].code == "import.nothing":
            problem = error("start.no_whole", link=link_to("TAB638"))
            raise InputError([problem], language=refused.language) from None
        refused.language = refused.language or language
        raise
    history = _with_horizon(history, last_year)
    boundaries = additions.boundaries() if additions.division and history.sub_areas else None

    # The county's tables are read twice, and may give the same warning each time.
    problems = {str(p): p for p in (*found.problems, *of_county, *additions.problems)}.values()
    kept = [p for p in problems if p.severity == "warning" or p.code == "start.left_out"]
    loaded = Loaded(history, "", language, [*kept, *_without_projection(history)])
    estimated = estimate_loaded(
        loaded, None, language, partial(additions.housing, language=language)
    )
    of_total: list[Problem] = []
    if files and history.sub_areas and estimated.value.regions:  # a download may lack some areas
        with loaded.named_in_errors():
            of_total = check_total(estimated.value)
    noise = [p for p in found.problems if p.code == _NOISE and p.values["measure"] == _POPULATION]
    notes = [
        *noise[:1],
        *of_county,
        *_what_was_added(estimated.value, history, additions),
        *(p for _, held in estimated.problems for p in held if p.code in _TOLD),
        *(p for p in additions.problems if p.code == "start.boundaries_link"),
    ]
    return Started(
        value=estimated.value,
        language=language,
        problems=[*estimated.problems, ("", of_total)],
        summary=[*estimated.summary, *(p.message(language) for p in notes if p.severity == "note")],
        sheets=lambda: [
            *estimated.sheets(),
            *found.reports,
            *carried_history_pages(history, language),
        ],
        boundaries=boundaries,
    )


def _what_was_added(made: Assumptions, history: History, additions: Additions) -> Iterator[Problem]:
    if made.regions and history.sub_areas:
        yield note("start.divided", count=len(made.regions.codes))
    if made.regions and made.regions.graduated:
        yield note("regional.graduated")
    if made.housing and made.housing.rows:
        yield note("start.completed_filled", years=runs(row.year for row in made.housing.rows))
    elif additions.completed:
        yield note("start.completed_unused")
    if made.outside_forecasts:
        yield note("start.compared", names=list(made.outside_forecasts))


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
