"""A report to be read from start to end: chapters of headings, paragraphs, tables and figures."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from scbproj.catalogue import Language
from scbproj.document.maps import Map
from scbproj.document.page import Chart, Table
from scbproj.model.axes import Array


@dataclass(frozen=True)
class Heading:
    """Begins a section of a chapter."""

    text: str
    together: bool = False
    """Whether the section, up to the next heading, is kept on one page."""


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["body", "lead", "bullet", "note"] = "body"
    """`lead` is the main message, and `note` is small print."""


@dataclass(frozen=True)
class KeyNumbers:
    """A few large numbers in a row, as text, each with its label."""

    numbers: Sequence[str]
    labels: Sequence[str]


@dataclass(frozen=True, eq=False)
class AgePyramid:
    """The last year is drawn as bars, and the first as an outline."""

    title: str
    years: Sequence[int]
    ages: Sequence[str]
    """A label for each age or band of ages, from the youngest."""
    sexes: Sequence[str]
    """Men, who are drawn to the left, and women."""
    population: Array
    """`(year, sex, age)`."""


@dataclass(frozen=True, eq=False)
class Figure:
    chart: Chart | AgePyramid
    caption: str
    alternative_text: str
    """What the chart shows, for a reader who cannot see it."""
    table: Table
    """The chart's numbers, to be read. A band is given by its two limits."""
    note: str = ""


Block = Heading | Paragraph | KeyNumbers | Table | Figure | Map
"""A table's title is its caption."""


@dataclass(frozen=True, eq=False)
class Chapter:
    key: str
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True, eq=False)
class Report:
    title: str
    subtitle: str
    notes: Sequence[str]
    """What every reader must know, such as that the figures are modelled."""
    language: Language
    chapters: Sequence[Chapter]
