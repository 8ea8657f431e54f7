"""A run's results, in short, on the console."""

from scbproj.catalogue import say
from scbproj.cli.console import Console
from scbproj.document.overview import overview_columns
from scbproj.document.page import Column
from scbproj.features.scenarios.alternatives import Alternatives
from scbproj.features.scenarios.scenario_report import regional_notes, scenario_label
from scbproj.model.indicators import total
from scbproj.model.results import Results

_SHOWN = ("year", "population", "births", "deaths", "net_migration", "net_moves", "change")


def print_results(results: Results, console: Console) -> None:
    if results.given.title:
        console.print(results.given.title)
    if results.scenario:
        console.say("cli.scenario", name=results.scenario)
    _print_overview(results, console)
    if intervals := results.intervals:
        limits = {name: values[-1, 0] for name, values in intervals.quantiles.items()}
        console.print()
        console.say("uncertainty.console", year=results.outcome.years[-1], **limits)
    if alternatives := results.alternatives:
        console.print()
        _print_scenarios(alternatives, console)
        for line in regional_notes(results, console.language):
            console.print(line)


def _print_overview(results: Results, console: Console) -> None:
    """The base year, the first and last projected years, and the round years between them."""
    years = results.outcome.population_years
    step = 5 if len(years) <= 31 else 10 if len(years) <= 101 else 50
    rows = [i for i, year in enumerate(years) if i in (0, 1, len(years) - 1) or year % step == 0]
    console.table(
        Column(column.header, [column.values[row] for row in rows], column.style)
        for name, column in overview_columns(results.outcome, console.language).items()
        if name in _SHOWN
    )


def _print_scenarios(found: Alternatives, console: Console) -> None:
    """Each one's last population, and its difference from the main projection's."""
    language, persons = console.language, total(found.outcome.population[-1]).round()
    names = [scenario_label(name, language) for name in found.names]
    heading = say("scenarios.population_in", language, year=found.outcome.years[-1])
    console.table(
        [
            Column(say("term.scenario", language), names, "text"),
            Column(heading, persons),
            Column(say("term.difference", language), [None, *persons[1:] - persons[0]], "signed"),
        ]
    )
