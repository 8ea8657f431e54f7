"""Opens a spreadsheet in any format that we read."""

import hashlib
import stat
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self
from xml.parsers.expat import ExpatError

from scbproj.formats import limits
from scbproj.formats.file_kind import open_sheets
from scbproj.formats.grid import Grid
from scbproj.formats.limits import Refusal
from scbproj.formats.shared_reading import open_shared

_LOCK_FILE_BYTES = 1000
# What unpacking and parsing raise on bytes that are not what their format says.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    ExpatError,
    EOFError,
    LookupError,
    NotImplementedError,
    OverflowError,
    ValueError,
)


@dataclass(frozen=True, eq=False)
class FileContent:
    """A file that is given as bytes, as in a browser."""

    name: str
    content: bytes = field(repr=False)

    def __str__(self) -> str:
        return self.name


File = Path | FileContent


class Book:
    """A workbook as it was when opened. `names` are its worksheets in order, hidden ones too."""

    def __init__(self, path: Path, content: bytes) -> None:
        self.path = path
        self.sha256 = hashlib.sha256(content).hexdigest()
        self._grids: dict[str, Grid] = {}
        with refusals(path):
            if path.name.startswith("~$") and len(content) < _LOCK_FILE_BYTES:
                raise Refusal("files.lock_file", name=path.name[2:])
            self.sheets = open_sheets(content)
            self.names = self.sheets.names
            limits.hold(len(self.names), limits.SHEETS, "files.limit_sheets")
            if len(set(self.names)) < len(self.names):
                raise Refusal("files.damaged")

    def grid(self, name: str, most_cells: int = limits.CELLS) -> Grid:
        """A sheet's cells, parsed at the first call. They are not to be changed.

        Raises `InputError` if the sheet is damaged or past a limit.
        """
        if name not in self._grids:
            with refusals(self.path, name):
                rows = self.sheets.rows(self.names.index(name), most_cells)
                self._grids[name] = Grid(name, rows, self.sheets.markup[name])
        return self._grids[name]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._grids.clear()


def open_book(file: File) -> Book:
    """Open an `.xlsx`, `.xlsm`, `.xls` or `.ods` file, or raise `InputError` with the reason."""
    return Book(Path(str(file)), read_bytes(file))


def read_bytes(file: File) -> bytes:
    """All of a file, read once so that no handle keeps Excel from saving it."""
    path = Path(str(file))
    try:
        if isinstance(file, FileContent):
            limits.hold(len(file.content), limits.FILE_BYTES, "files.limit_file")
            return file.content
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise Refusal("files.folder" if path.is_dir() else "files.not_file")
        limits.hold(status.st_size, limits.FILE_BYTES, "files.limit_file")
        with open_shared(path) as opened:
            return opened.read()
    except Refusal as refusal:
        raise refusal.about(path) from None
    except (FileNotFoundError, NotADirectoryError):
        raise Refusal("files.missing", path=str(path)).about(path) from None
    except PermissionError:
        raise Refusal("files.no_access").about(path) from None
    except OSError as failure:
        raise Refusal("files.unreadable", reason=failure.strerror).about(path) from None


@contextmanager
def refusals(path: Path, sheet: str = "") -> Iterator[None]:
    """Turns whatever a bad file raises into an `InputError`."""
    try:
        yield
    except Refusal as refusal:
        raise refusal.about(path, sheet) from None
    except _DAMAGE as damage:
        raise Refusal("files.damaged").about(path, sheet) from damage
