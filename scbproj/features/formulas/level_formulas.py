"""Typed levels as formulas, by the rules of `features/scenarios/steering.py`.

A level is met by one multiplier a year on the component's grids: the level over the grids' own.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from scbproj.document import fixed_sheet
from scbproj.document.formula_sheet import HEADER_ROW, Field, Formula, FormulaSheet, Row, once
from scbproj.document.page import Style
from scbproj.features.formulas.cells import LEVELS, Cells
from scbproj.features.formulas.references import (
    BASE_YEAR,
    LAST_YEAR,
    NEXT_YEAR,
    THIS_YEAR,
)
from scbproj.features.formulas.sheet_parts import (
    header,
    sheet_of,
    with_origin,
)
from scbproj.features.formulas.stored_values import Stored
from scbproj.features.scenarios.level_layout import LEVEL_NAMES
from scbproj.features.scenarios.level_layout import LEVELS as SHEET
from scbproj.formats.grid import column_letters
from scbproj.model.axes import WOMEN, Array, ratio

_TYPED, _ESTIMATED, _USED = range(3)
"""Each component's three rows on the first sheet."""
_LIMITS = {"fertility": (0.0, 10.0), "net_migrants": (-1e10, 1e10)}
"""What may be typed. Other numbers of persons are 0 or more."""


def first_result_row(cells: Cells) -> int:
    return HEADER_ROW + 1 + 3 * len(cells.levels)


def level_rows(cells: Cells, stored: Stored) -> Iterator[Row]:
    """The first sheet's rows to type in, each over the grids' own level and the level used."""
    years = cells.assumptions.years
    for array in cells.levels:
        levels = _grid_levels(cells, stored, array)
        style: Style = "decimal2" if array == "fertility" else "count"
        typed = [Field(None, style, _LIMITS.get(array, (0, 1e10)))] * len(years)
        until = Field(None, "whole", (years[0], 2999))
        yield Row([LEVEL_NAMES[LEVELS[array]][cells.language], until, None, *typed], kind="levels")
        base = once(_grid_level(cells, array, base_year=True), levels[0])
        estimated = Formula(_grid_level(cells, array, base_year=False), levels[1:])
        yield Row([cells.say("levels.estimated"), None, base, estimated], style, "working")
        used = Formula(_level_used(cells, array), levels[1:])
        yield Row([cells.say("levels.used"), None, None, used], style)


def _row(cells: Cells, array: str, which: int) -> int:
    return HEADER_ROW + 1 + 3 * cells.levels.index(array) + which


def _all_years(cells: Cells, array: str, which: int, first: str = THIS_YEAR) -> str:
    row = _row(cells, array, which) + 1
    return cells.on(SHEET, f"${first}${row}:${cells.last_column}${row}")


def _level_used(cells: Cells, array: str) -> str:
    """A straight line up to the next typed level. After the last it holds, until it is let go."""
    last_year, last_level, next_year, next_level = (
        cells.cell("factors", cells.working_row(array, working))
        for working in ("last_year", "last_level", "next_year", "next_level")
    )
    year, until = f"{THIS_YEAR}${HEADER_ROW + 1}", f"$B{_row(cells, array, _TYPED) + 1}"
    share = f"({year}-{last_year})/({next_year}-{last_year})"
    on_the_way = f"{last_level}+({next_level}-{last_level})*{share}"
    any_typed = f"COUNT({_all_years(cells, array, _TYPED, BASE_YEAR)})>0"
    is_held = f'AND({any_typed},OR({until}="",{year}<={until}))'
    estimated = cells.cell(SHEET, _row(cells, array, _ESTIMATED))
    return f"IF({next_year}>{year},{on_the_way},IF({is_held},{last_level},{estimated}))"


