"""Problems as data. They become Swedish or English text only at the edge."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from scbproj.catalogue import Language, say

Severity = Literal["error", "warning", "note"]
Progress = Callable[[int, int], None]
"""Is told how much of a long job is done, and how much there is."""


@dataclass(frozen=True)
class Place:
    """Where a problem stands. `file` is left empty for the file that a command was given."""

    sheet: str = ""
    cells: str = ""
    file: str = ""

    def __str__(self) -> str:
        inside = "!".join(part for part in (self.sheet, self.cells) if part)
        return ": ".join(part for part in (self.file, inside) if part)


NOWHERE = Place()


@dataclass(frozen=True)
class Problem:
    """An error stops the run, a warning casts doubt on it, and a note records a choice made."""

    severity: Severity
    code: str
    place: Place = NOWHERE
    values: Mapping[str, object] = field(default_factory=dict)

    def message(self, language: Language = "en") -> str:
        """What is wrong and how to mend it."""
        return say(self.code, language, **self.values)

    def __str__(self) -> str:
        return f"{self.place}  {self.message()}".strip()


def error(code: str, place: Place = NOWHERE, /, **values: object) -> Problem:
    return Problem("error", code, place, values)


def warning(code: str, place: Place = NOWHERE, /, **values: object) -> Problem:
    return Problem("warning", code, place, values)


def note(code: str, place: Place = NOWHERE, /, **values: object) -> Problem:
    return Problem("note", code, place, values)


def in_file(problems: Iterable[Problem], file: str) -> list[Problem]:
    """The problems, with `file` in the place of each that names no file yet."""
    return [
        replace(problem, place=replace(problem.place, file=problem.place.file or file))
        for problem in problems
    ]


class InputError(ValueError):
    """The input has problems, or the output cannot be written. `problems` has the warnings too."""

    def __init__(
        self, problems: Iterable[Problem], *, file: str = "", language: Language | None = None
    ) -> None:
        self.problems = tuple(problem for problem in problems if problem.severity != "note")
        self.file = file
        self.language = language
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n  ".join([self.file, *map(str, self.problems)]).strip()


def raise_errors(problems: Iterable[Problem]) -> None:
    """Raise `InputError` with all the problems if any of them is an error."""
    found = tuple(problems)
    if any(problem.severity == "error" for problem in found):
        raise InputError(found)
