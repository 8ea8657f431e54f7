"""`scbproj check`: list a workbook's problems."""

import argparse
from pathlib import Path

from scbproj.cli.console import Console
from scbproj.cli.projecting import project_file


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, metavar="IN", help="a workbook of assumptions")


def main(arguments: argparse.Namespace, console: Console) -> None:
    project_file(arguments.input, console)
    console.say("cli.sound", file=arguments.input.name)
