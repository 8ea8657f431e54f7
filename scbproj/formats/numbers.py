"""Numbers from cells, also where they are stored as text."""

import datetime
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from scbproj.formats.grid import Cell, ErrorValue, Uncalculated

_LONGEST_SHOWN = 40
_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'"} | dict.fromkeys("\u200b\u200e\u200f\ufeff"))
_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>[0-9.,][0-9.,' ]*?)"
    r"(?:[eE](?P<exponent>[-+]?[0-9]{1,4}))? ?(?P<percent>%?)"
)
_OTHER_MARK = {",": ".", ".": ","}
# The digits of a number, for each decimal mark. Groups are of three, with one kind of separator.
_DIGITS = {
    mark: re.compile(
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[ '{other}])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*)"
        rf"(?:[{mark}](?P<fraction>[0-9]+))?"
    )
    for mark, other in _OTHER_MARK.items()
}


@dataclass(frozen=True)
class Fault:
    """Why a cell gives no number.

    `code` is a catalogue key whose message takes `count`, `found`, `where` and `remedy`.
    """

    code: str
    found: str


class NumberReader:
    """Reads the numbers of one table.

    Text such as `1,234` is two numbers. The table's other `cells` settle which is meant, and
    are looked at only when such a text is met.
    """

    def __init__(self, cells: Iterable[Cell]) -> None:
        self._cells = cells

    def read(self, cell: Cell) -> float | Fault:
        """The cell's number, or why it has none."""
        if isinstance(cell, bool):
            return Fault("files.boolean", shown(cell))
        if isinstance(cell, float | int):
            return _finite(float(cell), cell)
        if isinstance(cell, str):
            return self._read_text(cell)
        if cell is None:
            return Fault("files.empty", "")
        if isinstance(cell, ErrorValue):
            return Fault("files.error_value", shown(cell))
        if isinstance(cell, Uncalculated):
            return Fault("files.uncalculated", "")
        return Fault("files.date", shown(cell))

    def _read_text(self, text: str) -> float | Fault:
        readings = _readings(text)
        if not readings:
            return Fault("files.text", shown(text)) if text.strip() else Fault("files.empty", "")
        if len(set(readings.values())) == 1:
            return _finite(next(iter(readings.values())), text)
        mark = self._habits.decimal_mark("," if "," in text else ".")
        return readings[mark] if mark else Fault("files.ambiguous", shown(text))

    @cached_property
    def _habits(self) -> "_Habits":
        return _Habits({_tidy(cell) for cell in self._cells if isinstance(cell, str)})


class _Habits:
    """How a table's texts write their numbers."""

    def __init__(self, texts: set[str]) -> None:
        readings = {text: found for text in texts if (found := _readings(text))}
        self.marks = {mark for found in readings.values() if len(found) == 1 for mark in found}
        self.spaced = any(re.search("[0-9][ '][0-9]", text) for text in readings)
        # `987` beside `1,230`: fixed decimals would give `987,000`, and free ones `1,23`.
        self.whole_numbers = (
            max((len(text) for text in readings if text.isdigit()), default=0) == 3
        ) and any(re.fullmatch("[1-9][0-9]{0,2}[.,][0-9]{2}0", text) for text in readings)

    def decimal_mark(self, written: str) -> str | None:
        """The decimal mark for a text whose only mark is `written`, if the table shows it."""
        marks = self.marks | ({written} if self.spaced else set())
        if not marks and self.whole_numbers:
            return _OTHER_MARK[written]
        return next(iter(marks)) if len(marks) == 1 else None


def shown(cell: Cell) -> str:
    """A cell's content as one short line, for a message."""
    if cell is None or isinstance(cell, Uncalculated):
        return ""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return format(cell, ".15g")
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return cell.date().isoformat()
    words = (cell.text if isinstance(cell, ErrorValue) else str(cell)).split()
    text = "".join(filter(str.isprintable, " ".join(words)))
    return text if len(text) <= _LONGEST_SHOWN else text[: _LONGEST_SHOWN - 1] + "…"


def _readings(text: str) -> dict[str, float]:
    """The number that `text` is under each decimal mark that gives one."""
    match = _NUMBER.fullmatch(_tidy(text))
    if not match or (match["sign"] == "+" and match["percent"]):  # `+50 %` may be 0.5 or 1.5
        return {}
    exponent = int(match["exponent"] or 0) - (2 if match["percent"] else 0)
    readings = {}
    for mark, pattern in _DIGITS.items():
        digits = pattern.fullmatch(match["digits"])
        if digits and not (digits["gap"] and match["exponent"]):
            whole = re.sub("[^0-9]", "", digits["whole"])
            readings[mark] = float(f"{match['sign']}{whole}.{digits['fraction'] or 0}e{exponent}")
    return readings


def _tidy(text: str) -> str:
    return " ".join(text.translate(_SIGNS).split())


def _finite(number: float, cell: Cell) -> float | Fault:
    return number if math.isfinite(number) else Fault("files.not_finite", shown(cell))
