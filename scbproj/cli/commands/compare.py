"""`scbproj compare`: how and why two projections differ."""

import argparse
from collections.abc import Mapping
from pathlib import Path

from scbproj.cli.arguments import add_output
from scbproj.cli.console import Console
from scbproj.cli.projecting import about, project_file
from scbproj.document.page import Column, shown
from scbproj.evaluation.comparison import (
    Comparison,
    compare,
    last_by_region,
    last_parts,
    last_totals,
)
from scbproj.evaluation.comparison_report import introduction, pages, part_label
from scbproj.features.compute import compute
from scbproj.formats.output import Outputs
from scbproj.model.results import Results
from scbproj.problems import InputError

_MOST_REGIONS = 10


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("a", type=Path, metavar="A", help="a workbook of assumptions or results")
    parser.add_argument("b", type=Path, metavar="B", help="another, or the same one again")
    for side in "ab":
        parser.add_argument(
            f"--scenario-{side}", metavar="NAME", help=f"take this scenario of {side.upper()}"
        )
    add_output(parser, "also write the comparison, with charts, to this workbook")


def main(arguments: argparse.Namespace, console: Console) -> None:
    sides = [(arguments.a, arguments.scenario_a), (arguments.b, arguments.scenario_b)]
    with Outputs(inputs=[arguments.a, arguments.b], force=arguments.force) as outputs:
        path = outputs.workbook(arguments.output) if arguments.output else None
        compared = compare(*_project(sides, console))
        if path:
            from scbproj.storage.all_sheets import write_pages

            write_pages(path, pages(compared, console.language), console.language)
    _summarise(compared, console)
    console.wrote(outputs.written)


def _project(sides: list[tuple[Path, str | None]], console: Console) -> list[Results]:
    """Both workbooks' results. A refused A does not hide what is wrong with B."""
    (a, _), (b, _) = sides
    if a == b:
        both = project_file(a, console)
        with about(a):
            return [both if name is None else compute(both.given, name) for _, name in sides]
    results, refusals = [], []
    for path, scenario in sides:
        try:
            results.append(project_file(path, console, scenario=scenario))
        except InputError as refused:
            refusals.append(refused)
    if len(refusals) == 2:
        console.refusal(refusals[0])
    if refusals:
        raise refusals[-1]
    return results


def _summarise(compared: Comparison, console: Console) -> None:
    language = console.language
    for line in introduction(compared, language):
        console.print(line)
    if not compared.years:
        return
    a, b = last_totals(compared)
    console.print()
    year, difference = compared.years[-1], shown(round(b) - round(a), "signed", language)
    console.say("comparison.headline", year=year, a=a, b=b, difference=difference)
    _print_persons({part_label(n, language): p for n, p in last_parts(compared).items()}, console)
    changes = {label: round(b) - round(a) for label, (a, b) in last_by_region(compared).items()}
    if regions := [region for region in changes.items() if region[1]]:
        console.say("comparison.largest")
        regions.sort(key=lambda region: -abs(region[1]))
        _print_persons(dict(regions[:_MOST_REGIONS]), console)


def _print_persons(persons: Mapping[str, float], console: Console) -> None:
    console.table([Column("", [*persons], "text"), Column("", [*persons.values()], "signed")])
