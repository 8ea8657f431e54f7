"""A table on a sheet: its widths, header and rows, and the help for filling it in."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from math import ceil
from typing import Any

import numpy as np
from xlsxwriter.utility import quote_sheetname, xl_range, xl_range_abs

from scbproj.document.page import MOST_ROWS, Column, Table
from scbproj.formats.excel import styles, text_size
from scbproj.formats.excel.draft import Canvas, Location, clean

_NARROWEST, _WIDEST_TEXT, _WIDEST_PROSE, _WIDEST_LONE_PROSE = 62, 300, 440, 620
_EMPTY_TEXT, _EMPTY_PROSE = 110, 280
_HEADER_WIDTHS = ((1, 124), (2, 124), (3, _WIDEST_TEXT))
"""A header takes one line more rather than make its column wider than this."""
_LONGEST_RULE, _LONGEST_RULE_TITLE = 255, 32
"""Excel's limits on the texts in a validation rule."""
_FORMULA_SIGNS = ("=", "+", "-", "@")


def column_widths(tables: Sequence[Table], is_input: bool = False) -> list[int]:
    """Widths that suit all the tables, when they stand one under another."""
    widths = [_NARROWEST] * max((len(table.columns) for table in tables), default=0)
    for table in tables:
        for index, column in enumerate(table.columns):
            widths[index] = max(widths[index], _width(column, table, is_input))
        for text, span in _shared_headings(table.columns):
            needed = text_size.header_width(text, styles.HEADER, most_lines=2)
            lacking = min(needed, _WIDEST_TEXT) - sum(widths[span.start : span.stop])
            for index in span:
                widths[index] += max(ceil(lacking / len(span)), 0)
    return widths


def _shared_headings(columns: Sequence[Column]) -> Iterator[tuple[str, range]]:
    first = 0
    for text, shared in groupby(column.above for column in columns):
        yield text, range(first, first := first + len(list(shared)))


def _width(column: Column, table: Table, is_input: bool) -> int:
    bold = bool(table.bold_rows)
    width = int(
        text_size.values_width(column.values, column.style) * text_size.scale({"bold": bold})
    )
    if is_input:
        room = {"text": _EMPTY_TEXT, "prose": _EMPTY_PROSE}.get(column.style, _NARROWEST + 10)
        choices = [*column.choices, *(one for row in column.row_choices for one in row)]
        width = max(width, room, text_size.values_width(choices, "text"))
    prose = _WIDEST_PROSE if len(table.columns) > 2 else _WIDEST_LONE_PROSE
    width = min(width, prose if column.style == "prose" else _WIDEST_TEXT)
    for most_lines, widest in _HEADER_WIDTHS:
        header = text_size.header_width(column.header, styles.HEADER, most_lines)
        if header <= max(width, widest):
            break
    return max(width, min(header, _WIDEST_TEXT))


def body_look(canvas: Canvas, column: Column, index: int) -> dict[str, Any]:
    look = styles.cell_look(column.style, index)
    if canvas.is_input and column.style == "text":
        look["num_format"] = "@"  # or Excel turns a typed 1-5 into a date, and 0114 into 114
    if column.style == "prose":
        look["text_wrap"] = True
    return look


def write_table(canvas: Canvas, table: Table, row: int) -> int:
    """Write the header in `row` and the values under it, from column A. Gives the next row.

    The columns must have their widths already.
    """
    write_header(canvas, table.columns, row)
    looks = [body_look(canvas, column, index) for index, column in enumerate(table.columns)]
    if not canvas.is_input:
        looks = [look | styles.RULED for look in looks]
    heights = _heights(canvas, table)
    if table.columns[0].links:
        _write_with_links(canvas, table, row + 1, looks, heights)
        return row + 1 + len(table)
    bold = {index % len(table) for index in table.bold_rows}
    cuts = {0, len(table)} | {index + step for index in (*heights, *bold) for step in (0, 1)}
    for start, stop in pairwise(sorted(cuts)):
        extra = {"bold": True} if start in bold else {}
        wrapping = {"text_wrap": True} if start in heights else {}
        values = [column.values[start:stop] for column in table.columns]
        canvas.put_rows(row + 1 + start, values, [look | extra | wrapping for look in looks])
        canvas.heighten(row + 1 + start, heights.get(start, 0))
    return row + 1 + len(table)


