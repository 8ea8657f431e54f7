"""Arguments that several commands share."""

import argparse
from collections.abc import Callable
from pathlib import Path


def workbook_path(text: str) -> Path:
    """The path of a workbook to write."""
    if Path(text).suffix.lower() != ".xlsx":
        raise argparse.ArgumentTypeError(f"the name must end in .xlsx: {text}")
    return Path(text)


def whole_number(allowed: range) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isascii() and text.isdigit() and int(text) in allowed):
            limits = f"from {allowed[0]} to {allowed[-1]}"
            raise argparse.ArgumentTypeError(f"not a whole number {limits}: {text}")
        return int(text)

    return parse


year = whole_number(range(1000, 3000))


def add_output(parser: argparse.ArgumentParser, help: str, *, required: bool = False) -> None:
    """`-o OUT.xlsx` and `--force`."""
    parser.add_argument(
        "-o", "--output", type=workbook_path, metavar="OUT.xlsx", help=help, required=required
    )
    add_force(parser)


def add_force(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--force", action="store_true", help="replace outputs that exist")
