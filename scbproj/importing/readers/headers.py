"""Where a table's header is, and what its cells say about the columns under them."""

import re
from collections.abc import Sequence

from scbproj.formats.grid import Cell
from scbproj.formats.labels import read_year
from scbproj.formats.numbers import shown
from scbproj.importing import vocabulary as known
from scbproj.importing.measures import UN_COLUMNS, UN_MARK, is_generic, meaning_of
from scbproj.importing.table import Role

_SEARCHED_ROWS = 100
_MISSING = re.compile(r"\.{1,6}|[…:\-–—x*]|n/?a|nan|null", re.IGNORECASE)
_NUMERIC = re.compile(r"[-+−]?[\d\s.,']*\d([eE][-+]?\d+)?\s*%?")
_TIME = re.compile(
    r"(?:\b(?:år|year)\s*|^X)?(?<![^\W_])([12]\d{3}(?:M\d\d|[-–][12]\d{3})?)(?![^\W_])"
)
_PER = re.compile(r"per\s*1\s*000", re.IGNORECASE)
_UN_COLUMN = re.compile(rf"({'|'.join(UN_COLUMNS)})([MFB])")
_UN_SEXES = {"M": "men", "F": "women", "B": "total"}

Row = Sequence[Cell]
Heading = dict[Role, str]
"""The labels that a column's header gives all its values."""


def label_of(cell: Cell) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else shown(cell)


def is_missing(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and bool(_MISSING.fullmatch(cell.strip())))


def is_value(cell: Cell) -> bool:
    """A number, or a mark that stands for a missing one."""
    if isinstance(cell, str):
        return is_missing(cell) or bool(_NUMERIC.fullmatch(cell.strip()))
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def filled(row: Row) -> list[int]:
    return [column for column, cell in enumerate(row) if cell is not None]


def header_end(rows: Sequence[Row]) -> int | None:
    """The last row of the header: the first that names something, above a row of values."""
    used = [index for index, row in enumerate(rows[:_SEARCHED_ROWS]) if filled(row)]
    for position, index in enumerate(used[:-1]):
        below = [rows[later] for later in used[position + 1 : position + 4]]
        if _names_columns(rows[index]) and _starts_body(rows[index], below):
            return index
    return None


def _names_columns(row: Row) -> bool:
    columns = filled(row)
    if len(columns) == 1 and columns[0] == 0:
        return False
    labels = [label_of(row[column]) for column in columns]
    if any(known.role_named(label) for label in labels):
        return True
    headings = [heading_of(label) for label in labels[columns[0] == 0 :]]
    return all(
        len(heading) > 1 or "content" not in heading or _is_content(heading["content"])
        for heading in headings
    )


def _roles_in(row: Row) -> int:
    return sum(known.role_named(label_of(cell)) is not None for cell in row)


def _is_content(label: str) -> bool:
    return not is_value(label) and (is_generic(label) or meaning_of(label) is not None)


def _starts_body(header: Row, below: Sequence[Row]) -> bool:
    """The first row with several cells has values, and is no further row of the header."""
    for position, row in enumerate(below):
        columns = filled(row)
        if len(columns) == 1 and columns[0] < filled(header)[-1]:
            continue  # a label on a row of its own, for the rows under it
        labels = [label_of(row[column]) for column in columns]
        if not any(is_value(row[column]) for column in columns[1:]):
            return False
        if _roles_in(row) and _roles_in(header) < 2:
            return False
        later = [filled(other)[0] for other in below[position + 1 :]]
        indented = position == 0 and columns[0] > min(later, default=columns[0])
        return not indented or not all(read_year(text) or known.read_span(text) for text in labels)
    return False


def heading_of(label: str) -> Heading:
    """`Antal döda 2015` is a content and a time. A total has its role settled by its neighbours."""
    if not label:
        return {}
    if match := _UN_COLUMN.fullmatch(label):
        return {"content": UN_MARK + match[1], "sex": _UN_SEXES[match[2]]}
    if role := _whole_role(label):
        return {role: label}
    heading: Heading = {}
    if match := _TIME.search(_PER.sub(lambda per: "-" * len(per[0]), label)):
        heading["time"] = match[1]
        label = f"{label[: match.start()]} {label[match.end() :]}"
    parts = re.split(r"[\s_,]+", label.strip(" _,"))
    sexes = [part for part in parts if len(part) > 1 and known.read_sex(part) is not None]
    if len(sexes) == 1:
        heading["sex"] = sexes[0]
        parts.remove(sexes[0])
    if rest := " ".join(parts):
        heading[_whole_role(rest) or "content"] = rest
    return heading


def _whole_role(label: str) -> Role | None:
    code, name = known.split_code(label)
    if known.read_time(label) and (not code or known.read_time(code)):
        return "time"
    if known.read_span(label):
        return "age"
    if known.read_sex(label) is not None and not known.read_time(code):
        return "sex"
    if known.read_origin(label) is not None and not known.read_time(code) and "_" not in label:
        return "origin"
    if known.is_marital_status(label):
        return "marital_status"
    is_named = code.isdigit() and name[0].isupper() and not _is_content(name)
    return "region" if is_named and not known.read_sex(name) and not known.is_total(name) else None


def headings_of(header: Sequence[Row], columns: Sequence[int]) -> list[Heading]:
    """Each value column's labels. An upper row's cell also serves the empty ones to its right."""
    headings: list[Heading] = [{} for _ in columns]
    for row in header:
        labels = [label_of(row[column]) if column < len(row) else "" for column in columns]
        if row is not header[-1]:
            for position in range(1, len(labels)):
                labels[position] = labels[position] or labels[position - 1]
        for heading, more in zip(headings, _row_headings(labels), strict=True):
            for role, label in more.items():
                heading[role] = f"{heading.get(role, '')} {label}".strip()
    return headings


def _row_headings(labels: Sequence[str]) -> list[Heading]:
    headings = [heading_of(label) for label in labels]
    roles = {role for heading in headings for role in heading} - {"content"}
    contents = {heading.get("content") for heading in headings}
    for heading in headings:
        content = heading.get("content", "")
        lacking = sorted(roles - heading.keys())
        is_unknown_age = "age" in lacking and content and known.is_unknown(content)
        if lacking and (known.is_total(content) or is_unknown_age) and not meaning_of(content):
            del heading["content"]
            heading |= dict.fromkeys(lacking, content)
        elif "sex" in lacking and UN_MARK + content in contents:
            heading |= {"content": UN_MARK + content, "sex": "total"}
    return headings
