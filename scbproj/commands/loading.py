"""A use case's inputs: read from a file, or taken as Python gave them.

What only a history needs is imported when one is loaded, so that a run starts sooner.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Generic, TypeVar

from scbproj.catalogue import Language
from scbproj.features.formulas import formula_layout
from scbproj.formats.book import File, open_book
from scbproj.model.assumptions import Assumptions
from scbproj.model.history import History
from scbproj.problems import InputError, Problem
from scbproj.storage.all_sheets import source_of
from scbproj.storage.assumptions_workbook import read_assumptions
from scbproj.workbook.source import Source

Value = TypeVar("Value")


@dataclass(frozen=True, eq=False)
class Loaded(Generic[Value]):
    value: Value
    file: str = ""
    language: Language = "sv"
    problems: Sequence[Problem] = ()
    """The reader's warnings and notes."""
    has_assumptions: bool = False
    """Whether a history's workbook holds assumptions too."""

    @contextmanager
    def named_in_errors(self) -> Iterator[None]:
        """Add the file and its language to errors from arithmetic, which knows of no files."""
        try:
            yield
        except InputError as refused:
            refused.file = refused.file or self.file
            refused.language = refused.language or self.language
            raise


def load_assumptions(
    given: File | Assumptions, last_year: int | None = None
) -> Loaded[Assumptions]:
    """`last_year` overrules a workbook's own. Warnings come only with a file that is read now."""
    assumptions = given if isinstance(given, Assumptions) else read_assumptions(given, last_year)
    read = assumptions.provenance
    if read is None:
        return Loaded(assumptions)
    if isinstance(given, Assumptions):
        return Loaded(assumptions, read.path.name, read.language)
    problems = list(read.problems)
    if any(sheet.key in read.sheets for sheet in formula_layout.SHEETS):
        from scbproj.storage.formula_workbook import formula_problems

        problems += formula_problems(given, assumptions, read.language)
    return Loaded(assumptions, read.path.name, read.language, problems)


def load_history(given: File | History) -> Loaded[History]:
    from scbproj.features.regions.estimating.redrawn_areas import as_whole_and_parts

    if isinstance(given, History):
        return Loaded(as_whole_and_parts(given))
    with open_book(given) as book:
        return _loaded_history(source_of(book), given.name)


def load_if_history(file: File) -> Loaded[History] | None:
    """`None` for any other file than a workbook with a history, such as an office's table."""
    from scbproj.storage.history_workbook import is_history

    try:
        source = source_of(open_book(file))
        if not is_history(source):
            return None
    except InputError:
        return None
    return _loaded_history(source, file.name)


def _loaded_history(source: Source, file_name: str) -> Loaded[History]:
    from scbproj.features.regions.estimating.redrawn_areas import as_whole_and_parts
    from scbproj.storage.history_workbook import history_in

    history = as_whole_and_parts(history_in(source))
    has_grids = any(sheet.role == "input" for sheet in source.names)
    return Loaded(history, file_name, source.language, source.problems, has_grids)
