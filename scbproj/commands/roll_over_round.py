"""Next year's workbook: a new estimate, with what the analyst added to the last one."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from scbproj.catalogue import Language, say
from scbproj.commands.answer import Answer
from scbproj.commands.loading import load_assumptions, load_history
from scbproj.document.page import Table
from scbproj.estimation.estimate import Estimate
from scbproj.estimation.sheets.estimate_report import short_levels
from scbproj.evaluation import rollover
from scbproj.evaluation.own_work import own_columns, own_formulas
from scbproj.evaluation.rollover_report import replaced_edits, rollover_page
from scbproj.features.compute import compute
from scbproj.features.housing.housing_plan import Building
from scbproj.features.regions.estimating.within_parent import check_total
from scbproj.formats.book import File
from scbproj.model.assumptions import Assumptions
from scbproj.model.history import History
from scbproj.problems import InputError, Problem, error, in_file
from scbproj.storage.estimate_workbook import estimate_sheets


def roll_over(
    old: File | Assumptions,
    history: File | History,
    regions: File | History | None = None,
    *,
    last_year: int | None = None,
    language: Language | None = None,
) -> Answer[Assumptions]:
    """`regions` is the regions' history, where that is not the parent area's."""
    last, observed = load_assumptions(old), load_history(history)
    problems, regional, regional_file = list(observed.problems), None, ""
    if regions is not None:
        loaded = load_history(regions)
        regional, regional_file = loaded.value, loaded.file
        problems += in_file(loaded.problems, loaded.file)
    with last.named_in_errors():
        results = compute(last.value)
    completed = _completed_in(history) if observed.has_assumptions and last.value.housing else []
    with observed.named_in_errors():
        _refuse_single_year(observed.value)
        rolled = rollover.roll_over(
            results,
            observed.value,
            last_year,
            regional,
            regional_file,
            date.today().year,
            completed,
        )
    if regions is not None:
        with loaded.named_in_errors():
            check_total(rolled.new.assumptions)  # the round's own run warns of a smaller gap
    return new_round(rolled, problems, last.file, observed.file, language or last.language)


def _completed_in(history: File | History) -> list[Building]:
    """The dwellings completed, by the housing plan of a workbook that `start` made."""
    assert not isinstance(history, History)
    try:
        made = load_assumptions(history).value
    except InputError:  # only its history need be in order
        return []
    rows = made.housing.rows if made.housing else ()
    return [row for row in rows if row.year < made.first_year and row.share is None]


def _refuse_single_year(history: History) -> None:
    """The new year's tables alone give no year with a population at both its ends."""
    population = history.measures.get("population")
    if population and len(population.years) == 1 and {"births", "deaths"} & history.measures.keys():
        raise InputError([error("own_work.one_year", year=population.years[0])])


def new_round(
    rolled: rollover.Rollover,
    history_problems: Sequence[Problem],
    old_file: str,
    history_file: str,
    language: Language,
) -> Answer[Assumptions]:
    problems = [*history_problems, *rolled.new.problems]
    left = own_columns(rolled.old) + own_formulas(rolled.old)
    rolled = replace(rolled, problems=(*rolled.problems, *left))
    edits = replaced_edits(rolled, language)
    replaced = [
        say("rollover.replaced", language, sheet=sheet, count=count)
        for sheet, count in Counter(edit.sheet for edit in edits).items()
    ]
    added = [p.message(language) for p in rolled.problems if p.code == "start.completed_added"]
    return Answer(
        value=rolled.new.assumptions,
        language=language,
        problems=[(history_file, problems), ("", rolled.problems)],
        summary=[*_overview(rolled.new, language), *replaced, *added],
        sheets=lambda: [
            rollover_page(rolled, edits, old_file, language),
            *estimate_sheets(rolled.new, problems, history_file, language),
        ],
    )


def _overview(new: Estimate, language: Language) -> list[str | Table]:
    """The estimated levels, and the population as the workbook projects it, not the estimate."""
    levels = {name: level for name, level in new.levels.items() if name != "population"}
    lines = short_levels(replace(new, levels=levels), language)
    try:
        results = compute(new.assumptions)
    except InputError:  # the warnings say what must be mended
        return lines
    persons, year = results.outcome.population[-1].sum(), results.outcome.years[-1]
    lines = [*lines, say("own_work.forecast", language, persons=persons, year=year)]
    if results.scenario:
        lines.append(say("own_work.scenario_chosen", language, scenario=results.scenario))
    return lines
