"""The flags that tell `import` and `start` what a table does not say."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from scbproj.cli.arguments import year
from scbproj.commands.import_tables import file_names
from scbproj.formats.numbers import NumberReader
from scbproj.importing.hints import Hint, Hints
from scbproj.model.history import MEASURES, AgeBasis

Value = TypeVar("Value")

_AGE_BASES: dict[str, AgeBasis] = {"year-end": "year_end", "event": "event"}


def add_hints(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "where a table does not say it",
        "NAME is a file, a sheet or a column of values. Without it, the flag is for every table "
        "that does not say. Each flag may be repeated.",
    )

    def add(flag: str, name: str, parse: Callable[[str], object], help: str) -> None:
        group.add_argument(
            flag, type=_named(parse), action="append", default=[], metavar=name, help=help
        )

    add("--measure", "[NAME=]MEASURE", _measure, "what it holds: " + ", ".join(MEASURES))
    add("--age-basis", "[NAME=]BASIS", _age_basis, "how age is counted: year-end or event")
    add("--region", "[NAME=]CODE", str, "the region that it is about; 00 is the country")
    add("--year", "[NAME=]YEAR", year, "the year that it is about")
    add("--scale", "[NAME=]FACTOR", _factor, "1000 for thousands, 0.001 for rates per thousand")
    parser.add_argument(
        "--only",
        type=_choice,
        action="append",
        default=[],
        metavar="VARIABLE=LABEL",
        help="keep this label, as in region=2480; may be repeated; VARIABLE=* sums all labels",
    )
    parser.add_argument("--first-year", type=year, metavar="YEAR", help="leave out earlier years")


def _named(parse: Callable[[str], Value]) -> Callable[[str], tuple[str, Value]]:
    def read(text: str) -> tuple[str, Value]:
        name, _, value = text.rpartition("=")
        return name, parse(value.strip())

    return read


def _measure(text: str) -> str:
    if (name := text.replace("-", "_")) not in MEASURES:
        raise argparse.ArgumentTypeError(f"not one of {', '.join(MEASURES)}: {text}")
    return name


def _age_basis(text: str) -> AgeBasis:
    if (name := text.replace("_", "-")) not in _AGE_BASES:
        raise argparse.ArgumentTypeError(f"not year-end or event: {text}")
    return _AGE_BASES[name]


def _factor(text: str) -> float:
    factor = NumberReader([]).read(text)
    if not isinstance(factor, float) or factor <= 0:
        raise argparse.ArgumentTypeError(f"not a plain number above 0: {text}")
    return factor


def _choice(text: str) -> tuple[str, str]:
    name, _, label = text.partition("=")
    if not (name and label):
        raise argparse.ArgumentTypeError(f"write it as VARIABLE=LABEL: {text}")
    return name, label


def hints_of(arguments: argparse.Namespace) -> Hints:
    """A file may be named by the path that it was given with."""
    names = {str(path): name for path, name in file_names(arguments.files).items()}

    def hint(given: Sequence[tuple[str, Value]]) -> Hint[Value]:
        return Hint({names.get(str(Path(name)), name): value for name, value in given})

    only: dict[str, list[str]] = {}
    for name, label in arguments.only:
        only.setdefault(name, []).append(label)
    return Hints(
        measure=hint(arguments.measure),
        age_basis=hint(arguments.age_basis),
        region=hint(arguments.region),
        year=hint(arguments.year),
        scale=hint(arguments.scale),
        only=Hint(only),
        first_year=arguments.first_year or 0,
    )
