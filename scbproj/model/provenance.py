"""Where assumptions came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from scbproj.catalogue import Language
from scbproj.problems import Problem


@dataclass(frozen=True, eq=False)
class Provenance:
    """The workbook that was read, and what the reader had to say about it."""

    path: Path
    sha256: str
    language: Language
    problems: tuple[Problem, ...]
    """Warnings, and notes on the defaults used."""
    unused_sheets: tuple[str, ...]
    """The user's own."""
    sheets: frozenset[str] = frozenset()
    """The keys of our own sheets that it has."""
    with_formulas: tuple[str, ...] = ()
    """The names of the sheets of assumptions on which the user has written formulas."""
    as_read: Mapping[str, object] | None = field(default=None, repr=False)
    """The fields of the assumptions, by name, when they were handed to a Python program."""
    changed: bool = False
    """Whether the assumptions have been changed in Python since."""


@dataclass(frozen=True, eq=False)
class Remarks:
    """Free texts that are copied with the assumptions from one workbook to the next."""

    source: str = ""
    """Where the figures come from."""
    modelled: bool = False
    """The figures are an example made by a model, and every workbook must say so."""
    sheet_notes: Mapping[str, str] = field(default_factory=dict)
    """The text above each input grid, by the sheet's key."""
    left_out: frozenset[str] = frozenset()
    """Keys of the sheets that were left out, as they may be, and are not to be written either."""
