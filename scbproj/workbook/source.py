"""A workbook whose sheets are found by the layout's names."""

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from scbproj.catalogue import LANGUAGES, Language
from scbproj.document.sheet import Sheet
from scbproj.formats.book import Book
from scbproj.formats.grid import Grid
from scbproj.formats.labels import fold
from scbproj.formats.limits import CELLS, GRID_CELLS
from scbproj.formats.numbers import shown
from scbproj.problems import InputError, Place, Problem, error, warning
from scbproj.workbook.fixed_layout import PYRAMID, SHEET_NAMES, InputSheet
from scbproj.workbook.forms import Form
from scbproj.workbook.long_tables import Records, read_records, spellings
from scbproj.workbook.table_headers import header_rows, named_keys

_NEAR = 0.85
_UNREAD = ("result", "info")
_EVERYDAY_NAMES = ("derived_places", "november", "outside_forecasts")
"""Optional sheets with everyday names, which a stored workbook may use for sheets of its own."""


@dataclass(frozen=True)
class Frame:
    """The shape of a projection."""

    years: range
    open_age: int
    origins: int


class Source:
    """Readers ask for sheets, and add what they find wrong to `problems`."""

    def __init__(self, book: Book, declared: Sequence[Sheet]) -> None:
        self._by_name = {
            text: sheet for sheet in declared for text in spellings(sheet.name, sheet.aliases)
        }
        self.book = book
        self.declared = declared
        self.problems: list[Problem] = []
        self.frame: Frame | None = None
        """Known in an assumptions workbook whose settings and start population could be read."""
        self.names: dict[Sheet, str] = {}
        """The name that each sheet that is present has in this workbook."""
        renamed = self._renamed()
        for name in book.names:
            sheet = renamed.get(name) or self._by_name.get(fold(name))
            if sheet and self.names.setdefault(sheet, name) != name and sheet.role not in _UNREAD:
                self.problems.append(error("reading.twice", Place(name), first=self.names[sheet]))
        self.names = {one: name for one, name in self.names.items() if self._is_ours(one)}
        self.own_sheets = tuple(name for name in book.names if name not in self.names.values())

    @property
    def language(self) -> Language:
        """The language that most sheets are named in."""
        return max(
            LANGUAGES,
            key=lambda language: sum(
                fold(name) == fold(sheet.name[language]) for sheet, name in self.names.items()
            ),
        )

    def grid(self, sheet: Sheet) -> Grid | None:
        """A sheet's cells, if the workbook has it. Raises `InputError` if it cannot be opened."""
        if sheet not in self.names:
            return None
        is_fixed = isinstance(sheet, InputSheet) or sheet is PYRAMID
        try:
            grid = self.book.grid(self.names[sheet], GRID_CELLS if is_fixed else CELLS)
        except InputError as refused:
            refused.language = self.language
            raise
        if grid.markup.stale_formula:
            stale = warning("reading.stale", grid.place(*grid.markup.stale_formula))
            self.problems += [] if stale in self.problems else [stale]
        return grid

    def records(self, form: Form) -> Records | None:
        """A form's rows, if the workbook has the sheet."""
        grid = self.grid(form)
        return None if grid is None else read_records(grid, form, self.problems)

    def near_names(self) -> dict[Sheet, str]:
        """Absent sheets that we would read, each with an own sheet whose name nearly matches."""
        absent = {
            text: sheet
            for text, sheet in self._by_name.items()
            if sheet not in self.names and sheet.role not in _UNREAD
        }
        return {
            absent[near[0]]: name
            for name in self.own_sheets
            if not self.is_our_name(name)
            and (near := get_close_matches(fold(name), absent, 1, _NEAR))
        }

    def warn_of_near_names(self) -> None:
        for sheet, name in self.near_names().items():
            self.problems.append(warning("reading.near_name", Place(name), name=sheet.name))

    def is_our_name(self, name: str) -> bool:
        return fold(name) in self._by_name

    def raise_errors(self) -> None:
        """Raise `InputError` with all that has been found, if any of it is an error."""
        if any(problem.severity == "error" for problem in self.problems):
            raise InputError(self.problems, file=self.book.path.name, language=self.language)

    def _is_ours(self, sheet: Sheet) -> bool:
        """Whether a sheet with one of our names is not the analyst's own, such as `Diagram`."""
        present = {one.key for one in self.names}
        if sheet.role == "result":
            return "record" in present
        if sheet.key.startswith("formulas."):
            return "formulas.population" in present
        if isinstance(sheet, Form) and sheet.key in _EVERYDAY_NAMES:
            rows = self.book.grid(self.names[sheet]).rows
            columns = (named_keys(header, sheet) for header in header_rows(rows, sheet))
            if any(rows) and not any(len(keys) > 1 for keys in columns):
                names = [one.name for one in sheet.fields]
                place = Place(self.names[sheet])
                self.problems.append(warning("reading.name_only", place, names=names))
                return False
        return True

    def _renamed(self) -> dict[str, Sheet]:
        """What the sheet `Bladnamn` says: on each row, one of our names and the workbook's own."""
        listing = next(
            (n for n in self.book.names if self._by_name.get(fold(n)) is SHEET_NAMES), None
        )
        if listing is None:
            return {}
        grid = self.book.grid(listing)
        present = {fold(name): name for name in self.book.names}
        renamed: dict[str, Sheet] = {}
        pairs = 0
        for row, cells in enumerate(grid.rows):
            texts = {i: shown(cell) for i, cell in enumerate(cells) if cell is not None}
            columns = list(texts)[:2]
            named = [
                at for at in texts if fold(texts[at]) in present or self.is_our_name(texts[at])
            ]
            named = [at for at in named if self._by_name.get(fold(texts[at])) is not SHEET_NAMES]
            pairs += len(columns) == 2
            if len(columns) < 2 or set(named).isdisjoint(columns):
                if named or (len(columns) == 2 and pairs > 1):  # else a title, a note or the header
                    place = grid.place(row, range(min(texts), max(texts) + 1))
                    self.problems.append(warning("reading.half_named", place))
                continue
            own, ours = columns
            if fold(texts[ours]) not in self._by_name and fold(texts[own]) in self._by_name:
                own, ours = ours, own
            name, sheet = present.get(fold(texts[own])), self._by_name.get(fold(texts[ours]))
            if name and sheet and renamed.setdefault(name, sheet) is not sheet:
                self.problems.append(
                    error("reading.renamed_twice", grid.place(row, own), name=name)
                )
            elif name and not sheet:
                place = grid.place(row, ours)
                self.problems.append(error("reading.not_our_name", place, name=texts[ours]))
            elif sheet and not name:
                place = grid.place(row, own)
                self.problems.append(error("reading.no_such_sheet", place, name=texts[own]))
        return renamed
