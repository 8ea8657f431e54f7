"""Bytes into text, and text into cells."""

import csv
import gzip
import io
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import IO

from scbproj.formats import limits
from scbproj.formats.decoding import decoded
from scbproj.formats.file_kind import may_be_text
from scbproj.formats.grid import Cell, Grid
from scbproj.formats.package import Package
from scbproj.importing.questions import asking
from scbproj.importing.table import listed, refusal
from scbproj.importing.vocabulary import role_named, spelled
from scbproj.problems import InputError, Place

_DELIMITERS = "\t;|,"
_SAMPLE_LINES = 200
_BLOCK_BYTES = 1_000_000
_ALIGNED = re.compile(r"-?\d+([.,]\d+)?|\.+")
"""A value at the end of a line whose columns are aligned by spaces."""
_CODEPAGE = re.compile(rb'CODEPAGE\s*=\s*"([\w-]{3,20})"')
_TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".px", ".json", ".xlsx", ".xls", ".ods")


def unpacked(content: bytes, place: Place, only: Mapping[str, Sequence[str]]) -> bytes:
    """The table in a `.gz` or `.zip` file, or any other file as it is.

    Of one that is too large, the lines are kept that `only` has a label for.
    """
    try:
        if (packed := _packed_table(content, place)) is None:
            return content
        if len(inner := packed.read(limits.FILE_BYTES + 1)) <= limits.FILE_BYTES:
            return inner
        del inner
        packed.seek(0)
        return _chosen_while_unpacking(packed, only, place)
    except (OSError, EOFError, zlib.error, zipfile.BadZipFile):
        raise refusal("damaged", place) from None


def _packed_table(content: bytes, place: Place) -> IO[bytes] | gzip.GzipFile | None:
    """Open the one table in a gzip or zip archive. `None` for other files, workbooks included."""
    if content.startswith(b"\x1f\x8b"):
        return gzip.GzipFile(fileobj=io.BytesIO(content))
    if not content.startswith(b"PK"):
        return None
    try:
        package = Package(content)
    except (limits.Refusal, zipfile.BadZipFile, ValueError, NotImplementedError):
        return None  # opening it as a workbook tells why
    names = [name for name in package.names if not name.startswith("__MACOSX")]
    tables = [name for name in names if name.lower().endswith(_TABLE_ENDINGS)]
    if not tables or "mimetype" in package or "_rels/.rels" in package:
        return None
    if len(tables) > 1:
        raise refusal("several_packed", place, names=listed(tables))
    return zipfile.ZipFile(io.BytesIO(content)).open(tables[0])


def _chosen_while_unpacking(
    packed: IO[bytes] | gzip.GzipFile, only: Mapping[str, Sequence[str]], place: Place
) -> bytes:
    header = packed.readline(limits.CELL_CHARACTERS)
    names = _column_names(decoded(header) or "", _DELIMITERS)
    filters = _filters(names, only)
    kept = bytearray(header)
    while block := packed.read(_BLOCK_BYTES) + packed.readline(limits.CELL_CHARACTERS):
        text = block.decode(errors="surrogateescape")
        if all(wanted.search(text) for wanted in filters):
            lines = (t for t in text.splitlines(True) if all(w.search(t) for w in filters))
            kept += "".join(lines).encode(errors="surrogateescape")
        if not filters or len(kept) > limits.FILE_BYTES or packed.tell() > limits.UNPACKED_BYTES:
            raise _too_large(names, place)
    return bytes(kept)


def text_of(content: bytes, encoding: str | None, place: Place) -> str | None:
    """The text in a file, or `None` if it is no table in text. `encoding` is what the user says."""
    if not may_be_text(content):
        return None
    match = _CODEPAGE.search(content[:4096])
    stated = match and match[1].decode().lower()
    if stated == "iso-8859-1":  # as on the web, it stands for cp1252, which also has dashes
        stated = "cp1252"
    try:
        if encoding:
            text: str | None = content.decode(encoding).removeprefix("\ufeff")
        elif stated:  # an editor that saves a px file as Unicode leaves its CODEPAGE as it was
            text = decoded(content, [stated], "strict")
        else:
            text = decoded(content)
    except ValueError:
        question = asking("encoding", place.file)
        raise refusal("wrong_encoding", place, found=encoding or stated, **question) from None
    is_table = text and "\0" not in text[:4096] and not text.lstrip().startswith("<")
    return text if is_table else None


