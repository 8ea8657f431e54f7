"""The cells of `.xls` files, the format of Excel 97–2003."""

import io
import struct
from collections.abc import Iterator
from contextlib import contextmanager

import olefile
import xlrd

from scbproj.formats import limits
from scbproj.formats.cell_rows import RowCollector, Rows, moment, text_cell
from scbproj.formats.grid import Cell, ErrorValue, Markup
from scbproj.formats.limits import Refusal, misnamed

_CELL_BYTES = 34
"""A number takes 6 to 18 bytes, and a short formula about this many."""
# The kinds of record that `_markup` reads, by their numbers in the file format.
_FORMULA, _CALCULATION_MODE, _UNCALCULATED, _CALCULATE_ON_SAVE = 0x06, 0x0D, 0x5E, 0x5F
_MERGED_CELLS, _ROW = 0xE5, 0x208
_HIDDEN = 0x20


class Xls:
    def __init__(self, content: bytes) -> None:
        self._collector = RowCollector()
        with _any_failure_is_damage():
            self._stream = _workbook_stream(content)
            self._book = xlrd.open_workbook(
                file_contents=self._stream,
                on_demand=True,
                ragged_rows=True,
                logfile=io.StringIO(),
            )
        self.names: tuple[str, ...] = tuple(self._book.sheet_names())
        self.markup: dict[str, Markup] = {}

    def rows(self, index: int, most_cells: int) -> Rows:
        with _any_failure_is_damage():
            # xlrd parses a sheet whole, so its bytes are held to a limit first.
            starts = self._book._sh_abs_posn
            end = min((at for at in starts if at > starts[index]), default=self._book.stream_len)
            limits.hold(end - starts[index], most_cells * _CELL_BYTES, "files.limit_sheet")
            sheet = self._book.sheet_by_index(index)
            self.markup[self.names[index]] = _markup(self._stream[starts[index] : end])
        rows = self._collector.new_sheet(most_cells)
        for row in range(sheet.nrows):
            cells = list(map(self._cell, sheet.row_types(row), sheet.row_values(row)))
            self._collector.put(row, cells)
        self._book.unload_sheet(index)
        return rows

    def _cell(self, kind: int, value: float | str) -> Cell:
        if isinstance(value, str):
            return text_cell(value) if value else None
        if kind == xlrd.XL_CELL_DATE:
            return moment(value, from_1904=self._book.datemode == 1)
        if kind == xlrd.XL_CELL_BOOLEAN:
            return bool(value)
        if kind == xlrd.XL_CELL_ERROR:
            return ErrorValue(xlrd.error_text_from_code.get(value, "#N/A"))
        return float(value)


def _markup(sheet: bytes) -> Markup:
    """From a sheet's records. xlrd gives these only with all formatting, which may be faulty."""
    markup, formula, switched_off = Markup(), None, set()
    at = 0
    while at + 4 <= len(sheet):
        kind, size = struct.unpack_from("<HH", sheet, at)
        data, at = sheet[at + 4 : at + 4 + size], at + 4 + size
        if kind == _MERGED_CELLS:
            for top, bottom, left, right in struct.iter_unpack("<4H", data[2:]):
                markup.merged.append((range(top, bottom + 1), range(left, right + 1)))
        elif kind == _ROW and size > 12 and data[12] & _HIDDEN:
            (row,) = struct.unpack_from("<H", data)
            markup.hidden_rows.append(range(row, row + 1))
        elif kind == _FORMULA and not formula:
            formula = struct.unpack_from("<HH", data)
        elif kind == _UNCALCULATED:
            switched_off |= {_CALCULATION_MODE, _CALCULATE_ON_SAVE}
        elif kind in (_CALCULATION_MODE, _CALCULATE_ON_SAVE) and not any(data):
            switched_off.add(kind)
    if switched_off == {_CALCULATION_MODE, _CALCULATE_ON_SAVE}:
        markup.stale_formula = formula
    return markup


def _workbook_stream(content: bytes) -> bytes:
    """The workbook inside Office's old container, which also wraps an encrypted `.xlsx`."""
    with olefile.OleFileIO(io.BytesIO(content)) as container:
        if container.exists("EncryptedPackage"):
            has_password = container.exists("EncryptionInfo")
            raise Refusal("files.password" if has_password else "files.sensitivity_label")
        name = next(filter(container.exists, ("Workbook", "Book")), None)
        if name is None:
            raise misnamed("files.document") if container.listdir() else Refusal("files.damaged")
        size = container.get_size(name)
        limits.hold(size, limits.XLS_BYTES, "files.limit_xls")
        stream: bytes = container.openstream(name).read()
    if len(stream) < size:
        raise Refusal("files.damaged")
    return stream


@contextmanager
def _any_failure_is_damage() -> Iterator[None]:
    """On damaged bytes xlrd and olefile raise nearly anything, plain `Exception` included."""
    try:
        yield
    except Refusal:
        raise
    except Exception as failure:
        encrypted = isinstance(failure, xlrd.XLRDError) and "encrypted" in str(failure)
        raise Refusal("files.password" if encrypted else "files.damaged") from failure
