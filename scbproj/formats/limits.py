"""How large a spreadsheet may be. Each limit stands well above real use."""

from pathlib import Path

from scbproj.catalogue import Word
from scbproj.problems import InputError, Place, error

MEGABYTE = 1_000_000

FILE_BYTES = 200 * MEGABYTE
XLS_BYTES = 40 * MEGABYTE
# Unpacked: the whole file, a sheet that is read, the shared texts, and any other part.
UNPACKED_BYTES = 2000 * MEGABYTE
SHEET_BYTES = 300 * MEGABYTE
TEXTS_BYTES = 50 * MEGABYTE
INDEX_BYTES = 20 * MEGABYTE
PARTS = 10_000
SHEETS = 2_000
# The cells in one sheet, and the gaps above and to the left of cells in all that are read.
CELLS = 8_000_000
GAPS = 25_000_000
GRID_CELLS = 150_000
"""In a sheet of the fixed layout, where 500 years of 127 ages take less than half of that."""
CELL_CHARACTERS = 1_000_000
ROWS = 1_048_576
COLUMNS = 16_384
# What an assumptions workbook may ask for.
REGIONS = 5_000
SCENARIOS = 200
REGIONAL_PROJECTIONS = 30_000
"""The regions, times the scenarios and the main projection."""


class Refusal(Exception):
    """A file cannot be read. `code` and `values` make the message that says why."""

    def __init__(self, code: str, /, **values: object) -> None:
        super().__init__(code)
        self.code = code
        self.values = values

    def about(self, path: Path, sheet: str = "") -> InputError:
        """The error that the user gets."""
        return InputError([error(self.code, Place(sheet), **self.values)], file=path.name)


def misnamed(kind: str) -> Refusal:
    """The refusal of a file that is a `kind` (a catalogue key) and no workbook."""
    return Refusal("files.not_workbook", kind=Word(kind))


def hold(amount: int, limit: int, what: str) -> None:
    """Refuse an `amount` above `limit`. `what` is the catalogue key that names the limit."""
    if amount > limit:
        named = Word(what, {"limit": limit, "megabytes": limit // MEGABYTE})
        raise Refusal("files.too_large", what=named)