def _write_with_links(
    canvas: Canvas, table: Table, top: int, looks: Sequence[styles.Look], heights: dict[int, int]
) -> None:
    for at, name in enumerate(table.columns[0].values):
        canvas.put_link(top + at, 0, str(name), looks[0])
        for index, column in enumerate(table.columns[1:], start=1):
            canvas.put(top + at, index, column.values[at], looks[index])
        canvas.heighten(top + at, heights.get(at, 0))


def write_headings_above(canvas: Canvas, columns: Sequence[Column], row: int) -> None:
    """The headings that neighbouring columns share."""
    for text, span in _shared_headings(columns):
        look = styles.ABOVE if text else styles.HEADER
        if text and len(span) > 1:
            canvas.worksheet.merge_range(row, span[0], row, span[-1], "", canvas.book.format(look))
        for index in span[:1] if text else span:
            canvas.put(row, index, text, look)
        room = canvas.left(span.stop) - canvas.left(span.start)
        canvas.heighten(row, text_size.height(text, room, look) + 4)


def write_header(canvas: Canvas, columns: Sequence[Column], row: int, left: int = 0) -> None:
    for index, column in enumerate(columns, start=left):
        look = styles.HEADER | styles.aligned(column.style, index - left)
        canvas.put(row, index, column.header, look)
        needed = text_size.height(str(column.header), canvas.widths[index], styles.HEADER)
        canvas.heighten(row, needed + 4)
        canvas.book.locations.setdefault(column, Location(canvas.name, row, index))
        if column.help:
            _add_help(canvas, row, index, column)


def _heights(canvas: Canvas, table: Table) -> dict[int, int]:
    """The rows in which some text takes several lines."""
    look = {"bold": bool(table.bold_rows)}
    heights: dict[int, int] = {}
    for index, column in enumerate(table.columns):
        if isinstance(column.values, np.ndarray) and column.values.dtype.kind in "fiu":
            continue
        texts = (value for value in set(column.values) if isinstance(value, str))
        needed = {text: text_size.height(text, canvas.widths[index] + 2, look) for text in texts}
        tall: dict[Any, int] = {text: h for text, h in needed.items() if h > text_size.LINE}
        for row, value in enumerate(column.values if tall else ()):
            if value in tall:
                heights[row] = max(heights.get(row, 0), tall[value])
    return heights


def _add_help(canvas: Canvas, row: int, index: int, column: Column) -> None:
    text = clean(column.help)
    if len(text) > _LONGEST_RULE:
        height = text_size.height(text, 360, {})
        canvas.worksheet.write_comment(row, index, text, {"width": 360, "height": height})
    else:
        title = clean(str(column.header))[:_LONGEST_RULE_TITLE]
        rule = {"validate": "any", "input_title": title, "input_message": text}
        canvas.worksheet.data_validation(row, index, row, index, rule)


def add_drop_downs(canvas: Canvas, table: Table, header: int, open_ended: bool) -> None:
    """`open_ended` lets them reach on below the table, for the rows that the analyst adds."""
    last = MOST_ROWS - 1 if open_ended else header + len(table)
    for index, column in enumerate(table.columns if canvas.is_input else ()):
        if column.choices and last > header:
            # Other spellings are read too, so a value that is not listed only draws a question.
            rule = {"validate": "list", "source": _listed(canvas, column), "error_type": "warning"}
            canvas.worksheet.data_validation(header + 1, index, last, index, rule)
        for row, choices in enumerate(column.row_choices, start=header + 1):
            if choices:
                rule = {"validate": "list", "source": list(choices), "error_type": "warning"}
                canvas.worksheet.data_validation(row, index, row, index, rule)


def _listed(canvas: Canvas, column: Column) -> list[str] | str:
    choices = [clean(choice) for choice in column.choices]
    # A list in the rule itself is read as if typed, so `=5+5` would be a formula there.
    plain = all(
        not choice.lstrip().startswith(_FORMULA_SIGNS) and set(choice).isdisjoint(',;"\n')
        for choice in choices
    )
    if plain and len(",".join(choices)) < _LONGEST_RULE:
        return choices
    lists = canvas.book.lists
    if column.choices not in lists:
        lists.append(column.choices)
    at = lists.index(column.choices)
    sheet = quote_sheetname(canvas.book.name_of("lists"))
    return f"={sheet}!{xl_range_abs(0, at, len(choices) - 1, at)}"


def allow_digits_as_text(canvas: Canvas) -> None:
    """Codes such as 0114 are text on purpose, and need no green corner."""
    canvas.worksheet.ignore_errors({"number_stored_as_text": xl_range(0, 0, MOST_ROWS - 1, 255)})
