"""Tables in a Word document."""

import re
from collections.abc import Sequence

from scbproj.catalogue import Language
from scbproj.document.chapters import KeyNumbers
from scbproj.document.page import Column, Style, Table, Value, shown
from scbproj.formats.excel.styles import is_text
from scbproj.formats.excel.text_size import text_width
from scbproj.formats.word.word_markup import TEXT_WIDTH, escaped, paragraph, run
from scbproj.formats.word.word_styles import CELL_MARGIN, TABLE_POINTS

_MOST_KEPT_ROWS = 32
"""A longer table may be parted between pages, and its header is then repeated."""
_PER_PIXEL = 15 * TABLE_POINTS / 11 * 1.08
"""From the widths of Excel's plain 11 points, to those of a table's bold text."""
_WIDEST_LABEL = TEXT_WIDTH // 3


def table_xml(table: Table, language: Language, with_next: bool) -> str:
    """A table as Word's XML. `with_next` keeps the last row on the page of what follows."""
    cells = [[_cell(v, c.style, language) for v in c.values] for c in table.columns]
    widths = _widths(table.columns, cells)
    to_the_left = [is_text(c.style) or at == 0 for at, c in enumerate(table.columns)]
    header = [
        paragraph("TableHeading", run(_header(column)), "" if left else '<w:jc w:val="right"/>')
        for column, left in zip(table.columns, to_the_left, strict=True)
    ]
    rows = [_row(header, widths, "<w:tblHeader/>", "bottom")]
    bold, last = {row % len(table) for row in table.bold_rows}, len(table) - 1
    for index, texts in enumerate(zip(*cells, strict=True)):
        together = len(table) <= _MOST_KEPT_ROWS or not 2 <= index < last - 2
        keep = "<w:keepNext/>" if together and (index < last or with_next) else ""
        weight = "<w:b/>" if index in bold else ""
        paragraphs = [
            paragraph("TableText" if left else "TableNumber", run(text, weight), keep)
            for text, left in zip(texts, to_the_left, strict=True)
        ]
        rows.append(_row(paragraphs, widths))
    return _table("ReportTable", widths, rows, table.title)


def _header(column: Column) -> str:
    """A span of years gets a line of its own, or the line would break at its dash."""
    return re.sub(r" (?=\d{4}–\d{4}$)", "\n", str(column.header))


def _cell(value: Value, style: Style, language: Language) -> str:
    text = shown(value, style, language)
    return text if is_text(style) else text.replace("-", "\N{MINUS SIGN}")


def key_numbers_xml(numbers: KeyNumbers) -> str:
    widths = [TEXT_WIDTH // len(numbers.numbers)] * len(numbers.numbers)
    cells = [
        paragraph("KeyNumber", run(_cell(number, "count", "en")))
        + paragraph("KeyLabel", run(label))
        for number, label in zip(numbers.numbers, numbers.labels, strict=True)
    ]
    return _table("KeyNumbers", widths, [_row(cells, widths)], ", ".join(numbers.labels))


def _widths(columns: Sequence[Column], cells: Sequence[Sequence[str]]) -> list[int]:
    """Room for every value and for each header's longest word. What is left is shared evenly."""
    needed = []
    for column, texts in zip(columns, cells, strict=True):
        widest = max(map(text_width, ["", *texts, *re.split("[ \n]", str(column.header))]))
        needed.append(min(widest * _PER_PIXEL + 2 * CELL_MARGIN, _WIDEST_LABEL))
    spare = TEXT_WIDTH - sum(needed)
    if spare < 0:
        return [int(width * TEXT_WIDTH / sum(needed)) for width in needed]
    return [int(width + spare / len(needed)) for width in needed]


def _row(
    cells: Sequence[str], widths: Sequence[int], properties: str = "", align: str = "top"
) -> str:
    xml = "".join(
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/><w:vAlign w:val="{align}"/></w:tcPr>'
        f"{cell}</w:tc>"
        for cell, width in zip(cells, widths, strict=True)
    )
    return f"<w:tr><w:trPr><w:cantSplit/>{properties}</w:trPr>{xml}</w:tr>"


def _table(style: str, widths: Sequence[int], rows: Sequence[str], title: str) -> str:
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{style}"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        '<w:tblLayout w:type="fixed"/><w:tblLook w:val="0620" w:firstRow="1"/>'
        f'<w:tblCaption w:val="{escaped(title[:255])}"/></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )
