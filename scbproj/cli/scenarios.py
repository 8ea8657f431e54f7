"""The scenarios of a run, on the console."""

from scbproj.analysis.results import Results
from scbproj.analysis.scenarios.alternatives import Alternatives
from scbproj.catalogue import say
from scbproj.cli.console import Console
from scbproj.model.indicators import total
from scbproj.tables.scenarios import scenario_label


def print_scenarios(results: Results, console: Console) -> None:
    """Each one's last population, and its difference from the main projection's."""
    found, language = results.option(Alternatives), console.language
    if found is None:
        return
    persons = total(found.outcome.population[-1])
    heading = say("scenarios.population_in", language, year=found.outcome.years[-1])
    rows = [[say("term.scenario", language), heading, say("term.difference", language)]]
    for name, count in zip(found.names, persons, strict=True):
        shown = say("cli.count", language, count=round(count))
        difference = say("comparison.persons", language, count=count - persons[0]) if name else ""
        rows.append([scenario_label(name, language), shown, difference])
    console.print()
    console.table(rows)
