"""What a sheet's figures are multiplied by: the scale factor in G2, and a unit mark in A1–F2."""

import re
import unicodedata
from collections.abc import Iterator, Mapping

import numpy as np

from scbproj.catalogue import Word
from scbproj.document import fixed_sheet
from scbproj.formats.grid import Grid, Position, address
from scbproj.formats.labels import read_year
from scbproj.formats.numbers import Fault, NumberReader, shown
from scbproj.model.rules import COUNTS
from scbproj.problems import Problem, error, warning
from scbproj.workbook.fixed_layout import InputSheet
from scbproj.workbook.grids.placing import Placing

_PER = r"(?:[*×/]|\b(?:x|per|på|pr\.?)) ?"
_THOUSANDS = r"[ .,']?000(?![0-9]|[ .,']000)"
_PER_THOUSAND = re.compile(
    rf"‰|\bo/oo\b|promille|\bper ?mill?e?\b|\bper ?(?:tusen|thousand)|{_PER}1{_THOUSANDS}"
)
# Units that the layout does not convert, each with the scale factor that would.
_OF_RATES = {
    _PER_THOUSAND: 0.001,  # where it stands outside A1–F2
    re.compile(r"(?<![0-9])(?<![0-9] )(?:%|\b(?:procent|per ?cent)\b)"): 0.01,
    re.compile(rf"{_PER}10{_THOUSANDS}"): 0.0001,
    re.compile(rf"{_PER}100{_THOUSANDS}"): 0.00001,
}
_OF_COUNTS = {re.compile(r"\b(?:tusental|thousands|1 ?000-tal)\b"): 1000.0}


def read_scale(sheet: InputSheet, grid: Grid, placing: Placing, problems: list[Problem]) -> float:
    """G2 and the unit mark together, or NaN if they are at fault."""
    position = placing.top(fixed_sheet.SCALE)
    factor = _factor(grid, position, problems)
    last_row, last_column = placing.top(fixed_sheet.LAST_UNIT_CELL)
    texts = {
        (row, column): cell
        for row, cells in enumerate(grid.rows[: placing.corner[0]])
        for column, cell in enumerate(cells[: placing.top(fixed_sheet.LAST_AGE)[1] + 1])
        if isinstance(cell, str)
    }
    is_count = sheet.array in (*COUNTS, "net_migrants")
    marks = (at for at in texts if at[0] <= last_row and at[1] <= last_column)
    mark = next((at for at in marks if is_per_thousand(texts[at])), None)
    if mark is None:
        if 0.1 < factor < 10:  # it adjusts the level, and converts no unit
            units = _OF_COUNTS if is_count else _OF_RATES
            problems += _other_units(grid, texts, units, position, factor)
        return factor
    found = shown(texts[mark])
    if is_count:
        place = grid.place(*mark)
        problems.append(error("reading.count_unit", place, found=found, scale=address(*position)))
        return np.nan
    if 0 < factor < 0.01:
        place = grid.place(*position)
        problems.append(warning("reading.scaled_twice", place, found=found, cell=address(*mark)))
    return factor / 1000


def is_per_thousand(text: str) -> bool:
    return bool(_PER_THOUSAND.search(_plain(text)))


def names_a_unit(text: str) -> bool:
    return any(pattern.search(_plain(text)) for pattern in _OF_RATES | _OF_COUNTS)


def _factor(grid: Grid, position: Position, problems: list[Problem]) -> float:
    cell, place = grid.cell(*position), grid.place(*position)
    neighbours = (cell for row in grid.rows for cell in row)
    factor = 1.0 if cell is None else NumberReader(neighbours).read(cell)
    if isinstance(factor, Fault) or factor < 0:
        code = factor.code if isinstance(factor, Fault) else "records.not_allowed"
        words = {"where": Word("reading.scale"), "remedy": Word("reading.enter_scale")}
        problems.append(error(code, place, count=1, found=shown(cell), **words))
        return np.nan
    if factor == 0:
        problems.append(warning("reading.scale_zero", place))
    for column in (position[1] - 1, position[1] + 1) if factor == 1 else ():
        # An inserted or deleted year moves row 2, and only I2–L2 are then missed.
        neighbour = grid.cell(position[0], column)
        if isinstance(neighbour, float) and neighbour != 1 and read_year(neighbour) is None:
            place, values = grid.place(position[0], column), {"scale": address(*position)}
            problems.append(warning("reading.scale_astray", place, found=neighbour, **values))
    return factor


def _other_units(
    grid: Grid,
    texts: Mapping[Position, str],
    units: Mapping[re.Pattern[str], float],
    scale: Position,
    factor: float,
) -> Iterator[Problem]:
    for at, text in texts.items():
        for pattern, unit in units.items():
            if pattern.search(_plain(text)):
                values = {"found": shown(text), "factor": factor * unit, "scale": address(*scale)}
                yield warning("reading.other_unit", grid.place(*at), **values)
                return


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("_", " ").split())
