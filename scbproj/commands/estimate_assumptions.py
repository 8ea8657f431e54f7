"""From a history to a workbook of assumptions."""

from functools import partial

from scbproj.catalogue import Language
from scbproj.commands.answer import Answer
from scbproj.commands.loading import Loaded, load_assumptions, load_history
from scbproj.estimation.settings import Settings
from scbproj.estimation.sheets.estimate_report import short_levels
from scbproj.features.regions.estimating import area_and_regions
from scbproj.features.regions.estimating.within_parent import estimate_within_parent
from scbproj.formats.book import File
from scbproj.model.assumptions import Assumptions
from scbproj.model.history import History
from scbproj.storage.assumptions_workbook import assumption_sheets
from scbproj.storage.estimate_workbook import estimate_sheets


def estimate(
    history: File | History, *, last_year: int | None = None, language: Language | None = None
) -> Answer[Assumptions]:
    """`last_year` overrules the history's setting."""
    loaded = load_history(history)
    return estimate_loaded(loaded, last_year, language or loaded.language)


def estimate_loaded(
    history: Loaded[History], last_year: int | None, language: Language
) -> Answer[Assumptions]:
    settings = (history.value.settings or Settings()).with_last_year(last_year)
    with history.named_in_errors():
        made = area_and_regions.estimate(history.value, settings)
    problems = [*history.problems, *made.problems]
    return Answer(
        value=made.assumptions,
        language=language,
        problems=[(history.file, problems)],
        summary=short_levels(made, language),
        sheets=partial(estimate_sheets, made, problems, history.file, language),
    )


def estimate_regions(
    history: File | History,
    parent: File | Assumptions,
    *,
    last_year: int | None = None,
    language: Language | None = None,
) -> Answer[Assumptions]:
    """Keep the parent area's assumptions, and estimate only how its regions differ."""
    loaded = load_history(history)
    kept = load_assumptions(parent, last_year).value
    with loaded.named_in_errors():
        assumptions, found = estimate_within_parent(loaded.value, kept)
    language = language or loaded.language
    offered = ["regions"] if kept.movers_in is None else ["housing", "regions"]
    return Answer(
        value=assumptions,
        language=language,
        problems=[(loaded.file, [*loaded.problems, *found])],
        summary=[problem.message(language) for problem in found if problem.severity == "note"],
        sheets=partial(assumption_sheets, assumptions, language, offered),
    )
