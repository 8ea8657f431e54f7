"""The cells of `.xls` files, the format of Excel 97–2003."""

import io
from collections.abc import Iterator
from contextlib import contextmanager

import olefile
import xlrd

from scbproj.formats import limits
from scbproj.formats.cell_rows import RowCollector, Rows, moment, text_cell
from scbproj.formats.grid import Cell, ErrorValue
from scbproj.formats.limits import Refusal, misnamed

_CELL_BYTES = 34
"""A number takes 6 to 18 bytes, and a short formula about this many."""


class Xls:
    def __init__(self, content: bytes) -> None:
        self._collector = RowCollector()
        with _any_failure_is_damage():
            self._book = xlrd.open_workbook(
                file_contents=_workbook_stream(content),
                on_demand=True,
                ragged_rows=True,
                logfile=io.StringIO(),
            )
        self.names: tuple[str, ...] = tuple(self._book.sheet_names())

    def rows(self, index: int, most_cells: int) -> Rows:
        with _any_failure_is_damage():
            # xlrd parses a sheet whole, so its bytes are held to a limit first.
            starts = self._book._sh_abs_posn
            end = min((at for at in starts if at > starts[index]), default=self._book.stream_len)
            limits.hold(end - starts[index], most_cells * _CELL_BYTES, "files.limit_sheet")
            sheet = self._book.sheet_by_index(index)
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


def _workbook_stream(content: bytes) -> bytes:
    """The workbook inside Office's old container, which also wraps an encrypted `.xlsx`."""
    with olefile.OleFileIO(io.BytesIO(content)) as container:
        if container.exists("EncryptedPackage"):
            raise Refusal("files.password")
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
