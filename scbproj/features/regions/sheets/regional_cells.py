"""One column of a long table, laid out as `(year, region, origin, sex, age band)`.

An axis that no row names has length 1, and a row that leaves an axis empty covers all of it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod

import numpy as np

from scbproj.catalogue import Word
from scbproj.features.regions.region_data import Schedule
from scbproj.features.regions.sheets.directory import MOST_REPORTED
from scbproj.model.axes import SEXES, Array, IntArray, Mask, origin_names, ratio
from scbproj.problems import Place, Problem, error
from scbproj.workbook.long_tables import Records, ages_text

MOST_CELLS = 20_000_000
NO_ROW = -1

Span = tuple[IntArray, IntArray, int]
"""Where each row starts and stops on an axis, and the axis's length."""


@dataclass(frozen=True, eq=False)
class Cells:
    records: Records
    key: str
    rows: IntArray
    """The record that gives each cell, or `NO_ROW`."""
    years: tuple[int, ...]
    ages: tuple[int, ...]

    def schedule(self, otherwise: float) -> Schedule:
        """The values as a schedule.

        A cell that no row gives is interpolated from other years, or else is `otherwise`.
        """
        column = np.array([*self.records.columns[self.key], None], dtype=np.float64)
        values = _between_years(column[self.rows], self.years)
        return Schedule(np.where(np.isnan(values), otherwise, values), self.ages, self.years)

    def place(self, among: IntArray) -> Place:
        """The workbook cell to name in a message: that of the first of these records, or else of
        the first with a value.
        """
        given = among[among != NO_ROW]
        first = given.min() if given.size else self.rows[self.rows != NO_ROW].min()
        return self.records.place(int(first), self.key)

    def who(self, index: Sequence[int]) -> list[object]:
        """The year, origin, sex and ages of a cell, for a message."""
        year, *_, origin, sex, band = index
        origins, sexes = self.rows.shape[-3:-1]
        last = self.ages[band + 1] - 1 if band + 1 < len(self.ages) else None
        return [
            *self.years[year : year + 1],
            *([Word(f"term.{SEXES[sex]}")] if sexes == 2 else []),
            *([Word(f"term.{origin_names(2)[origin]}")] if origins == 2 else []),
            Word("groups.ages", {"span": str(ages_text((self.ages[band], last)))}),
        ]


def cells_of(
    records: Records,
    key: str,
    regions: Sequence[IntArray],
    count: int,
    open_age: int,
    problems: list[Problem],
) -> Cells | None:
    """The cells that the column `key` gives values for, if any.

    `regions` are the rows' positions among `count` regions.
    """
    used = np.flatnonzero([value is not None for value in records.columns[key]])
    if not used.size:
        return None

    def column(name: str) -> list[object]:
        values = records.columns.get(name)
        return [values[index] for index in used.tolist()] if values else [None] * len(used)

    years = tuple(sorted({year for year in column("year") if isinstance(year, int)}))
    ages, by_age = _bands([records.columns["ages"][index] for index in used.tolist()], open_age)
    spans = [
        _labelled(column("year"), years),
        *(_span(positions[used], count) for positions in regions),
        _labelled(column("origin"), origin_names(2)),
        _labelled(column("sex"), () if key == "fertility" else SEXES),
        by_age,
    ]
    shape = tuple(length for _, _, length in spans)
    covered = np.prod([stop - start for start, stop, _ in spans], axis=0).sum()
    if max(prod(shape), covered) > MOST_CELLS:
        problems.append(error("regions.too_detailed", Place(records.grid.name), most=MOST_CELLS))
        return None

    owners, flat = _covered(spans)
    owners = used[owners]
    rows = np.full(prod(shape), len(records))
    np.minimum.at(rows, flat, owners)
    problems += _overlaps(records, key, owners, rows[flat])
    rows[rows == len(records)] = NO_ROW
    return Cells(records, key, rows.reshape(shape), years, ages)


def _span(positions: IntArray, length: int) -> Span:
    """The positions on an axis that each row covers.

    A negative position stands for the whole axis.
    """
    return np.maximum(positions, 0), np.where(positions < 0, length, positions + 1), length


def _labelled(values: Sequence[object], labels: Sequence[object]) -> Span:
    known = {label: position for position, label in enumerate(labels)}
    positions = np.array([known.get(value, -1) for value in values])
    return _span(positions, len(labels) if positions.max() >= 0 else 1)


def _bands(
    ages: Sequence[tuple[int, int | None] | None], open_age: int
) -> tuple[tuple[int, ...], Span]:
    """The ages that each row covers.

    One that reaches the open age serves all above it, unless those have a row too.
    """
    firsts = np.array([span[0] if span else 0 for span in ages])
    stops = np.array([span[1] + 1.0 if span and span[1] is not None else np.inf for span in ages])
    stops[stops > max(open_age, firsts.max())] = np.inf
    starts = np.array(sorted({0, *firsts, *stops[np.isfinite(stops)]}), np.int64)
    span = np.searchsorted(starts, firsts), np.searchsorted(starts, stops), len(starts)
    return tuple(starts.tolist()), span


def _covered(spans: Sequence[Span]) -> tuple[IntArray, IntArray]:
    """Every cell that a row covers: the row, and the cell's place in the flattened array."""
    rows = np.arange(len(spans[0][0]))
    flat = np.zeros_like(rows)
    for start, stop, length in spans:
        widths = (stop - start)[rows]
        steps = np.arange(widths.sum()) - np.repeat(np.cumsum(widths) - widths, widths)
        flat = np.repeat(flat * length + start[rows], widths) + steps
        rows = np.repeat(rows, widths)
    return rows, flat


def _overlaps(records: Records, key: str, owners: IntArray, earliest: IntArray) -> list[Problem]:
    again: Mask = owners != earliest
    later, at = np.unique(owners[again], return_index=True)
    pairs = zip(later.tolist(), earliest[again][at].tolist(), strict=True)
    return [
        error("regions.overlap", records.place(index, key), row=records.rows[earlier] + 1)
        for index, earlier in list(pairs)[:MOST_REPORTED]
    ]


def _between_years(values: Array, years: Sequence[int]) -> Array:
    """Interpolate each cell linearly over the years that it lacks."""
    if len(years) < 2:
        return values
    steps = np.arange(len(years)).reshape(-1, *(1,) * (values.ndim - 1))
    given = ~np.isnan(values)
    before = np.maximum.accumulate(np.where(given, steps, -1))
    after = np.minimum.accumulate(np.where(given, steps, len(years))[::-1])[::-1]
    before, after = (
        np.where(before < 0, after, before),
        np.where(after == len(years), before, after),
    )
    before, after = (ends.clip(0, len(years) - 1) for ends in (before, after))
    when = np.array(years, dtype=np.float64)
    part = ratio(when[steps] - when[before], when[after] - when[before], otherwise=0.0)
    first, last = (np.take_along_axis(values, ends, axis=0) for ends in (before, after))
    return np.asarray(first + part * (last - first))
