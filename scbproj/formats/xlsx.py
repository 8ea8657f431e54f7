"""The cells of `.xlsx` and `.xlsm` files.

openpyxl needs two passes to tell an uncalculated formula from an empty cell, and loads texts and
styles without bound. This reads each sheet once, and nothing that holds no cell values.
"""

import datetime
import posixpath
import re
from collections.abc import Callable, Iterator
from functools import cache, cached_property, lru_cache
from urllib.parse import unquote

from scbproj.formats import limits
from scbproj.formats.cell_rows import RowCollector, Rows, moment, text_cell
from scbproj.formats.grid import (
    COLUMNS,
    Cell,
    ErrorValue,
    Markup,
    Position,
    Uncalculated,
    column_number,
    position,
)
from scbproj.formats.limits import Refusal
from scbproj.formats.package import Attributes, LocalNames, Package, XmlParser

_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]|general|standard')
_ESCAPE = re.compile("_x((?![Dd][89A-Fa-f])[0-9A-Fa-f]{4})_")
_TRUE = ("1", "true")
_FALSE = ("0", "false")
_CELL_RANGE = re.compile("([A-Z]{1,3}[0-9]{1,7}):([A-Z]{1,3}[0-9]{1,7})")
_PLAIN_ROW = re.compile(rb'\s*<row r="([0-9]+)"(?![^>]*hidden=.[1t])')
_PLAIN_CELL = re.compile(
    rb'<c r="([A-Z]+)[0-9]+"((?: s="[0-9]+")?(?: t="[ns]")?)(?:/>|><v>([-+.0-9Ee]+)</v></c>)'
)
_PLAIN_COLUMNS = tuple(letters.encode() for letters in COLUMNS)


