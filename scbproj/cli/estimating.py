"""From a history to a workbook of assumptions, as every command that estimates does it."""

from collections.abc import Sequence
from pathlib import Path

from scbproj.cli.console import Console
from scbproj.cli.projecting import about
from scbproj.document.page import Column, Page, shown
from scbproj.estimation.estimate import Estimate
from scbproj.estimation.settings import Settings
from scbproj.estimation.sheets.estimate_report import STYLES, label
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.features.regions.estimating.within_parent import within_whole
from scbproj.formats.book import open_book
from scbproj.model.assumptions import Assumptions
from scbproj.model.history import History
from scbproj.problems import Problem
from scbproj.storage.all_sheets import source_of, write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets
from scbproj.storage.estimate_workbook import estimate_sheets
from scbproj.storage.history_workbook import history_in


def read_history_file(path: Path, console: Console) -> tuple[History, list[Problem]]:
    """Read a history workbook, and take its language. Gives its warnings and notes too."""
    with open_book(path) as book:
        source = source_of(book)
        history = history_in(source)
    console.follow(source.language)
    return history, source.problems


def write_estimate(
    path: Path,
    history: History,
    console: Console,
    last_year: int | None = None,
    file: str = "",
    problems: Sequence[Problem] = (),
    more: Sequence[Page] = (),
) -> Estimate:
    """Estimate, write the assumptions to `path`, and print the warnings and the levels.

    `file` names the history, and `problems` were found in it. `last_year` overrules its settings.
    """
    settings = (history.settings or Settings()).with_last_year(last_year)
    with about(Path(file)):
        made = estimate(history, settings)
    problems = [*problems, *made.problems]
    console.problems(file, problems)
    sheets = [*estimate_sheets(made, problems, file, console.language), *more]
    write_pages(path, sheets, console.language)
    print_levels(made, console)
    return made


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
    offered = ["regions"] if whole.movers_in is None else ["housing", "regions"]
    write_pages(path, assumption_sheets(assumptions, console.language, offered), console.language)


def print_levels(made: Estimate, console: Console) -> None:
    """The base year beside the first, the tenth and the last projected year."""
    language, projected = console.language, made.assumptions.years
    years = sorted({projected[0] - 1, projected[0], projected[:10][-1], projected[-1]})
    levels = {name: level.observed | level.assumed for name, level in made.levels.items()}
    columns = [Column("", [label(name, language) for name in levels], "text")]
    for year in years:
        texts = [shown(levels[n].get(year), STYLES.get(n, "count"), language) for n in levels]
        columns.append(Column(year, texts, "text"))
    if made.assumptions.title:
        console.print(made.assumptions.title)
    console.table(columns)
