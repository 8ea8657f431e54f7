"""A copy of a workbook with its problems marked, to be mended in Excel."""

from collections.abc import Iterable
from pathlib import Path

from scbproj.catalogue import LANGUAGES, Language, say
from scbproj.formats.book import Book
from scbproj.formats.marking import Listing, Mark, write_copy
from scbproj.formats.xlsx import Xlsx
from scbproj.problems import Problem
from scbproj.workbook.marking_layout import PROBLEMS


def write_marked(book: Book, path: Path, problems: Iterable[Problem], language: Language) -> None:
    """Marks from an earlier round are taken away, so with no problems the copy is clean."""
    notes = [say("marking.how", language)]
    if not isinstance(book.sheets, Xlsx):
        notes.append(say("marking.values_only", language))
    notes.append(say("marking.copy_of", language, file=book.path.name, sha256=book.sha256))
    write_copy(book, path, _listing(problems, notes, language), listings(book))


def write_refusal(
    file: str, sha256: str, path: Path, problems: Iterable[Problem], language: Language
) -> None:
    """The list alone, for a file that cannot be copied."""
    notes = [say("marking.no_copy", language, file=file, sha256=sha256)]
    write_copy(None, path, _listing(problems, notes, language), ())


def copy_suffix(book: Book) -> str:
    """The suffix under which a copy keeps all that the workbook has."""
    has_macros = isinstance(book.sheets, Xlsx) and book.path.suffix.lower() == ".xlsm"
    return ".xlsm" if has_macros else ".xlsx"


def listings(book: Book) -> list[str]:
    """The sheets that are our lists of problems, and not the user's own with such a name."""
    titles = [say("marking.title", language) for language in LANGUAGES]
    return [
        name
        for name in book.names
        if name.startswith((PROBLEMS.name.sv, PROBLEMS.name.en))
        and book.grid(name).cell(0, 0) in titles
    ]


def _listing(problems: Iterable[Problem], notes: list[str], language: Language) -> Listing:
    def word(name: str) -> str:
        return say(f"marking.{name}", language)

    marks = [
        Mark(p.place.sheet, p.place.cells, p.message(language), p.severity == "error")
        for p in problems
        if p.severity != "note"
    ]
    return Listing(
        name=PROBLEMS.name[language],
        title=word("title"),
        notes=notes,
        headers=[word(name) for name in ("kind", "sheet", "cells", "message")],
        kinds=(word("warning"), word("error")),
        marks=sorted(marks, key=lambda mark: not mark.is_error),
    )