class Xlsx:
    def __init__(self, package: Package, workbook: str) -> None:
        self.package = package
        self.collector = RowCollector()
        self._links = links(package, workbook)
        tags = package.tags(workbook, "sheet", "workbookPr", "calcPr")
        flags = {key for _, found in tags for key in found if found[key] in _TRUE}
        self.from_1904 = "date1904" in flags
        self.awaits_calculation = "fullCalcOnLoad" in flags
        self.is_stale = any(_is_stale(found) for tag, found in tags if tag == "calcPr")
        self.markup: dict[str, Markup] = {}
        self.workbook = workbook
        self.sheet_parts = [
            (_unescaped(found["name"]), self._links[found["id"]][1])
            for tag, found in tags
            if tag == "sheet" and found.get("id") and self._links[found["id"]][0] == "worksheet"
        ]
        self.names = tuple(name for name, _ in self.sheet_parts)

    def rows(self, index: int, most_cells: int) -> Rows:
        part = self.sheet_parts[index][1]
        limits.hold(self.package.size(part), limits.SHEET_BYTES, "files.limit_sheet")
        for tag, most in ((b"</v>", most_cells), (b"<c", limits.CELLS), (b":c ", limits.CELLS)):
            self.package.hold_count(part, tag, most, "files.limit_cells")
        self.package.hold_count(part, b"</row>", limits.ROWS, "files.limit_rows")
        parser = _SheetParser(self)
        self.markup[self.names[index]] = parser.markup
        return parser.parse(part, most_cells)

    def cell(self, attributes: Attributes, value: str) -> Cell:
        """What a cell holds, from its attributes and its stored value."""
        kind = attributes.get("t", "n")
        if kind in ("str", "inlineStr"):
            self.collector.count_text(len(value))
            return text_cell(_unescaped(value))
        if not value:
            return Uncalculated()
        if kind == "n":
            if attributes.get("s", "0") in self.date_styles:
                return moment(float(value), self.from_1904)
            return float(value)
        if kind == "s" and int(value) >= 0:
            return self.texts[int(value)]
        if kind == "b":
            return value.strip() in _TRUE
        if kind == "e":
            return ErrorValue(value)
        if kind == "d":
            clock = datetime.datetime if "-" in value[:5] else datetime.time
            return clock.fromisoformat(value)
        raise Refusal("files.damaged")

    @cached_property
    def texts(self) -> list[str | None]:
        """The texts that the sheets share, and refer to by number."""
        part = self._part("sharedStrings")
        if part is None:
            return []
        limits.hold(self.package.size(part), limits.TEXTS_BYTES, "files.limit_texts")
        self.package.hold_count(part, b"<", limits.TEXTS_BYTES // 8, "files.limit_tags")
        return _TextsParser().parse(self.package, part)

    @cached_property
    def date_styles(self) -> frozenset[str]:
        """The numbers of the cell styles that show a number as a date or a time."""
        part = self._part("styles")
        dates = set(_BUILT_IN_DATES)
        formats: list[int] = []
        section = ""
        wanted = ("numFmts", "numFmt", "cellStyleXfs", "cellXfs", "xf", "dxfs")
        for tag, found in self.package.tags(part, *wanted) if part else ():
            if tag not in ("numFmt", "xf"):
                section = tag
            elif section == "cellXfs":
                formats.append(int(found.get("numFmtId", 0)))
            elif section == "numFmts":
                change = dates.add if is_date_format(found["formatCode"]) else dates.discard
                change(int(found["numFmtId"]))
        return frozenset(str(style) for style, number in enumerate(formats) if number in dates)

    def _part(self, kind: str) -> str | None:
        parts = (part for found, part in self._links.values() if found == kind)
        return next((part for part in parts if part in self.package), None)


def _is_stale(calculation: Attributes) -> bool:
    """Whether calculation was unfinished, or is manual and not done on saving."""
    return calculation.get("calcCompleted") in _FALSE or (
        calculation.get("calcMode") == "manual" and calculation.get("calcOnSave") in _FALSE
    )


def links(package: Package, source: str) -> dict[str, tuple[str, str]]:
    """The kind and the name of each part that `source` refers to, by the reference's id."""
    return {
        link["Id"]: (link["Type"].rpartition("/")[2], link_target(package, source, link["Target"]))
        for _, link in package.tags(links_part(source), "Relationship")
    }


def links_part(source: str) -> str:
    """The part that lists what `source` refers to."""
    folder, name = posixpath.split(source)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def link_target(package: Package, source: str, target: str) -> str:
    joined = posixpath.join(posixpath.dirname(source), target.replace("\\", "/"))
    part = posixpath.normpath(joined).lstrip("/")
    return part if part in package else unquote(part)


def is_date_format(code: str) -> bool:
    """Whether a number format, such as `d-mmm`, shows a date or a time."""
    return bool(re.search("[dmyhs]", _LITERAL_IN_FORMAT.sub("", code[:255].lower())))


class _TextParser:
    """Gathers the characters of one value at a time."""

    def __init__(self) -> None:
        self.local = LocalNames()
        self.value = ""
        self.in_value = False
        self.in_pronunciation = False

    def characters(self, text: str) -> None:
        if self.in_value:
            if self.value:
                limits.hold(len(self.value), limits.CELL_CHARACTERS, "files.limit_text")
            self.value += text


class _TextsParser(_TextParser):
    def parse(self, package: Package, part: str) -> list[str | None]:
        self.texts: list[str | None] = []
        XmlParser(self.start, self.end, self.characters).parse(package.chunks(part))
        return self.texts

    def start(self, tag: str, _: Attributes) -> None:
        tag = self.local[tag]
        self.in_pronunciation |= tag == "rPh"
        self.in_value = tag == "t" and not self.in_pronunciation

    def end(self, tag: str) -> None:
        self.in_value = False
        if self.local[tag] == "si":
            self.texts.append(text_cell(_unescaped(self.value)))
            self.value, self.in_pronunciation = "", False


class _SheetParser(_TextParser):
    """Places cells by their own addresses. The size that a sheet states is often wrong."""

    def __init__(self, book: Xlsx) -> None:
        super().__init__()
        self.book = book
        self.formulas: set[Position] = set()
        self.markup = Markup(formulas=self.formulas)
        self.plain_cells = _PlainCells(book)
        self.row_has_ended = False
        self.cells: list[Cell] = []
        self.row = self.column = -1
        self.attributes: Attributes = {}
        self.has_formula = False
        self.zero_formulas: list[tuple[int, int]] = []
        self.any_calculated = not book.awaits_calculation

    def parse(self, part: str, most_cells: int) -> Rows:
        rows = self.book.collector.new_sheet(most_cells)
        XmlParser(self.start, self.end, self.characters).parse(self.without_plain_rows(part))
        if not self.any_calculated:
            # Programs that cannot calculate store 0 for every formula, and ask Excel to do it.
            for row, column in self.zero_formulas:
                rows[row][column] = Uncalculated()
        return rows

    def without_plain_rows(self, part: str) -> Iterator[bytes]:
        """The XML for the parser. Most rows are plain, and are read here three times as fast."""
        for chunk in self.book.package.chunks(part):
            *rows, rest = chunk.split(b"</row>")
            self.row_has_ended = False
            for xml in rows:
                if not (self.row_has_ended and self.read_plain_row(xml)):
                    self.row_has_ended = False
                    yield xml + b"</row>"
            yield rest

    def read_plain_row(self, xml: bytes) -> bool:
        """Read a row if it has only numbers, shared texts and empty cells."""
        row, found = _PLAIN_ROW.match(xml), _PLAIN_CELL.findall(xml)
        if not (row and found):
            return False
        letters, attributes, values = zip(*found, strict=True)
        kinds = map(self.plain_cells.__getitem__, attributes)
        cells = [read(value) if value else None for read, value in zip(kinds, values, strict=True)]
        if xml.count(b"<") != 1 + 4 * len(cells) - 3 * cells.count(None):  # there are other tags
            return False
        if letters != _PLAIN_COLUMNS[: len(cells)]:
            if not (sources := _sources(letters)):
                return False
            cells = list(map([*cells, None].__getitem__, sources))
        self.row = int(row[1]) - 1
        self.book.collector.put(self.row, cells)
        return True

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = self.local[tag]
        if tag == "c":
            self.attributes = attributes
            self.value = ""
            self.has_formula = self.in_pronunciation = False
        elif tag == "v":
            self.in_value = True
        elif tag == "row":
            self.row = int(float(attributes["r"])) - 1 if "r" in attributes else self.row + 1
            self.column = -1
            if attributes.get("hidden") in _TRUE:
                self.markup.hidden_rows.append(range(self.row, self.row + 1))
        elif tag == "f":
            self.has_formula = True
        elif tag == "t":
            self.in_value = not self.in_pronunciation
        elif tag == "rPh":
            self.in_pronunciation = True
        elif tag == "mergeCell" and (ends := _CELL_RANGE.fullmatch(attributes.get("ref", ""))):
            (top, left), (bottom, right) = position(ends[1]), position(ends[2])
            self.markup.merged.append((range(top, bottom + 1), range(left, right + 1)))

    def end(self, tag: str) -> None:
        if self.in_value:
            self.in_value = False
        elif (tag := self.local[tag]) == "c":
            self.end_cell()
        elif tag == "row":
            self.book.collector.put(self.row, self.cells)
            self.cells, self.row_has_ended = [], True

    def end_cell(self) -> None:
        address = self.attributes.get("r")
        self.column = column_number(address.rstrip("0123456789")) if address else self.column + 1
        if self.has_formula:
            self.formulas.add((self.row, self.column))
        cell = (
            self.book.cell(self.attributes, self.value) if self.value or self.has_formula else None
        )
        if cell is None:
            return
        if gap := self.column - len(self.cells):
            if gap < 0:
                raise Refusal("files.damaged")
            limits.hold(self.column + 1, limits.COLUMNS, "files.limit_columns")
            self.cells += [None] * gap
        self.cells.append(cell)
        if self.has_formula and self.book.is_stale and not self.markup.stale_formula:
            self.markup.stale_formula = self.row, self.column
        if self.has_formula and not self.any_calculated:
            if self.value == "0":
                self.zero_formulas.append((self.row, self.column))
            elif self.value and not isinstance(cell, ErrorValue):
                self.any_calculated = True


class _PlainCells(dict[bytes, Callable[[bytes], Cell]]):
    """Maps a cell's attributes, such as ` s="3" t="s"`, to the function that reads its value."""

    def __init__(self, book: Xlsx) -> None:
        self.book = book

    def __missing__(self, xml: bytes) -> Callable[[bytes], Cell]:
        attributes = dict(re.findall(r'(\w)="(\w+)"', xml.decode()))
        is_date = attributes.get("s", "0") in self.book.date_styles
        if attributes.get("t", "n") == "n" and not is_date:
            return self.setdefault(xml, float)
        return self.setdefault(xml, cache(lambda value: self.book.cell(attributes, value.decode())))


@lru_cache(maxsize=1000)
def _sources(letters: tuple[bytes, ...]) -> list[int]:
    """For each column of a row with gaps, which of its cells stands there, or -1 for a gap."""
    columns = [column_number(each.decode()) for each in letters]
    if columns != sorted(set(columns)) or columns[-1] >= len(_PLAIN_COLUMNS):
        return []
    index = {column: at for at, column in enumerate(columns)}
    return [index.get(column, -1) for column in range(columns[-1] + 1)]


def _unescaped(text: str) -> str:
    """Excel writes a control character as `_x000D_`."""
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text
