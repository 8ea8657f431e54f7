"""From a regional history and a whole area's assumptions to one workbook with both."""

from collections.abc import Sequence
from pathlib import Path

from scbproj.cli.console import Console
from scbproj.cli.projecting import about
from scbproj.methods.regional.whole import within_whole
from scbproj.model.assumptions import Assumptions
from scbproj.model.history import History
from scbproj.problems import Problem
from scbproj.workbook.inputs import assumption_sheets
from scbproj.workbook.options import housing, regions
from scbproj.workbook.options.features import Feature
from scbproj.workbook.writing import write_pages


def write_regions(
    path: Path,
    history: History,
    whole: Assumptions,
    console: Console,
    file: str,
    problems: Sequence[Problem],
) -> None:
    """`file` names the history, and `problems` were found in it."""
    with about(Path(file)):
        assumptions, found = within_whole(history, whole)
    console.problems(file, [*problems, *found])
    for problem in found:
        if problem.severity == "note":
            console.print(problem.message(console.language))
    offered: list[Feature] = [regions] if whole.movers_in is None else [housing, regions]
    write_pages(path, assumption_sheets(assumptions, console.language, offered), console.language)
