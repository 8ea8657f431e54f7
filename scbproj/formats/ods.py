"""The cells of `.ods` files, LibreOffice's format. One part holds all the sheets."""

import datetime
import html
import re
from collections.abc import Iterator

from scbproj.formats import limits
from scbproj.formats.cell_rows import RowCollector, Rows, moment, text_cell
from scbproj.formats.grid import Cell, ErrorValue, Markup, Position, Uncalculated
from scbproj.formats.limits import Refusal
from scbproj.formats.package import CHUNK, Attributes, LocalNames, Package, XmlParser

_CONTENT = "content.xml"
_MANIFEST = "META-INF/manifest.xml"
_SETTINGS = "settings.xml"
_MANUAL_CALCULATION = re.compile(rb'name="AutoCalculate"[^<>]*>false<')
_CELLS = ("table-cell", "covered-table-cell")
_WITHIN_TEXT = ("span", "a", "date", "time", "sheet-name", "title")
_SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}
_TABLE_TAG = re.compile(rb""":table(?:\s+[\w:.-]+\s*=\s*(?:"[^"<]*"|'[^'<]*')){0,99}\s*/?>""")
_PREFIX = re.compile(rb"(/?)[\w.-]+")
_NAME = re.compile(rb""":name\s*=\s*(["'])(.*?)\1""")
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ERROR = re.compile(r"#[A-ZÅÄÖ/0]+[!?]?|Err:\d+")


class Ods:
    def __init__(self, package: Package) -> None:
        if _MANIFEST in package and package.tags(_MANIFEST, "encryption-data"):
            raise Refusal("files.password")
        limits.hold(package.size(_CONTENT), limits.SHEET_BYTES, "files.limit_ods")
        self._collector = RowCollector()
        self._content = bytearray()
        for chunk in package.chunks(_CONTENT):
            self._content += chunk
        self._sheets = list(_sheets(self._content))
        self.names = tuple(name for name, _ in self._sheets)
        self.markup: dict[str, Markup] = {}
        # LibreOffice does not calculate on saving.
        self._is_stale = (
            _SETTINGS in package
            and package.size(_SETTINGS) < limits.INDEX_BYTES
            and bool(_MANUAL_CALCULATION.search(b"".join(package.chunks(_SETTINGS))))
        )

    def rows(self, index: int, most_cells: int) -> Rows:
        span = self._sheets[index][1]
        for sign, most in ((b':value="', most_cells), (b"<table:table-cell", limits.CELLS)):
            limits.hold(self._content.count(sign, span.start, span.stop), most, "files.limit_cells")
        rows = self._collector.new_sheet(most_cells)
        parser = _Parser(self._collector, self._is_stale)
        self.markup[self.names[index]] = parser.markup
        XmlParser(parser.start, parser.end, parser.characters).parse(
            bytes(self._content[at : min(at + CHUNK, span.stop)]) for at in span[::CHUNK]
        )
        return rows


