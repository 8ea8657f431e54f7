"""Many rows, fast: their XML is built a column at a time and put into XlsxWriter's file.

XlsxWriter is told only how far they reach. This module relies on its private parts.
"""

import re
from bisect import bisect
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from math import isfinite
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
from numpy.typing import NDArray
from xlsxwriter.utility import xl_col_to_name, xl_range
from xlsxwriter.worksheet import Worksheet

from scbproj.document.page import Value
from scbproj.formats.grid import COLUMNS
from scbproj.model.axes import runs

_CELLS_AT_A_TIME = 200_000
_FEW_ROWS = 8
"""Fewer than this are built a row at a time."""


@dataclass(frozen=True, eq=False)
class RowRun:
    """Whole rows, from column A, in which XlsxWriter writes nothing."""

    rows: range
    columns: Sequence[Sequence[Value] | NDArray[Any]]
    formats: Sequence[Any]
    has_addresses: bool = True
    """A cell without one follows the cell before it. That makes a long table much smaller."""


class SparseWorksheet(Worksheet):  # type: ignore[misc]
    """Passes over the rows that blocks will fill, where XlsxWriter would visit each one."""

    dim_rowmin: int
    dim_rowmax: int

    def _calculate_spans(self) -> None:
        """Rows need not say which columns they span."""

    def _write_rows(self) -> None:
        whole = self.dim_rowmin, self.dim_rowmax
        for run in runs([*self.table, *self.row_info, *self.comments]):
            self.dim_rowmin, self.dim_rowmax = run[0], run[-1]
            super()._write_rows()
        self.dim_rowmin, self.dim_rowmax = whole


class _Endings(dict[Value, str]):
    """The XML that follows a cell's address, made once for each distinct value."""

    def __init__(self, style: int, string_index: Callable[[str], int]) -> None:
        self.style, self.string_index = style, string_index

    def __missing__(self, value: Value) -> str:
        if isinstance(value, str) and value:
            self[value] = f' s="{self.style}" t="s"><v>{self.string_index(value)}</v></c>'
        elif isinstance(value, str) or value is None or not isfinite(value):
            return f' s="{self.style}"/>'
        else:
            self[value] = f' s="{self.style}"><v>{value:.16G}</v></c>'
        return self[value]

    def of(self, values: Sequence[Value] | NDArray[Any]) -> list[str]:
        if not isinstance(values, np.ndarray):
            return list(map(self.__getitem__, values))
        if values.dtype.kind == "f" and np.isfinite(values).all():
            numbers = f' s="{self.style}"><v>%.16G</v></c>\n' * len(values)
            return (numbers % tuple(values.tolist())).splitlines()
        return list(map(self.__getitem__, values.tolist()))


