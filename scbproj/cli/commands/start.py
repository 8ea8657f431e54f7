"""`scbproj start`: make a municipality's first workbook from its code."""

import argparse
from dataclasses import replace
from pathlib import Path

from scbproj.catalogue import Word
from scbproj.cli.arguments import add_output, year
from scbproj.cli.console import Console
from scbproj.cli.estimating import write_estimate
from scbproj.cli.gathering import add_hints, gathered, imported
from scbproj.estimation.settings import Settings
from scbproj.estimation.single_ages import until
from scbproj.formats.output import Outputs
from scbproj.model.history import History
from scbproj.problems import Problem, warning
from scbproj.storage.history_workbook import history_pages

YEARS = 15
_POPULATION = Word("measure.population")
_ASSUMED = ("fertility_rate", "death_rate")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("code", metavar="CODE", help="the municipality's code or name, such as 2480 or Umeå")
    add("files", type=Path, nargs="*", metavar="FILE", help="tables to use, in place of fetching")
    add_output(parser, "the workbook to write", required=True)
    add("--last-year", type=year, metavar="YEAR", help=f"default: {YEARS} years ahead")
    add_hints(parser)


def main(arguments: argparse.Namespace, console: Console) -> None:
    code = arguments.code.strip()
    if not code or Path(code).is_file():
        arguments.wrong_call("give the municipality's code first, and then any files")
    with Outputs(arguments.files, arguments.force) as outputs:
        output = outputs.workbook(arguments.output)
        gathering = gathered(arguments, [] if arguments.files else [code], console)
        found = imported(gathering, console.language, code if arguments.files else "")
        history = _with_horizon(found.history, arguments.last_year)
        warnings = [problem for problem in found.problems if problem.severity == "warning"]
        warnings += _not_customary(history)
        carried = [*found.reports, *history_pages(history, console.language)]
        write_estimate(output, history, console, problems=warnings, more=carried)
    for problem in found.problems:
        if problem.code == "import.total_noise" and problem.values["measure"] == _POPULATION:
            console.print(problem.message(console.language))
    console.wrote(outputs.written)
    console.say("service.next", path=str(arguments.output))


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


def _not_customary(history: History) -> list[Problem]:
    lacking = [measure for measure in _ASSUMED if measure not in history.published]
    measures = [Word(f"measure.{measure}") for measure in lacking]
    return [warning("service.not_customary", measures=measures)] if lacking else []