def cannot_be_met(cells: Cells) -> str:
    """Above 0 where `run` would refuse the typed levels, or read a text as one."""
    counts = []
    years = cells.on(SHEET, f"${THIS_YEAR}${HEADER_ROW + 1}:${cells.last_column}${HEADER_ROW + 1}")
    for array in cells.levels:
        typed, estimated, used = (_all_years(cells, array, which) for which in range(3))
        until = f"$B${_row(cells, array, _TYPED) + 1}"
        counts += [
            f"COUNTA({typed})-COUNT({typed})",
            f"SUMPRODUCT(ISNUMBER({typed})*ISNUMBER({until})*({years}>{until}))",
        ]
        if array != "net_migrants":
            counts.append(f"SUMPRODUCT(({estimated}=0)*({used}<>0)+({used}<0))")
    return "+".join(counts)


def factors_sheet(cells: Cells, stored: Stored) -> FormulaSheet:
    """Each grid's G2, where empty means 1, and then the workings of each typed level."""
    rows = [header(cells), Row([cells.say("formulas.scales")], kind="heading")]
    for slot in cells.grids.axes:
        scale = cells.cell(slot, fixed_sheet.SCALE[0], column_letters(fixed_sheet.SCALE[1]))
        formula = once(f'IF({scale}="",1,{scale})', 1)
        rows.append(Row([slot.name[cells.language], formula], "decimal3", "working"))
    for array in cells.levels:
        rows += [Row(), Row([LEVEL_NAMES[LEVELS[array]][cells.language]], kind="heading")]
        rows += _workings(cells, array, _grid_levels(cells, stored, array)[0])
    title, note = cells.say("formulas.factors"), cells.say("formulas.factors_note")
    return sheet_of(cells, "factors", title, note, rows)


def _workings(cells: Cells, array: str, base_level: float) -> Iterator[Row]:
    """The rows in `WORKINGS`. Before any typed year, the last level is the base year's."""
    years = cells.assumptions.years
    typed, estimated, used = (
        partial(cells.cell, SHEET, _row(cells, array, which)) for which in range(3)
    )
    year = f"{THIS_YEAR}${HEADER_ROW + 1}"

    def carried(working: str, if_typed: str, source: str, value: float) -> Formula:
        """The year's own figure if a level is typed, and else that of the year beside it."""
        beside = cells.cell("factors", cells.working_row(array, working), source)
        return Formula(f"IF(ISNUMBER({typed()}),{if_typed},{beside})", np.full(len(years), value))

    style: Style = "decimal3" if array == "fertility" else "count"
    start = f"IF(ISNUMBER({typed(BASE_YEAR)}),{typed(BASE_YEAR)},{estimated(BASE_YEAR)})"
    meeting = f"IF({estimated()}=0,1,{used()}/{estimated()})"
    if array == "net_migrants":  # gains rise and losses fall by the same share
        size = cells.grids.assumed_sum(array, signs=False)
        meeting = f"IF({used()}={estimated()},1,1+({used()}-{estimated()})/({size}))"
    multiplier = Formula(meeting, np.ones(len(years)))

    def row(key: str, base: int | Formula | None, yearly: Formula, shown: Style) -> Row:
        return Row([cells.say(key), None, base, yearly], shown, "working")

    base_year = years[0] - 1
    last_year = carried("last_year", year, LAST_YEAR, base_year)
    last_level = carried("last_level", typed(), LAST_YEAR, base_level)
    yield row("formulas.last_year", base_year, last_year, "whole")
    yield row("formulas.last_level", once(start, base_level), last_level, style)
    yield row("formulas.next_year", None, carried("next_year", year, NEXT_YEAR, 0), "whole")
    yield row("formulas.next_level", None, carried("next_level", typed(), NEXT_YEAR, 0), style)
    yield row("formulas.multiplier", None, multiplier, "decimal3")


def _grid_level(cells: Cells, array: str, *, base_year: bool) -> str:
    """The level that the grids give as they stand."""
    if array != "fertility" or len(cells.origins) == 1:
        return cells.grids.assumed_sum(array, base_year=base_year)
    total = cells.mothers_row(3 * len(cells.origins), cells.assumptions.fertile_ages[0]) - 1
    return cells.cell("births", total, BASE_YEAR if base_year else THIS_YEAR)


