"""From assumptions to results, and from results to what is handed over."""

from functools import partial
from pathlib import Path
from typing import IO

from scbproj.catalogue import Language
from scbproj.commands.answer import Answer
from scbproj.commands.loading import load_assumptions
from scbproj.features.compute import compute
from scbproj.features.maps.joining import with_boundaries
from scbproj.features.uncertainty.prediction_intervals import with_simulations
from scbproj.formats.book import File
from scbproj.formats.geojson import Features
from scbproj.model.assumptions import Assumptions
from scbproj.model.results import Results
from scbproj.problems import Progress
from scbproj.report.result_tables import tidy_tables
from scbproj.report.short_results import short_results
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.results_workbook import result_sheets


def run(
    given: File | Assumptions,
    *,
    last_year: int | None = None,
    scenario: str | None = None,
    region: str | None = None,
    simulations: int | None = None,
    seed: int | None = None,
    boundaries: Features | None = None,
    language: Language | None = None,
    progress: Progress | None = None,
) -> Answer[Results]:
    loaded = load_assumptions(given, last_year)
    with loaded.named_in_errors():
        results = compute(loaded.value, scenario, region)
        if boundaries:
            results = with_boundaries(results, boundaries)
        if simulations is not None:
            results = with_simulations(results, simulations, seed, progress)
    language = language or loaded.language
    return Answer(
        value=results,
        language=language,
        problems=[(loaded.file, [*loaded.problems, *results.problems])],
        summary=short_results(results, language),
        sheets=partial(result_sheets, results, language),
        tables=partial(tidy_tables, results),
    )


def write_report(results: Results, language: Language, target: Path | IO[bytes]) -> None:
    """The report, as a Word document."""
    from scbproj.formats.word import draw_document
    from scbproj.report.chapters import build_report

    draw_document(target, build_report(results, language))


def write_handout(results: Results, language: Language, target: Path | IO[bytes]) -> None:
    """The workbook to send on, with no assumptions."""
    from scbproj.report.handout import handout_sheets

    write_pages(target, handout_sheets(results, language), language)


def write_formulas(results: Results, language: Language, target: Path | IO[bytes]) -> None:
    """The workbook that calculates by itself, for the whole area and the chosen scenario."""
    from scbproj.storage.formula_workbook import formula_workbook

    write_pages(target, formula_workbook(results, language), language)


def map_files(results: Results) -> dict[str, bytes]:
    """The GeoJSON file that goes with the CSV files, by its name, if the run has boundaries."""
    from scbproj.features.maps.map_figures import geojson_file

    return {"map.geojson": geojson_file(results)} if results.boundaries else {}


def px_files(results: Results, language: Language) -> dict[str, bytes]:
    """The main tables as PC-Axis, by their files' names."""
    from scbproj.formats.px_files import px_bytes
    from scbproj.report.published_cubes import cubes

    tables = cubes(results, language)
    return {f"{name}.px": px_bytes(name, cube, language) for name, cube in tables.items()}
