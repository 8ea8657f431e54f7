"""The sheet of levels by year, said without any file format."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from scbproj.document.page import Style

ByYear = Mapping[int, float]


@dataclass(frozen=True, eq=False, kw_only=True)
class Level:
    """A row to type in, and the rows of figures that stand under it."""

    label: str
    style: Style
    typed: ByYear
    until: int | None = None
    reason: str = ""
    shown: Mapping[str, ByYear]
    """The rows that are only to be looked at, by their labels."""


@dataclass(frozen=True, eq=False, kw_only=True)
class LevelSheet:
    notes: Sequence[str]
    years: Sequence[int]
    """One for each column: some observed years, the projected ones, and any other that is typed."""
    projected: range
    levels: Sequence[Level]
    sheet: str = "levels"
