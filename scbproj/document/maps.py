"""A map of areas, coloured by class. Lengths are in pixels, from the top left corner."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from scbproj.document.page import Table
from scbproj.model.axes import Array

WIDTH = 620
LINE_HEIGHT = 11
BORDER, FRAME = "#39444F", "#1B2733"
UNMAPPED = "#CFCFCF"
"""The fill of an area that has no figure."""


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float


class Shape(NamedTuple):
    area: int | None
    """Its row in the map's table, or `None` for a boundary that has no figures."""
    rings: Sequence[Array]
    """`(point, x and y)`. A ring inside another is a hole."""


class Label(NamedTuple):
    """Lines of text, centred on a point."""

    x: float
    y: float
    lines: Sequence[str]
    area: int | None = None
    """The area that it names. Without one, it is the letter of a frame."""


@dataclass(frozen=True, eq=False)
class Layout:
    """The whole area and its insets, drawn in this order: shapes, frames and labels."""

    height: int
    shapes: Sequence[Shape]
    frames: Sequence[Box]
    """Around each inset, and around what it shows on the main map."""
    labels: Sequence[Label]


class Shade(NamedTuple):
    """A class on the scale."""

    label: str
    fill: str
    ink: str
    """The colour of text on that fill."""


@dataclass(frozen=True, eq=False)
class Map:
    title: str
    alternative_text: str
    layout: Layout
    legend: Sequence[Shade]
    shades: Sequence[Shade]
    """Each area's."""
    table: Table
    """A row for each area, with its label first."""
    note: str = ""
    chosen: Sequence[int] = ()
    """The areas that are outlined."""
    adjustable: bool = False
    """Whether the page offers other ages, measures and years in its place."""
