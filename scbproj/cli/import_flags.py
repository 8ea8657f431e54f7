"""The flags that tell `import` and `start` what a table does not say."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import get_args

from scbproj.cli.arguments import year
from scbproj.commands.import_tables import file_names
from scbproj.importing.hints import (
    COLUMN_KINDS,
    HEADING_KINDS,
    HintName,
    Hints,
    hints_from,
    read_answer,
)
from scbproj.model.history import MEASURES


def add_hints(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "where a table does not say it",
        "NAME is a file, a sheet or a column of values, and * in it is any text. Without it, the "
        "flag is for every table that does not say. Each flag may be repeated.",
    )

    def add(hint: HintName, form: str, help: str) -> None:
        flag = "--" + hint.replace("_", "-")
        parse = _parser(hint, form)
        group.add_argument(flag, type=parse, action="append", default=[], metavar=form, help=help)

    add("measure", "[NAME=]MEASURE", "what it holds: " + ", ".join(MEASURES))
    add("age_basis", "[NAME=]BASIS", "how age is counted: year-end or event")
    add("region", "[NAME=]CODE", "the region that it is about; 00 is the country")
    add("year", "[NAME=]YEAR", "the year that it is about")
    add("scale", "[NAME=]FACTOR", "1000 for thousands, 0.001 for rates per thousand")
    add("reference_date", "[NAME=]MM-DD", "the day of a population count, such as 01-01")
    add("header_row", "[NAME=]ROW", "the number of the header's last row")
    add("column", "COLUMN=KIND", "what a column holds: " + ", ".join(COLUMN_KINDS))
    add(
        "heading",
        "HEADING[=KIND:LABEL,...]",
        "what columns of values hold, as in D=measure:births,sex:men; the kinds are "
        + ", ".join(HEADING_KINDS)
        + ", and {KIND} in the heading stands for the label, as in m{age}=sex:men",
    )
    add("label", "OLD=NEW", "read a label as another, as in Senioren=65+")
    add("only", "VARIABLE=LABEL", "keep this label, as in region=2480; VARIABLE=* sums all labels")
    add("repeats", "[NAME=]add", "add together rows or columns that have the same labels")
    add("totals", "[NAME=]ignore", "use the parts, though they do not sum to the table's totals")
    add("encoding", "[NAME=]ENCODING", "how a text file is encoded, such as cp850")
    add("sub_areas", "deso|regso", "which of SCB's two divisions of a municipality to take")
    parser.add_argument("--first-year", type=year, metavar="YEAR", help="leave out earlier years")


def _parser(hint: HintName, form: str) -> Callable[[str], tuple[str, str]]:
    def parse(text: str) -> tuple[str, str]:
        if hint == "heading" and "=" not in text and "{" in text:
            return text, ""
        name, _, answer = text.partition("=") if hint == "only" else text.rpartition("=")
        needs_name = "=" in form and not form.startswith("[")
        if (needs_name and not (name and answer)) or (name and "=" not in form):
            raise argparse.ArgumentTypeError(f"write it as {form}: {text}")
        try:
            read_answer(hint, answer)
        except ValueError as wrong:
            raise argparse.ArgumentTypeError(str(wrong)) from None
        return name, answer

    return parse


def hints_of(arguments: argparse.Namespace) -> Hints:
    """A file may be named by the path that it was given with."""
    names = {str(path): name for path, name in file_names(arguments.files).items()}
    answers = [
        (hint, names.get(str(Path(name)), name), answer)
        for hint in get_args(HintName)
        for name, answer in getattr(arguments, hint)
    ]
    return hints_from(answers, arguments.first_year or 0)