def _grid_levels(cells: Cells, stored: Stored, array: str) -> Array:
    """The values of `_grid_level`, from the base year on."""
    if array == "fertility":
        return np.asarray(_pooled_rates(cells, stored).sum(axis=-1))
    return np.asarray(_from_base_year(cells, array).sum(axis=(1, 2, 3)))


def _from_base_year(cells: Cells, array: str) -> Array:
    """A schedule's projected years, after the base year or else the first of them again."""
    assumptions = cells.assumptions
    schedule = assumptions.arrays()[array]
    base = assumptions.earlier_years - cells.grids.has_base_year(array)
    return np.concatenate([schedule[base : base + 1], schedule[assumptions.projected]])


def _pooled_rates(cells: Cells, stored: Stored) -> Array:
    """The values of `pooled_fertility`, as `(year from the base year, age)`."""
    rates = _from_base_year(cells, "fertility")[:, :, 0, :-1]
    women = np.concatenate([stored.mean_women[:1], stored.mean_women])
    pooled = ratio((rates * women).sum(axis=1), women.sum(axis=1))
    return np.where(np.isnan(pooled), rates.mean(axis=1), pooled)


def pooled_fertility(cells: Cells, stored: Stored) -> Iterator[Row]:
    """Blocks for the sheet of births: the origins' rates, weighted by their women.

    The base year's rates are weighted by the women whom the first year would have with no typed
    level, so those get a block each first. One origin needs none of this.
    """
    ages, origins = cells.assumptions.fertile_ages, cells.origins
    if len(origins) == 1:
        return
    for origin in origins:
        label = with_origin(cells, "formulas.women_by_grids", origin)
        yield from (Row(), Row([label], kind="heading"))
        for age in ages:
            women = once(_women_by_grids(cells, origin, age), stored.mean_women[0, origin, age])
            yield Row([label, age, women], "decimal1", "working")

    def pooled(age: int, *, base_year: bool) -> str:
        block, column = (2, BASE_YEAR) if base_year else (1, THIS_YEAR)
        rows = (cells.mothers_row(block * len(origins) + origin, age) for origin in origins)
        women = [cells.cell("births", row, column) for row in rows]
        slots = cells.grids.slots("fertility")
        return weighted_mean(
            [f"{cells.grids.assumed(s, age, base_year=base_year)}" for s in slots], women
        )

    label, rates = cells.say("formulas.pooled_fertility"), _pooled_rates(cells, stored)
    first = cells.mothers_row(3 * len(origins), ages[0])
    total = Formula(cells.sum("births", first, first + len(ages) - 1, BASE_YEAR), rates.sum(axis=1))
    yield from (Row(), Row([label, cells.say("term.total"), total], "decimal3", "working"))
    for age in ages:
        base = once(pooled(age, base_year=True), rates[0, age])
        yearly = Formula(pooled(age, base_year=False), rates[1:, age])
        yield Row([label, age, base, yearly], "risk", "working")


def _women_by_grids(cells: Cells, origin: int, age: int) -> str:
    """The first year's mean women, less half of those whom a typed level adds."""
    formula = cells.cell("births", cells.mothers_row(len(cells.origins) + origin, age))
    for array in cells.levels:
        if slot := cells.grids.slot(array, origin, WOMEN):
            formula += f"-{cells.grids.assumed(slot, age)}*({cells.multiplier(array)}-1)/2"
    return formula


def weighted_mean(rates: list[str], weights: list[str]) -> str:
    """The origins weigh the same at an age with nobody in it."""
    if len(rates) == 1:
        return rates[0]
    persons = "+".join(weights)
    events = "+".join(f"{weight}*{rate}" for rate, weight in zip(rates, weights, strict=True))
    return f"IF({persons}=0,AVERAGE({','.join(rates)}),({events})/({persons}))"
