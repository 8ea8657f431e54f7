"""The sheet that says what a new round took from the last one, and which edits it replaced."""

from bisect import bisect
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document import fixed_sheet
from scbproj.document.page import Column, Page, Style, Table, Value
from scbproj.estimation.sheets.estimation_layout import ROLLOVER
from scbproj.evaluation.rollover import Rollover
from scbproj.features.regions.sheets import regional_layout
from scbproj.formats.grid import address
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import SEXES, origin_names
from scbproj.workbook import fixed_layout
from scbproj.workbook.grid_writing import grid_content
from scbproj.workbook.long_tables import ages_text


class Edit(NamedTuple):
    """A cell of the old workbook that was changed by hand."""

    sheet: str
    cell: str
    year: int
    age: int | None
    old: float
    new: float | None
    """The new estimate's value, if it has that sheet, year and age."""


class RegionalEdit(NamedTuple):
    """A value on a regional sheet. Rows may be sorted and split, so it is named by what it is."""

    sheet: str
    column: str
    who: str
    old: float
    new: float | None


_STYLES: dict[str, Style] = {"year": "whole", "age": "whole", "old": "general", "new": "general"}
_SHOWN_DIGITS = 6


def replaced_edits(rolled: Rollover, language: Language) -> list[Edit | RegionalEdit]:
    slots = [slot for slot in fixed_layout.slots(rolled.old.origins) if slot.array in rolled.edits]
    return [
        *(edit for slot in slots for edit in _edits(slot, rolled, language)),
        *(edit for name in rolled.regional_edits for edit in _regional(name, rolled, language)),
    ]


def rollover_page(
    rolled: Rollover, edits: list[Edit | RegionalEdit], file: str, language: Language
) -> Page:
    """The sheet From the last round. `file` is the old workbook's name."""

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
    for kind, title in ((Edit, "edits"), (RegionalEdit, "regional_edits")):
        if rows := [edit for edit in edits if isinstance(edit, kind)]:
            columns = [
                Column(word(f"column_{name}"), [*map(_shown, values)], _STYLES.get(name, "text"))
                for name, values in zip(kind._fields, zip(*rows, strict=True), strict=True)
            ]
            tables.append(Table(columns, word(title)))
    if edits:
        notes.append(word("advice"))
    elif all(problem.code != "rollover.not_estimated" for problem in rolled.problems):
        notes.append(word("no_edits"))
    return Page(ROLLOVER.key, word("title"), notes, tables)


def _shown(value: Value) -> Value:
    return float(f"{value:.{_SHOWN_DIGITS}g}") if isinstance(value, float) and value % 1 else value


def _edits(slot: fixed_layout.InputSheet, rolled: Rollover, language: Language) -> Iterator[Edit]:
    years, ages, values = grid_content(slot, rolled.old)
    changed, estimated = rolled.edits[slot.array], _by_cell(slot, rolled.new.assumptions)
    for column, row in np.ndindex(values.T.shape):
        year, age = years[0 if slot.array == "start" else column], ages[row]
        if slot.array == "start":
            at: tuple[int, ...] = (slot.origin or 0, column, age)
        else:
            at = (year - rolled.old.schedule_years[0], slot.origin or 0, slot.sex or 0, age)
        if not changed[at[: changed.ndim]]:
            continue
        yield Edit(
            slot.name[language],
            address(fixed_sheet.HEADER_ROW + 1 + row, fixed_sheet.LABEL_COLUMN + 1 + column),
            year,
            None if slot.array == "emigration_factor" else age,
            float(values[row, column]),
            estimated.get((year, age)),
        )


def _by_cell(slot: fixed_layout.InputSheet, new: Assumptions) -> dict[tuple[int, int], float]:
    if (
        slot.array == "start"
        or slot.array not in new.arrays()
        or slot not in fixed_layout.slots(new.origins)
    ):
        return {}
    years, ages, values = grid_content(slot, new)
    return {(years[at], ages[row]): float(value) for (row, at), value in np.ndenumerate(values)}


def _regional(name: str, rolled: Rollover, language: Language) -> Iterator[RegionalEdit]:
    old, new = rolled.old.regions, rolled.new.assumptions.regions
    assert old is not None
    assert new is not None
    key = name.removesuffix("_level")
    forms = (
        regional_layout.START,
        regional_layout.RATES,
        regional_layout.MOVES,
        regional_layout.DESTINATIONS,
    )
    form, field = next(
        (form, field)
        for form in (forms if key == name else (regional_layout.LEVELS,))
        for field in form.fields
        if field.key == key
    )
    schedule, changed = rolled.regional_edits[name]
    estimated = new.schedules().get(name)
    labels, now = old.labels, [new.position(code) for code in old.codes]
    spans = [*zip(schedule.ages, [*(age - 1 for age in schedule.ages[1:]), None], strict=True)]
    origins, sexes = changed.shape[-3:-1]
    for index in np.argwhere(changed).tolist():
        year, *ends, origin, sex, band = index
        who = [
            " → ".join(labels[end] for end in ends),
            *map(str, schedule.years[year : year + 1]),
            *[say(f"term.{SEXES[sex]}", language).lower()] * (sexes == 2),
            *[say(f"term.{origin_names(2)[origin]}", language).lower()] * (origins == 2),
            *[say("groups.ages", language, span=str(ages_text(spans[band]))).lower()]
            * (len(spans) > 1),
        ]
        value = None
        if estimated and None not in (places := [now[end] for end in ends]):
            at_age = estimated.values[0][tuple(places)][
                ..., bisect(estimated.ages, spans[band][0]) - 1
            ]
            value = float(np.broadcast_to(at_age, (2, 2))[origin, sex])
        typed = float(schedule.values[tuple(index)])
        yield RegionalEdit(form.name[language], field.name[language], ", ".join(who), typed, value)
