"""The scenarios of a run, on the console."""

from scbproj.analysis.results import Results
from scbproj.analysis.scenarios.alternatives import Alternatives
from scbproj.catalogue import Language, say
from scbproj.cli.console import Console
from scbproj.model.indicators import total
from scbproj.tables.scenarios import regional_notes, scenario_label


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
        difference = signed(round(count) - round(persons[0]), language) if name else ""
        rows.append([scenario_label(name, language), shown, difference])
    console.print()
    console.table(rows)
    for line in regional_notes(results, language):
        console.print(line)


def signed(persons: float, language: Language) -> str:
    """Whole persons, with a sign unless they are 0."""
    return say("comparison.persons", language, count=round(persons)) if round(persons) else "0"
