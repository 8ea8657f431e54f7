"""A sheet that is read, not looked up in: one printed page of prose, with a table and charts."""

from collections.abc import Sequence
from dataclasses import dataclass

from scbproj.document.page import Chart, Table


@dataclass(frozen=True, eq=False)
class Section:
    heading: str
    paragraphs: Sequence[str]
    table: Table | None = None
    points: Sequence[tuple[str, str]] = ()
    """Statements, each with its reason beside it, if it has one. They stand first."""


@dataclass(frozen=True, eq=False)
class Brief:
    """A title with notes, the main message, charts side by side, and then the sections."""

    sheet: str
    title: str
    notes: Sequence[str]
    lead: str
    charts: Sequence[Chart]
    sections: Sequence[Section]
