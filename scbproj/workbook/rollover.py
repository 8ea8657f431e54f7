"""The sheet that says what a new round took from the last one, and which edits it replaced."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from scbproj.analysis.rollover import Rollover
from scbproj.catalogue import Language, say
from scbproj.files.grid import address
from scbproj.model.assumptions import Assumptions
from scbproj.tables.page import Column, Page, Style, Table
from scbproj.workbook.inputs import grid_content
from scbproj.workbook.layout import core
from scbproj.workbook.layout.estimating import ROLLOVER


class Edit(NamedTuple):
    """A cell of the old workbook that was changed by hand."""

    sheet: str
    cell: str
    year: int
    age: int | None
    old: float
    new: float | None
    """The new estimate's value, if it has that sheet, year and age."""


_STYLES: tuple[Style, ...] = ("text", "text", "whole", "whole", "risk", "risk")


def replaced_edits(rolled: Rollover, language: Language) -> list[Edit]:
    return [
        edit
        for slot in core.slots(rolled.old.origins)
        if slot.array in rolled.edits
        for edit in _edits(slot, rolled, language)
    ]


def rollover_page(rolled: Rollover, edits: list[Edit], file: str, language: Language) -> Page:
    """`file` is the old workbook's name."""

    def word(key: str, /, **values: object) -> str:
        return say(f"rollover.{key}", language, **values)

    years = {"old": rolled.old.years, "new": rolled.new.assumptions.years}
    notes = [word("lead", file=file, **years), word("kept")]
    notes += [p.message(language) for p in rolled.problems if p.code.endswith("_settings")]
    warned = [
        f"{problem.place}: {problem.message(language)}".removeprefix(": ")
        for problem in rolled.problems
        if problem.severity != "note"
    ]
    tables = [Table([Column(word("to_check"), warned, "prose")])] if warned else []
    if not edits:
        told = all(problem.code != "rollover.not_estimated" for problem in rolled.problems)
        return Page(ROLLOVER.key, word("title"), notes + [word("no_edits")] * told, tables)
    columns = [
        Column(word(f"column_{name}"), values, style)
        for name, values, style in zip(Edit._fields, zip(*edits, strict=True), _STYLES, strict=True)
    ]
    tables.append(Table(columns, word("edits"), word("advice")))
    return Page(ROLLOVER.key, word("title"), notes, tables)


def _edits(slot: core.InputSheet, rolled: Rollover, language: Language) -> Iterator[Edit]:
    years, ages, values = grid_content(slot, rolled.old)
    changed, estimated = rolled.edits[slot.array], _by_cell(slot, rolled.new.assumptions)
    for column, row in np.ndindex(values.T.shape):
        year, age = years[0 if slot.array == "start" else column], ages[row]
        if slot.array == "start":
            at: tuple[int, ...] = (slot.origin or 0, column, age)
        else:
            at = (year - rolled.old.held_years[0], slot.origin or 0, slot.sex or 0, age)
        if not changed[at[: changed.ndim]]:
            continue
        yield Edit(
            slot.name[language],
            address(core.HEADER_ROW + 1 + row, core.LABEL_COLUMN + 1 + column),
            year,
            None if slot.array == "emigration_factor" else age,
            float(values[row, column]),
            estimated.get((year, age)),
        )


def _by_cell(slot: core.InputSheet, new: Assumptions) -> dict[tuple[int, int], float]:
    if (
        slot.array == "start"
        or slot.array not in new.arrays()
        or slot not in core.slots(new.origins)
    ):
        return {}
    years, ages, values = grid_content(slot, new)
    return {(years[at], ages[row]): float(value) for (row, at), value in np.ndenumerate(values)}
