"""The sheet that lists the marks."""

import itertools
import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from xml.sax.saxutils import escape, quoteattr

from scbproj.formats.grid import address, position
from scbproj.formats.marking.mark_styles import Styles
from scbproj.formats.marking.marked_cells import Position
from scbproj.formats.marking.parts import Parts, storable
from scbproj.formats.marking.tabs import Tabs

_BLOCK = re.compile("([A-Z]+[0-9]+)(?::([A-Z]+[0-9]+))?")
_WIDTHS = (10, 32, 16, 96)
_LINE_POINTS, _HIGHEST_ROW = 15, 400
_MOST_LINKS = 30_000


@dataclass(frozen=True)
class Mark:
    """A problem. `cells` reads like `F12:F14`; it and `sheet` may be empty."""

    sheet: str
    cells: str
    message: str
    is_error: bool

    def positions(self, most: int) -> list[Position]:
        corners = (
            (position(first), position(last or first)) for first, last in _BLOCK.findall(self.cells)
        )
        cells = (
            cell
            for (top, left), (bottom, right) in corners
            for cell in itertools.product(range(top, bottom + 1), range(left, right + 1))
        )
        return list(itertools.islice(cells, most))


@dataclass(frozen=True)
class Listing:
    name: str
    title: str
    notes: Sequence[str]
    headers: Sequence[str]
    """Above the kind of mark, the sheet, the cells and the message."""
    kinds: tuple[str, str]
    """The words for a warning and for an error."""
    marks: Sequence[Mark]


def add_listing(parts: Parts, tabs: Tabs, styles: Styles, listing: Listing) -> None:
    plain, bold, link = styles.text(), styles.text(bold=True), styles.text(link=True)
    line, title = styles.text(wrap=False), styles.text(15, bold=True, wrap=False)
    top = [_row(0, [listing.title], [title], height=24)]
    top += [_row(row, [note], [line]) for row, note in enumerate(listing.notes, 1)]
    header = len(top) + 1
    rows = [*top, _row(header, listing.headers, [bold] * 4)]
    links: list[str] = []
    for row, mark in enumerate(listing.marks, header + 1):
        is_linked = mark.sheet in parts.sheets and len(links) < _MOST_LINKS
        if is_linked:
            links.append(_link(row, mark))
        texts = [listing.kinds[mark.is_error], mark.sheet, mark.cells, mark.message]
        looks = [styles.marked(plain, mark.is_error), *[link if is_linked else plain] * 2, plain]
        lines = max(map(len, map(textwrap.wrap, texts, _WIDTHS)))
        rows.append(_row(row, texts, looks, min(_LINE_POINTS * lines + 4, _HIGHEST_ROW)))
    taken = {name.casefold() for name in tabs.names()}
    names = (listing.name, *(f"{listing.name} {number}" for number in range(2, len(taken) + 3)))
    free = next(name for name in names if name.casefold() not in taken)
    tabs.add_first(free, _sheet(parts.namespace, "".join(rows), "".join(links), header + 1))


def _row(row: int, texts: Sequence[str], styles: Sequence[int], height: int = 18) -> str:
    cells = "".join(
        f'<c r="{address(row, column)}" s="{style}" t="inlineStr">'
        f'<is><t xml:space="preserve">{escape(storable(text[:32_000]))}</t></is></c>'
        for column, (text, style) in enumerate(zip(texts, styles, strict=True))
    )
    return f'<row r="{row + 1}" ht="{height}" customHeight="1">{cells}</row>'


def _link(row: int, mark: Mark) -> str:
    block = _BLOCK.search(mark.cells)
    target = "'{}'!{}".format(mark.sheet.replace("'", "''"), block[0] if block else "A1")
    return "".join(
        f'<hyperlink ref="{address(row, column)}" location={quoteattr(storable(target))}/>'
        for column in ((1, 2) if block else (1,))
    )


def _sheet(namespace: str, rows: str, links: str, frozen_rows: int) -> str:
    columns = "".join(
        f'<col min="{number}" max="{number}" width="{width}" customWidth="1"/>'
        for number, width in enumerate(_WIDTHS, 1)
    )
    return (
        f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?><worksheet xmlns="{namespace}">'
        '<sheetPr><tabColor rgb="FFC0392B"/><pageSetUpPr fitToPage="1"/></sheetPr>'
        '<sheetViews><sheetView showGridLines="0" tabSelected="1" workbookViewId="0">'
        f'<pane ySplit="{frozen_rows}" topLeftCell="A{frozen_rows + 1}" activePane="bottomLeft"'
        f' state="frozen"/></sheetView></sheetViews><cols>{columns}</cols>'
        f"<sheetData>{rows}</sheetData>{links and f'<hyperlinks>{links}</hyperlinks>'}"
        '<pageSetup paperSize="9" orientation="landscape" fitToHeight="0"/></worksheet>'
    )
