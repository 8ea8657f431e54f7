"""Eurostat's TSV files and SDMX-CSV, as ordinary columns."""

import re

from scbproj.formats.grid import Cell, Grid

_DIMENSIONS = re.compile(r"(\w+(?:,\w+)*)\\time(?:_period)?", re.IGNORECASE)
_FLAGGED = re.compile(r"(:|[-+]?[\d.,]+)\s*[a-z]{0,4}(?:\|?@?[A-Z])?")
_CODE_AND_LABEL = re.compile(r"([A-Za-z0-9_-]+): ?(.+)")
_DATAFLOW = re.compile(r"([A-Z.]+):(\w+)[($]")
_REGION_NAME = "Geopolitical entity (reporting)"


def with_plain_columns(grid: Grid) -> Grid:
    """Any other grid is left as it is. The values keep their cells."""
    header = [str(cell or "") for cell in grid.rows[0]] if grid.rows else []
    if header and (match := _DIMENSIONS.fullmatch(header[0])):
        return _from_tsv(grid, match[1].split(","))
    names = [name.partition(":")[0] for name in header]
    if "OBS_VALUE" in names and names[0] in ("DATAFLOW", "STRUCTURE"):
        return _from_sdmx_csv(grid, names)
    return grid


def dataflow_in(grid: Grid) -> tuple[str, str]:
    """The agency and its table, from `ESTAT:DEMO_PJAN(1.0)` or the header of Eurostat's TSV."""
    if _DIMENSIONS.fullmatch(str(grid.cell(0, 0))):
        return "ESTAT", ""
    row = [grid.cell(1, 0), grid.cell(1, 1)]
    matches = (_DATAFLOW.match(cell) for cell in row if isinstance(cell, str))
    return next(((match[1], match[2]) for match in matches if match), ("", ""))


def _from_tsv(grid: Grid, names: list[str]) -> Grid:
    """The first cell holds all of a row's codes, and a value may have flags: `1000 ep`."""
    header, *body = grid.rows
    width = len(header)
    unflagged: dict[Cell, Cell] = {}
    for cell in {cell for row in body for cell in row[1:]}:
        match = _FLAGGED.fullmatch(cell) if isinstance(cell, str) else None
        unflagged[cell] = match[1] if match else cell
    rows: list[list[Cell]] = [[names[0], *header[1:], *names[1:]]]
    for row in body:
        first, *codes = str(row[0]).split(",") if row and row[0] else [None]
        values = [unflagged[cell] for cell in row[1:width]]
        rows.append([first, *values, *[None] * (width - 1 - len(values)), *codes])
    return Grid(grid.name, rows)


def _from_sdmx_csv(grid: Grid, names: list[str]) -> Grid:
    """A label may follow its code, in the next column or after a colon. The codes are kept."""
    rows = [[*row, *[None] * (len(names) - len(row))] for row in grid.rows]
    rows[0][: len(names)] = names
    if "STRUCTURE_NAME" in names:
        first_code = names.index("STRUCTURE_NAME") + 1
        first_code += "ACTION" in names[first_code:]
        labels = [c for c in range(first_code + 1, len(names), 2) if names[c] != _REGION_NAME]
        for row in rows:
            for column in labels:
                row[column] = None
    for column in range(1, names.index("OBS_VALUE")):
        cells = {row[column] for row in rows[1:]} - {None}
        matches = {cell: _CODE_AND_LABEL.fullmatch(str(cell)) for cell in cells}
        if names[column] != "STRUCTURE_ID" and all(matches.values()):
            plain = {cell: _plain(names[column], m[1], m[2]) for cell, m in matches.items() if m}
            for row in rows[1:]:
                row[column] = plain.get(row[column])
    return Grid(grid.name, rows)


def _plain(name: str, code: str, label: str) -> str:
    """A region within a country is written as in other tables: `SE33 Övre Norrland`."""
    return f"{code} {label}" if name == "geo" and re.fullmatch(r"[A-Z]{2}\d\w*", code) else code