class FastRows:
    """Collects blocks while a workbook is being filled, and adds them when it is saved."""

    def __init__(self, workbook: Any, clean: Callable[[str], str]) -> None:
        self._string_index = lambda text: workbook.str_table._get_shared_string_index(clean(text))
        self._parts: dict[str, dict[int, list[bytes]]] = {}

    def add(self, worksheet: Any, block: RowRun) -> None:
        part = self._parts.setdefault(f"xl/worksheets/sheet{worksheet.index + 1}.xml", {})
        endings = [_Endings(each._get_xf_index(), self._string_index) for each in block.formats]
        build = self._by_row if len(block.rows) < _FEW_ROWS else self._by_column
        part[block.rows.start] = list(build(block, endings))
        worksheet._check_dimensions(block.rows[0], 0)
        worksheet._check_dimensions(block.rows[-1], len(endings) - 1)

    def add_formulas(
        self, worksheet: Any, row: int, cells: Sequence[tuple[Any, Sequence[str] | None, Any]]
    ) -> None:
        """A whole row from column A, as each format with its formulas and their stored values.

        Without formulas, the value is that of one plain cell.
        """
        number = row + 1
        pieces: list[str] = []
        for cell_format, formulas, stored in cells:
            style = cell_format._get_xf_index()
            if formulas is None:
                ending = _Endings(style, self._string_index)[stored]
                pieces.append(f'<c r="{COLUMNS[len(pieces)]}{number}"{ending}')
                continue
            calculated = f'<c r="%s{number}" s="{style}"><f>%s</f><v>%.16G</v></c>'
            empty = f'<c r="%s{number}" s="{style}" t="str"><f>%s</f><v></v></c>'
            letters = COLUMNS[len(pieces) : len(pieces) + len(formulas)]
            escaped = escape("\n".join(formulas), quote=False).split("\n")
            pieces += [
                calculated % cell if isfinite(cell[2]) else empty % cell[:2]
                for cell in zip(letters, escaped, stored.tolist(), strict=True)
            ]
        part = self._parts.setdefault(f"xl/worksheets/sheet{worksheet.index + 1}.xml", {})
        part[row] = [f'<row r="{number}">{"".join(pieces)}</row>'.encode()]
        worksheet._check_dimensions(row, 0)
        worksheet._check_dimensions(row, len(pieces) - 1)

    def _by_row(self, block: RowRun, endings: Sequence[_Endings]) -> Iterator[bytes]:
        for row, values in zip(block.rows, zip(*block.columns, strict=True), strict=True):
            cells = (
                f'<c r="{xl_col_to_name(index)}{row + 1}"{endings[index][value]}'
                for index, value in enumerate(values)
            )
            yield f'<row r="{row + 1}">{"".join(cells)}</row>'.encode("ascii")

    def _by_column(self, block: RowRun, endings: Sequence[_Endings]) -> Iterator[bytes]:
        step = max(_CELLS_AT_A_TIME // len(endings), 1)
        for start in range(0, len(block.rows), step):
            numbers = [str(row + 1) for row in block.rows[start : start + step]]
            count = len(numbers)
            parts = [[f'<row r="{number}">' for number in numbers]]
            for index, values in enumerate(block.columns):
                if block.has_addresses:
                    parts += [[f'<c r="{xl_col_to_name(index)}'] * count, numbers, ['"'] * count]
                else:
                    parts.append(["<c"] * count)
                parts.append(endings[index].of(values[start : start + step]))
            pieces = ["</row>"] * (count * (len(parts) + 1))
            for at, part in enumerate(parts):
                pieces[at :: len(parts) + 1] = part
            yield "".join(pieces).encode("ascii")

    def save(
        self, package: IO[bytes], path: Path | IO[bytes], edits: Mapping[str, Callable[[str], str]]
    ) -> None:
        """Copy XlsxWriter's finished `package` to `path`, edited, with each block in its place."""
        with (
            ZipFile(package) as source,
            ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as target,
        ):
            for name in source.namelist():
                xml = source.read(name)
                if name in edits:
                    xml = edits[name](xml.decode()).encode()
                with target.open(name, "w") as part:
                    part.writelines(
                        _merged(xml, self._parts[name]) if name in self._parts else [xml]
                    )


def _merged(sheet: bytes, blocks: Mapping[int, Sequence[bytes]]) -> Iterator[bytes]:
    """A sheet's XML with each block, by its first row, before the next of XlsxWriter's rows."""
    own = list(re.finditer(rb'<row r="(\d+)"', sheet))
    rows = [int(row[1]) - 1 for row in own]
    places = [*(row.start() for row in own), sheet.index(b"</sheetData>")]
    done = 0
    for first, chunks in sorted(blocks.items()):
        at = places[bisect(rows, first)]
        yield sheet[done:at]
        yield from chunks
        done = at
    yield sheet[done:]


def add_table(worksheet: Any, last_row: int, options: dict[str, Any]) -> None:
    """An Excel table from A1, without XlsxWriter's slow check of every cell for an overlap."""
    last_column = len(options["columns"]) - 1
    worksheet.add_table(0, 0, 1, last_column, options)
    cells = xl_range(0, 0, last_row, last_column)
    worksheet.tables[-1].update(range=cells, a_range=cells, autofilter=cells)
