"""A run's results in a few lines."""

from scbproj.catalogue import Language, say
from scbproj.document.overview import overview_columns
from scbproj.document.page import Column, Table
from scbproj.features.scenarios.alternatives import Alternatives
from scbproj.features.scenarios.scenario_report import regional_notes, scenario_label
from scbproj.model.indicators import total
from scbproj.model.results import Results

_SHOWN = ("year", "population", "births", "deaths", "net_migration", "net_moves", "change")
_OF_LEVELS = ("levels.is_held", "levels.overrides_plan")


def short_results(results: Results, language: Language) -> list[str | Table]:
    lines: list[str | Table] = [results.given.title] if results.given.title else []
    if results.scenario:
        lines.append(say("cli.scenario", language, name=results.scenario))
    lines.append(_overview(results, language))
    said = [one for one in results.problems if one.code in _OF_LEVELS]
    lines += ["", *(problem.message(language) for problem in said)] if said else []
    if results.intervals:
        limits = {name: values[-1, 0] for name, values in results.intervals.quantiles.items()}
        lines += ["", say("uncertainty.console", language, year=results.given.last_year, **limits)]
    if results.alternatives:
        lines += [
            "",
            _scenarios(results.alternatives, language),
            *regional_notes(results, language),
        ]
    return lines


def _overview(results: Results, language: Language) -> Table:
    """The base year, the first and last projected years, and the round years between them."""
    years = results.outcome.population_years
    step = 5 if len(years) <= 31 else 10 if len(years) <= 101 else 50
    rows = [i for i, year in enumerate(years) if i in (0, 1, len(years) - 1) or year % step == 0]
    return Table(
        [
            Column(column.header, [column.values[row] for row in rows], column.style)
            for name, column in overview_columns(results.outcome, language).items()
            if name in _SHOWN
        ]
    )


def _scenarios(found: Alternatives, language: Language) -> Table:
    """Each one's last population, and its difference from the main projection's."""
    persons = total(found.outcome.population[-1]).round()
    names = [scenario_label(name, language) for name in found.names]
    heading = say("scenarios.population_in", language, year=found.outcome.years[-1])
    return Table(
        [
            Column(say("term.scenario", language), names, "text"),
            Column(heading, persons),
            Column(say("term.difference", language), [None, *persons[1:] - persons[0]], "signed"),
        ]
    )
