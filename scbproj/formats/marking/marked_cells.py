"""Changes the style of some cells in a sheet's XML, and leaves all else as it stands."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from scbproj.formats.grid import address, column_number
from scbproj.formats.limits import Refusal

Position = tuple[int, int]

_DATA = re.compile(r"<((?:\w+:)?)sheetData\s*(/?)>")


def restyle(xml: str, cells: Iterable[Position], style: Callable[[Position, int], int]) -> str:
    """Give each cell `style(cell, its present style)`. An empty cell may first have to be made."""
    data = _DATA.search(xml)
    if not data:
        raise Refusal("files.damaged")
    prefix = data[1]
    if data[2]:
        return restyle(
            xml.replace(data[0], f"<{prefix}sheetData></{prefix}sheetData>"), cells, style
        )
    columns = defaultdict(list)
    for row, column in cells:
        columns[row].append(column)

    column_styles = _column_styles(xml[: data.start()])

    def changed_row(row: int, attributes: str, content: str) -> str:
        has_own_style = _attribute(attributes, "customFormat") in ("1", "true")
        row_style = _attribute(attributes, "s") if has_own_style else ""

        def changed_cell(column: int, attributes: str, content: str) -> str:
            present = _attribute(attributes, "s")
            if not attributes:  # a cell that is not stored has its row's or its column's style
                inherited = (own for span, own in column_styles if column in span)
                present = row_style or next(inherited, "")
            number = style((row, column), int(present or 0))
            place = f'r="{address(row, column)}" s="{number}"'
            return f"<{prefix}c {place}{_without(attributes, 'r|s')}>{content}</{prefix}c>"

        content = "".join(_changed(content, f"{prefix}c", columns[row], changed_cell))
        attributes = _without(attributes, "r|spans|hidden")
        return f'<{prefix}row r="{row + 1}"{attributes}>{content}</{prefix}row>'

    end = xml.rindex(f"</{prefix}sheetData")
    rows = _changed(xml[data.end() : end], f"{prefix}row", columns, changed_row)
    return "".join([xml[: data.end()], *rows, xml[end:]])


def cells_with_content(xml: str) -> list[Position]:
    """The cells that have a value or a formula, even one that shows nothing."""
    prefix = data[1] if (data := _DATA.search(xml)) else ""
    return [
        (row, column)
        for row, cells in _elements(xml, f"{prefix}row")
        for column, cell in _elements(cells[2] or "", f"{prefix}c")
        if cell[2]
    ]


def _column_styles(xml: str) -> list[tuple[range, str]]:
    return [
        (range(int(_attribute(found, "min")) - 1, int(_attribute(found, "max"))), style)
        for found in re.findall(r"<(?:\w+:)?col(\s[^>]*)>", xml)
        if (style := _attribute(found, "style"))
    ]


def _changed(
    xml: str, tag: str, wanted: Iterable[int], change: Callable[[int, str, str], str]
) -> Iterator[str]:
    """A run of rows or of cells, with `change(index, attributes, content)` for each one wanted."""
    waiting, done = sorted(wanted, reverse=True), 0
    for index, element in _elements(xml, tag):
        if not waiting:
            break
        while waiting and waiting[-1] < index:
            yield change(waiting.pop(), "", "")
        if waiting and waiting[-1] == index:
            yield change(waiting.pop(), element[1] or "", element[2] or "")
        else:
            yield element[0]
        done = element.end()
    yield from (change(index, "", "") for index in reversed(waiting))
    yield xml[done:]


def _elements(xml: str, tag: str) -> Iterator[tuple[int, re.Match[str]]]:
    """Each row or cell after its index. The match's groups are its attributes and its content."""
    index = -1
    for element in re.finditer(rf"<{tag}(\s[^>]*?)?(?:/>|>(.*?)</{tag}\s*>)", xml, re.DOTALL):
        index = _index(_attribute(element[1] or "", "r"), index + 1)
        yield index, element


def _index(reference: str, following: int) -> int:
    """A row's index from `7`, or a cell's from `C7`. Either may go without saying."""
    if not reference:
        return following
    letters = reference.rstrip("0123456789.")
    return column_number(letters) if letters else int(float(reference)) - 1


def _attribute(attributes: str, name: str) -> str:
    found = re.search(rf"""\s{name}\s*=\s*["']([^"']*)""", attributes)
    return found[1] if found else ""


def _without(attributes: str, names: str) -> str:
    return re.sub(rf"""\s+(?:{names})\s*=\s*["'][^"']*["']""", "", attributes)
