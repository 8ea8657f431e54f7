"""From a history to a workbook of assumptions."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial

from scbproj.catalogue import Language, say
from scbproj.commands.answer import Answer
from scbproj.commands.loading import Loaded, load_assumptions, load_history, load_if_history
from scbproj.commands.roll_over_round import new_round
from scbproj.document.page import Column, Table
from scbproj.estimation.estimate import Estimate, with_warnings
from scbproj.estimation.settings import Settings
from scbproj.estimation.sheets.estimate_report import short_levels
from scbproj.evaluation.own_work import own_columns, own_formulas, own_sheets
from scbproj.evaluation.rollover import carry_over
from scbproj.features.compute import compute
from scbproj.features.housing.housing_plan import Housing
from scbproj.features.regions.estimating import area_and_regions
from scbproj.features.regions.estimating.within_parent import check_total, estimate_within_parent
from scbproj.formats.book import File
from scbproj.importing.swedish_regions import name_of
from scbproj.model.assumptions import Assumptions
from scbproj.model.history import History
from scbproj.model.indicators import total
from scbproj.problems import InputError, Problem, warning
from scbproj.storage.assumptions_workbook import assumption_sheets
from scbproj.storage.estimate_workbook import estimate_sheets
from scbproj.storage.history_workbook import carried_history_pages


def estimate(
    history: File | History, *, last_year: int | None = None, language: Language | None = None
) -> Answer[Assumptions]:
    """`last_year` overrules the history's setting.

    A workbook that holds assumptions too, as one from `start` does, keeps its optional sheets and
    its history, and the new workbook lists the edits that the estimate replaces.
    """
    loaded = load_history(history)
    loaded = replace(loaded, value=_with_lone_projection(loaded.value))
    language = language or loaded.language
    if isinstance(history, History) or not loaded.has_assumptions:
        return estimate_loaded(loaded, last_year, language)
    old, made = load_assumptions(history).value, _estimated(loaded, last_year)
    answer = new_round(carry_over(old, made), loaded.problems, loaded.file, loaded.file, language)
    kept = replace(loaded.value, settings=_settings(loaded.value, last_year))
    return replace(
        answer, sheets=lambda: [*answer.sheets(), *carried_history_pages(kept, language)]
    )


def estimate_loaded(
    history: Loaded[History],
    last_year: int | None,
    language: Language,
    housing: Callable[[Assumptions], Housing | None] = lambda _: None,
) -> Answer[Assumptions]:
    """`housing` gives the dwellings that are known beside the history."""
    made = _estimated(history, last_year)
    made = replace(made, assumptions=replace(made.assumptions, housing=housing(made.assumptions)))
    problems = [*history.problems, *made.problems]
    return Answer(
        value=made.assumptions,
        language=language,
        problems=[(history.file, problems)],
        summary=short_levels(made, language),
        sheets=partial(estimate_sheets, made, problems, history.file, language),
    )


def _with_lone_projection(history: History) -> History:
    """A projection that was imported with no observed counts is followed from its own start."""
    population = history.published.get("population")
    if history.measures or population is None:
        return history
    name = name_of(population.regions[0]) if len(population.regions) == 1 else None
    title = history.title or name or ""
    return replace(history, measures=history.published, published={}, title=title, modelled=True)


def _settings(history: History, last_year: int | None) -> Settings:
    return (history.settings or Settings()).with_last_year(last_year)


def _estimated(history: Loaded[History], last_year: int | None) -> Estimate:
    """The warnings of an import made in the same call are repeated with the estimate's own."""
    settings = _settings(history.value, last_year)
    with history.named_in_errors():
        made = area_and_regions.estimate(history.value, settings, date.today().year)
    imported = [problem for problem in history.problems if problem.code.startswith("import.")]
    return replace(made, assumptions=with_warnings(made.assumptions, imported))


def estimate_regions(
    history: File | History,
    parent: File | Assumptions,
    *,
    last_year: int | None = None,
    language: Language | None = None,
) -> Answer[Assumptions]:
    """Keep the parent area's assumptions, and estimate only how its regions differ.

    A history in the parent's workbook is kept too. Own sheets, columns and formulas are named.
    """
    loaded = load_history(history)
    kept = load_assumptions(parent, last_year).value
    with loaded.named_in_errors():
        assumptions, found = estimate_within_parent(loaded.value, kept)
        found += check_total(assumptions)
    language = language or loaded.language
    can_build = kept.movers_in is not None or kept.net_migrants is not None
    offered = ["housing", "regions"] if can_build else ["regions"]
    notes = [problem.message(language) for problem in found if problem.severity == "note"]
    own_history = None if isinstance(parent, Assumptions) else load_if_history(parent)
    return Answer(
        value=assumptions,
        language=language,
        problems=[
            (loaded.file, [*loaded.problems, *found]),
            ("", own_sheets(kept) + own_columns(kept) + own_formulas(kept)),
            ("", _to_mend(assumptions)),
        ],
        summary=[*notes, _regions_at_start(assumptions, language)],
        sheets=lambda: [
            *assumption_sheets(assumptions, language, offered),
            *(carried_history_pages(own_history.value, language) if own_history else ()),
        ],
    )


def _to_mend(assumptions: Assumptions) -> list[Problem]:
    """Warnings of what keeps the new workbook from running, such as a plan for other areas."""
    try:
        compute(assumptions)
    except InputError as refused:
        found = [replace(problem, severity="warning") for problem in refused.problems]
        return [*found, warning("rollover.must_mend")]
    return []


def _regions_at_start(assumptions: Assumptions, language: Language) -> Table:
    regions = assumptions.regions
    assert regions is not None
    heading = say("scenarios.population_in", language, year=assumptions.first_year - 1)
    names = Column(say("term.region", language), regions.labels, "text")
    return Table([names, Column(heading, total(regions.start))])
