"""What a use case gives back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Generic, TypeVar

from scbproj.catalogue import Language
from scbproj.document.page import Table
from scbproj.document.sheet import Content
from scbproj.document.tidy import Tidy
from scbproj.problems import Problem
from scbproj.storage.all_sheets import write_pages

Value = TypeVar("Value")


@dataclass(frozen=True, eq=False, kw_only=True)
class Answer(Generic[Value]):
    value: Value
    language: Language
    problems: Sequence[tuple[str, Sequence[Problem]]] = ()
    """Warnings and notes, after the name of the file that they are about, which may be empty."""
    summary: Sequence[str | Table] = ()
    """The answer in a few lines."""
    sheets: Callable[[], Sequence[Content]]
    """Gives the workbook's content, which is not built until it is asked for."""
    tables: Callable[[], Mapping[str, Tidy]] = field(default=dict)
    """Gives the tidy tables, by the stems of their files' names."""

    def write_workbook(self, target: Path | IO[bytes]) -> None:
        write_pages(target, self.sheets(), self.language)
