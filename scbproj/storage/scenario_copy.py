"""A copy of a workbook with more rows on its sheet of scenarios, and all else as it was.

The file is edited as XML, as a marked copy is, so that the analyst's formulas and sheets survive.
"""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from xml.sax.saxutils import escape

from scbproj.document.page import Column, Value
from scbproj.features.scenarios.scenario_layout import SCENARIOS
from scbproj.features.scenarios.scenario_rows import Row
from scbproj.formats.book import Book, refusals
from scbproj.formats.grid import address
from scbproj.formats.labels import fold
from scbproj.formats.marking.marked_cells import Position, cells_with_content, restyle
from scbproj.formats.marking.parts import Parts, storable
from scbproj.formats.marking.tabs import Tabs
from scbproj.formats.marking.values import values_only
from scbproj.formats.xlsx import Xlsx
from scbproj.problems import Problem, warning
from scbproj.storage.all_sheets import source_of
from scbproj.workbook.long_tables import form_page, spellings

_FIELDS = ("scenario", "component", "factor", "delay", "first_year", "full_year")
_EMPTY_SHEET = (
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?><worksheet xmlns="{namespace}">'
    '<cols><col min="1" max="8" width="24" customWidth="1"/></cols><sheetData/></worksheet>'
)
_DIMENSION = re.compile(r"<(?:\w+:)?dimension\s[^>]*/>")


def write_with_rows(book: Book, path: Path, rows: Sequence[Row]) -> list[Problem]:
    """`rows` have a name, a factor or a delay, and years. A lacking sheet or column is added.

    A workbook in another format than `.xlsx` or `.xlsm` gives up its values only, with a warning.
    """
    source = source_of(book)
    content = {key: [getattr(row, key) for row in rows] for key in _FIELDS}
    if not any(content["delay"]):
        del content["delay"]
    content["on"] = ["yes"] * len(rows)
    [table] = form_page(SCENARIOS, content, source.language).tables
    keys = [field.key for field in SCENARIOS.fields if field.key in content]
    columns = dict(zip(keys, table.columns, strict=True))
    name = source.names.get(SCENARIOS)
    records = source.records(SCENARIOS)
    present = book.grid(name).rows if name else []
    positions = records.positions if records is not None else {}
    with refusals(book.path):
        parts = Parts(book.sheets if isinstance(book.sheets, Xlsx) else values_only(book))
        if name:
            part = list(parts.sheets.values())[book.names.index(name)]
            cells = _new_cells(present, cells_with_content(parts[part]), positions, columns)
            parts[part] = _with_cells(parts[part], cells)
            Tabs(parts).show(name)
        else:
            cells = _new_cells([], [], {}, columns)
            empty = _EMPTY_SHEET.format(namespace=parts.namespace)
            Tabs(parts).add_first(SCENARIOS.name[source.language], _with_cells(empty, cells))
        parts.save(path, b"")
    is_whole = isinstance(book.sheets, Xlsx)
    return [] if is_whole else [warning("own_work.values_only", file=book.path.name)]


def _new_cells(
    present: Sequence[Sequence[object]],
    taken: Sequence[Position],
    positions: Mapping[str, int],
    columns: Mapping[str, Column],
) -> dict[Position, Value]:
    """The rows go in the first free ones under the table, and lacking columns after the last one.

    `taken` also has the cells that look empty, but hold a formula.
    """
    header, taken_rows = _header_row(present, positions), {row for row, _ in taken}
    first_row, count = max(len(present), header + 1), len(columns["scenario"].values)
    while taken_rows.intersection(range(first_row, first_row + count)):
        first_row += 1
    free_column = max((column + 1 for _, column in taken), default=0)
    cells: dict[Position, Value] = {}
    for key, column in columns.items():
        at = positions.get(key, free_column)
        if key not in positions:
            cells[header, at] = column.header
            free_column += 1
        cells |= {(row, at): value for row, value in enumerate(column.values, first_row)}
    return {position: value for position, value in cells.items() if value is not None}


def _header_row(present: Sequence[Sequence[object]], positions: Mapping[str, int]) -> int:
    """Every sheet of scenarios has the column of components."""
    [component] = (field for field in SCENARIOS.fields if field.key == "component")
    names, at = spellings(component.name, component.aliases), positions.get("component", 0)
    headers = (
        index for index, row in enumerate(present) if len(row) > at and fold(str(row[at])) in names
    )
    return max(headers, default=0)


def _with_cells(xml: str, cells: Mapping[Position, Value]) -> str:
    """`restyle` makes each cell exist, in one spelling, and the value then replaces its content."""
    xml = _DIMENSION.sub("", restyle(xml, cells, lambda _, style: style), count=1)
    for position, value in cells.items():
        found = re.search(rf'<((?:\w+:)?)c (r="{address(*position)}" s="\d+").*?</\1c>', xml, re.S)
        assert found, "restyle has made the cell"
        xml = xml[: found.start()] + _cell(found[1], found[2], value) + xml[found.end() :]
    return xml


def _cell(prefix: str, attributes: str, value: Value) -> str:
    if not isinstance(value, str):
        return f"<{prefix}c {attributes}><{prefix}v>{value}</{prefix}v></{prefix}c>"
    text = f'<{prefix}t xml:space="preserve">{escape(storable(value))}</{prefix}t>'
    return f'<{prefix}c {attributes} t="inlineStr"><{prefix}is>{text}</{prefix}is></{prefix}c>'