def _sheets(content: bytearray) -> Iterator[tuple[str, range]]:
    """Each sheet's name and bytes, found without parsing so that unread sheets cost little."""
    depth = start = 0
    name = None
    for count, tag in enumerate(_TABLE_TAG.finditer(content)):
        limits.hold(count // 2, limits.SHEETS, "files.limit_sheets")
        opening = content.rfind(b"<", max(tag.start() - 40, 0), tag.start())
        prefix = _PREFIX.fullmatch(content, opening + 1, tag.start())
        if not prefix:
            continue
        if not depth:
            start, name = opening, _NAME.search(tag[0])
        depth += -1 if prefix[1] else 0 if tag[0].endswith(b"/>") else 1
        if not depth and name:
            yield html.unescape(name[2].decode()), range(start, tag.end())
    if depth:
        raise Refusal("files.damaged")


class _Parser:
    """Like cells and rows are stored once with a count, which for empty ones is often huge."""

    def __init__(self, collector: RowCollector, is_stale: bool) -> None:
        self.is_stale = is_stale
        self.formulas: set[Position] = set()
        self.markup = Markup(formulas=self.formulas)
        self.local = LocalNames()
        self.collector = collector
        self.cells: list[Cell] = []
        self.row = self.column = 0
        self.row_times = 1
        self.attributes: Attributes | None = None
        self.text: str | None = None
        self.in_paragraph = False
        self.skipped_depth = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = self.local[tag]
        if self.skipped_depth or tag == "shapes":
            self.skipped_depth += 1
        elif self.attributes is not None:
            self.start_within_cell(tag, attributes)
        elif tag in _CELLS:
            self.attributes, self.text = self.plain(attributes), None
        elif tag == "table-row":
            attributes = self.plain(attributes)
            self.row_times = _times(attributes, "number-rows-repeated")
            self.cells, self.column = [], 0
            if attributes.get("visibility", "visible") != "visible":
                self.markup.hidden_rows.append(range(self.row, self.row + self.row_times))

    def start_within_cell(self, tag: str, attributes: Attributes) -> None:
        if tag == "p":
            self.in_paragraph = True
            self.characters("" if self.text is None else "\n")
        elif tag in _SPACES:
            times = _times(self.plain(attributes), "c")
            limits.hold(times, limits.CELL_CHARACTERS, "files.limit_text")
            self.characters(_SPACES[tag] * times)
        elif tag not in _WITHIN_TEXT:
            # A comment or a drawing that hangs on the cell.
            self.skipped_depth = 1

    def characters(self, text: str) -> None:
        if self.in_paragraph and not self.skipped_depth:
            self.text = (self.text or "") + text
            limits.hold(len(self.text), limits.CELL_CHARACTERS, "files.limit_text")

    def end(self, tag: str) -> None:
        tag = self.local[tag]
        if self.skipped_depth:
            self.skipped_depth -= 1
        elif tag == "p":
            self.in_paragraph = False
        elif tag in _CELLS and self.attributes is not None:
            cell = _cell(self.attributes, self.text)
            if isinstance(cell, str):
                self.collector.count_text(len(cell))
            if "formula" in self.attributes:
                self.formulas.add((self.row, self.column))
            if cell is not None:
                self.add_markup(self.attributes)
            self.add(cell, _times(self.attributes, "number-columns-repeated"))
            self.attributes = None
        elif tag == "table-row":
            self.collector.put(self.row, self.cells, self.row_times)
            self.row += self.row_times

    def add_markup(self, cell: Attributes) -> None:
        row, column = self.row, self.column
        if "number-rows-spanned" in cell or "number-columns-spanned" in cell:
            down, across = (
                int(cell.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns")
            )
            if down * across > 1:
                self.markup.merged.append((range(row, row + down), range(column, column + across)))
        if self.is_stale and "formula" in cell and not self.markup.stale_formula:
            self.markup.stale_formula = row, column

    def add(self, cell: Cell, times: int) -> None:
        if cell is not None:
            limits.hold(self.column + times, limits.COLUMNS, "files.limit_columns")
            self.cells += [None] * (self.column - len(self.cells))
            self.cells += [cell] * times
        self.column += times

    def plain(self, attributes: Attributes) -> Attributes:
        """Attributes without prefixes. LibreOffice adds a second `value-type` to tell errors."""
        plain = {self.local[key]: value for key, value in attributes.items()}
        if "formula" in plain and any(
            value == "error" and self.local[key] == "value-type"
            for key, value in attributes.items()
        ):
            plain["value-type"] = "error"
        return plain


def _times(attributes: Attributes, name: str) -> int:
    times = int(attributes.get(name, 1))
    if times < 1:
        raise Refusal("files.damaged")
    return times


def _cell(attributes: Attributes, text: str | None) -> Cell:
    kind, has_formula = attributes.get("value-type"), "formula" in attributes
    if kind == "error" or (has_formula and text and _ERROR.fullmatch(text)):
        return ErrorValue(text or "#N/A")
    if kind in ("float", "percentage", "currency"):
        if has_formula and "value" not in attributes:
            return Uncalculated()
        number = float(attributes["value"])
        # A logical value that came from Excel is a number here, shown as a word such as SANT.
        is_logical = has_formula and number in (0, 1) and (text or "").isalpha()
        return bool(number) if is_logical else number
    if kind == "boolean":
        return attributes["boolean-value"].lower() in ("true", "1")
    if kind == "date":
        return datetime.datetime.fromisoformat(attributes["date-value"])
    if kind == "time":
        return moment(_days(attributes["time-value"]))
    text = attributes.get("string-value") or text
    if text is None:
        return Uncalculated() if has_formula and kind is None else None
    return text_cell(text)


def _days(duration: str) -> float:
    """The days in a duration such as `PT13H30M00S`."""
    match = _DURATION.fullmatch(duration)
    if not match:
        raise Refusal("files.damaged")
    days, hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
    return (days + (hours + (minutes + seconds / 60) / 60) / 24) * (-1 if match[1] else 1)
