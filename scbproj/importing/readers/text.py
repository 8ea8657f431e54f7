"""Bytes into text, and delimited text into cells."""

import codecs
import csv
import gzip
import io
import re
import zlib
from collections import Counter

from scbproj.formats import limits
from scbproj.formats.grid import Cell, Grid
from scbproj.importing.table import refusal
from scbproj.problems import Place

_DELIMITERS = "\t;|,"
_SAMPLE_LINES = 200
_NOT_TEXT = (b"PK", b"\xd0\xcf\x11\xe0", b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8")
_CODEPAGE = re.compile(rb'CODEPAGE\s*=\s*"([\w-]{3,20})"')
# å, ä and ö in each code page that Excel saves CSV in: Windows, Macintosh and MS-DOS.
_SWEDISH_LETTERS = {name: "åäöÅÄÖ".encode(name) for name in ("cp1252", "mac_roman", "cp850")}


def unpacked(content: bytes, place: Place) -> bytes:
    """The content of a `.gz` file, or any other as it is."""
    if not content.startswith(b"\x1f\x8b"):
        return content
    try:
        inner = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limits.FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise refusal("damaged", place) from None
    if len(inner) > limits.FILE_BYTES:
        raise refusal("too_large", place, cells=limits.CELLS)
    return inner


def decoded(content: bytes) -> str | None:
    """The text in a file, or `None` if it is no table in text."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    if not content or content.startswith(_NOT_TEXT) or content.lstrip().startswith(b"<"):
        return None
    if b"\0" in content[:4096]:
        return None
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode(_code_page(content), errors="replace")


def _code_page(content: bytes) -> str:
    stated = _CODEPAGE.search(content[:4096])
    name = stated[1].decode().lower() if stated else ""
    if re.fullmatch(r"iso-8859-([2-9]|1[0345])|windows-125[0-8]", name):
        return name
    return max(_SWEDISH_LETTERS, key=lambda page: sum(map(content.count, _SWEDISH_LETTERS[page])))


def delimited(text: str, place: Place) -> Grid:
    """The cells of a CSV file, or one with tabs or semicolons."""
    lines = io.StringIO(text, newline="").readlines()
    if lines and re.fullmatch(r'"?sep=."?', lines[0].strip("\r\n"), re.IGNORECASE):
        lines[0] = "\n"
    try:
        delimiter = max(_DELIMITERS, key=lambda mark: _regularity(lines[:_SAMPLE_LINES], mark))
        if text.count(delimiter) + len(lines) > limits.CELLS:
            raise refusal("too_large", place, cells=limits.CELLS)
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        shared: dict[str, Cell] = {}
        rows = [[shared.setdefault(cell, cell.strip() or None) for cell in row] for row in reader]
    except csv.Error:
        raise refusal("damaged", place) from None
    return Grid("", rows)


def _regularity(lines: list[str], delimiter: str) -> int:
    """How many of the lines get the same number of cells, if that is more than one."""
    widths = Counter(len(row) for row in csv.reader(lines, delimiter=delimiter) if len(row) > 1)
    return max(widths.values(), default=0)
