"""`scbproj compare`: how and why two projections differ."""

import argparse
from pathlib import Path

from scbproj.cli.arguments import add_output
from scbproj.cli.console import Console
from scbproj.commands.compare_runs import compare
from scbproj.formats.output import Outputs


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("a", type=Path, metavar="A", help="a workbook of assumptions or results")
    parser.add_argument("b", type=Path, metavar="B", help="another, or the same one again")
    for side in "ab":
        parser.add_argument(
            f"--scenario-{side}", metavar="NAME", help=f"take this scenario of {side.upper()}"
        )
    add_output(parser, "also write the comparison, with charts, to this workbook")


def main(arguments: argparse.Namespace, console: Console) -> None:
    with Outputs(inputs=[arguments.a, arguments.b], force=arguments.force) as outputs:
        output = arguments.output and outputs.workbook(arguments.output)
        answer = compare(
            arguments.a,
            arguments.b,
            scenario_a=arguments.scenario_a,
            scenario_b=arguments.scenario_b,
            language=console.chosen,
        )
        console.warnings(answer)
        if output:
            answer.write_workbook(output)
    console.summary(answer, outputs.written)