def cells_of(text: str, place: Place, only: Mapping[str, Sequence[str]]) -> Grid:
    """The cells of a CSV file, of one with tabs or semicolons, or of columns aligned by spaces.

    Of a file that is too large, the lines are kept that `only` has a label for.
    """
    lines = io.StringIO(text, newline="").readlines()
    if lines and re.fullmatch(r'"?sep=."?', lines[0].strip("\r\n"), re.IGNORECASE):
        lines[0] = "\n"
    sample = lines[:_SAMPLE_LINES]
    try:
        delimiter = max(_DELIMITERS, key=lambda mark: _regularity(sample, mark))
        if aligned := _aligned_rows(lines, _regularity(sample, delimiter), place):
            return Grid("", aligned)
        if text.count(delimiter) + len(lines) > limits.CELLS:
            lines = _chosen_lines(lines, delimiter, only, place)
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


def _aligned_rows(lines: list[str], delimited: int, place: Place) -> list[list[Cell]]:
    """The rows, if more lines are split alike by spaces than the `delimited` ones.

    Every row must fill the header's columns, since nothing else shows which one is left empty.
    """
    for gap in (re.compile(r"\s{2,}"), re.compile(r"\s+")):
        sample = [gap.split(line.strip()) for line in lines[:_SAMPLE_LINES]]
        numeric = [n for n, row in enumerate(sample) if row[1:] and _ALIGNED.fullmatch(row[-1])]
        width, count = next(iter(Counter(len(sample[n]) for n in numeric).most_common(1)), (0, 0))
        line = lines[numeric[-1]] if numeric else ""
        is_padded_csv = re.search(r"[;|\t]|,(?!\d)", line)
        if count < delimited or is_padded_csv or not re.search(r"\S {2}", line):
            continue
        start = next(n for n in numeric if len(sample[n]) == width)
        above = [n for n in range(start) if sample[n] != [""]]
        if (
            above
            and len(sample[above[-1]]) == width
            and not _ALIGNED.fullmatch(sample[above[-1]][-1])
        ):
            start = above[-1]
        elif not any(map(role_named, sample[start])):
            continue
        if len(lines) * width > limits.CELLS:
            raise refusal("too_large", place, cells=limits.CELLS)
        rows: list[list[Cell]] = [
            [" | ".join(line.strip().split("\t")) or None] for line in lines[:start]
        ]
        for line in lines[start:]:
            cells = gap.split(line.strip())
            if len(cells) != width and _ALIGNED.fullmatch(cells[-1]):
                raise refusal("not_aligned", replace(place, cells=f"A{len(rows) + 1}"))
            rows.append([*cells] if len(cells) == width else [line.strip() or None])
        return rows
    return []


def _chosen_lines(
    lines: list[str], delimiter: str, only: Mapping[str, Sequence[str]], place: Place
) -> list[str]:
    """Blank the lines that lack the chosen labels, so that the others keep their numbers."""
    names = _column_names(lines[0], delimiter)
    for wanted in _filters(names, only):
        lines = [lines[0], *(line if wanted.search(line) else "" for line in lines[1:])]
    if sum(line.count(delimiter) + 1 for line in lines if line) > limits.CELLS:
        raise _too_large(names, place)
    return lines


def _column_names(header: str, delimiters: str) -> list[str]:
    return re.split(rf"[{delimiters},\\]", header.replace('"', "").strip())


def _filters(names: Sequence[str], only: Mapping[str, Sequence[str]]) -> list[re.Pattern[str]]:
    """What a line must contain, for each of the columns that labels are chosen in."""
    keys = {spelled(key) for name in names for key in (name, role_named(name) or name)}
    return [
        re.compile("|".join(map(re.escape, labels)), re.IGNORECASE)
        for key, labels in only.items()
        if spelled(key) in keys and "*" not in labels
    ]


def _too_large(names: Sequence[str], place: Place) -> InputError:
    if regions := [name for name in names if role_named(name) == "region"]:
        return refusal("too_large_whole", place, cells=limits.CELLS, **asking("only", regions[0]))
    return refusal("too_large", place, cells=limits.CELLS)
