"""From assumptions to results."""

from functools import partial

from scbproj.catalogue import Language
from scbproj.commands.answer import Answer
from scbproj.commands.loading import load_assumptions
from scbproj.features.compute import compute
from scbproj.features.uncertainty.prediction_intervals import with_simulations
from scbproj.formats.book import File
from scbproj.model.assumptions import Assumptions
from scbproj.model.results import Results
from scbproj.problems import Progress
from scbproj.report.result_tables import tidy_tables
from scbproj.report.short_results import short_results
from scbproj.storage.results_workbook import result_sheets


def run(
    given: File | Assumptions,
    *,
    last_year: int | None = None,
    scenario: str | None = None,
    region: str | None = None,
    simulations: int | None = None,
    seed: int | None = None,
    language: Language | None = None,
    progress: Progress | None = None,
) -> Answer[Results]:
    loaded = load_assumptions(given, last_year)
    with loaded.named_in_errors():
        results = compute(loaded.value, scenario, region)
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
