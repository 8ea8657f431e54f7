"""Put the sheets' numbers into the model's arrays, and add the cells to each broken rule."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from scbproj.catalogue import Word
from scbproj.model import rules
from scbproj.model.axes import FERTILE_AGES, FOREIGN, NATIVE, OPEN_AGES, Array, Mask
from scbproj.problems import Problem, Severity, error, note, warning
from scbproj.workbook.fixed_layout import BORROWABLE, MOST_YEARS, InputSheet
from scbproj.workbook.grids.blocks import Block
from scbproj.workbook.grids.grid_sheets import Chosen
from scbproj.workbook.grids.run_settings import RunSettings

Blocks = Mapping[InputSheet, Block]


def gather(
    blocks: Blocks, chosen: Chosen, settings: RunSettings, problems: list[Problem]
) -> dict[str, Any]:
    """The array fields of `Assumptions`. They are complete unless an error was added."""
    open_age = _open_age([b for slot, b in blocks.items() if slot.array == "start"], problems)
    for block in blocks.values():
        problems += _age_problems(block, open_age)
    problems += _late_starts(blocks, settings)
    problems += _early_ends(blocks, settings)
    if chosen.origins == 1 and settings.foreign_child_share:
        problems.append(error("model.needs_origins", settings.places["foreign_child_share"]))

    spans = [block.years.labels for slot, block in blocks.items() if slot.array != "start"]
    spans += [settings.years] if settings.years else []
    all_years = range(
        min((s[0] for s in spans), default=0), max((s.stop for s in spans), default=1)
    )
    years = settings.years or range(all_years.start, all_years.start)
    if len(all_years) > MOST_YEARS:
        problems.append(error("reading.too_many_years", limit=MOST_YEARS))
        return {}

    # With no open age to go by, the other checks still run, on arrays that hold every row.
    oldest = max((block.ages.labels[-1] for block in blocks.values()), default=0)
    shape = (len(all_years), chosen.origins, 2, (open_age or max(oldest, OPEN_AGES[0])) + 2)
    held_until = years.stop if settings.hold_last_year else all_years.start
    blocks = {slot: _past_risks_capped(block, years.start) for slot, block in blocks.items()}
    arrays = _arrays(blocks, chosen, all_years, shape, held_until)
    projected = slice(years.start - all_years.start, years.stop - all_years.start)
    flaws = [flaw for flaw in rules.errors(arrays, projected) if flaw.code != "model.missing"]
    problems += _located(flaws, "error", blocks, all_years)
    if not flaws and open_age:
        problems += _located(
            rules.plausibility_warnings(arrays, projected), "warning", blocks, all_years
        )
    if not open_age:
        return {}
    return arrays | {"earlier_years": projected.start, "fertile_ages": _fertile_ages(blocks)}


def _past_risks_capped(block: Block, first_year: int) -> Block:
    """Keep G2 from raising an observed risk above 1. In a small area, some are exactly 1."""
    if block.sheet.array not in rules.RISKS:
        return block
    is_past = np.array(block.years.labels) < first_year
    raised = is_past & (block.values > 1) & (block.values <= block.scale)
    return replace(block, values=np.where(raised, 1.0, block.values))


def _open_age(starts: list[Block], problems: list[Problem]) -> int | None:
    if not starts or not all(block.ages.sound for block in starts):
        return None
    first, *others = starts
    age = first.ages.labels[-1]
    found = [
        error("reading.open_ages", block.ages.last_place, other=first.grid.name, age=age)
        for block in others
        if block.ages.labels[-1] != age
    ]
    if age not in OPEN_AGES:
        found.append(error("model.open_age", first.ages.last_place, age=age, allowed=OPEN_AGES))
    problems += found
    return None if found else age


def _late_starts(blocks: Blocks, settings: RunSettings) -> Iterator[Problem]:
    """Errors for sheets that do not fit the first year, or one if that year alone is wrong."""
    if not settings.years:
        return
    first, sound = settings.years[0], [block for block in blocks.values() if block.years.sound]
    starts = [block.years for block in sound if block.sheet.array == "start"]
    grids = [block.years for block in sound if block.sheet.array != "start"]
    wrong = [axis for axis in starts if axis.labels[0] != first - 1]
    if wrong and all(axis.labels == wrong[0].labels for axis in starts):
        wrong = wrong[:1]
        grids = [axis for axis in grids if axis.labels[0] > wrong[0].labels[0] + 1]
    for axis in wrong:
        values = {"found": axis.labels[0], "first": first, "base": first - 1}
        yield error("reading.base_year", axis.first_place, **values)
    for axis in grids:
        if missing := range(first, axis.labels[0]):
            values = {"found": axis.labels[0], "first": first}
            yield error("reading.starts_late", axis.first_place, missing=missing, **values)


def _early_ends(blocks: Blocks, settings: RunSettings) -> Iterator[Problem]:
    """One problem for all the sheets that end in the same year, before the last projected one."""
    years = settings.years
    by_year = [block for slot, block in blocks.items() if slot.array != "start"]
    short = defaultdict(list)
    for block in by_year:
        if years and block.years.sound and block.years.labels[-1] < years[-1]:
            short[block.years.labels[-1]].append(block)
    for last, alike in short.items():
        assert years
        names = [block.grid.name for block in alike]
        sheets = Word("reading.all_grids") if len(alike) == len(by_year) else names
        missing = range(max(last + 1, years[0]), years.stop)
        values = {"found": last, "last": years[-1], "missing": missing, "sheets": sheets}
        values["setting"] = settings.last_year_name
        if settings.hold_last_year:
            yield note("reading.last_year_held", settings.places["hold_last_year"], **values)
        elif len(alike) == 1:
            yield error("reading.ends_early", alike[0].years.last_place, **values)
        else:
            place = settings.places.get("last_year", alike[0].years.last_place)
            yield error("reading.all_end_early", place, **values)


def _age_problems(block: Block, open_age: int | None) -> Iterator[Problem]:
    axis, array = block.ages, block.sheet.array
    if not axis.sound or array == "emigration_factor":
        return
    first, last = axis.labels[0], axis.labels[-1]
    if first > 0 and array == "death_risk":
        yield error("reading.death_ages", axis.first_place, missing=range(first))
    if first > 0 and array == "start":
        yield warning("reading.no_children", axis.first_place, missing=range(first))
    if open_age and last < open_age and array == "death_risk":
        yield error("reading.death_ages", axis.last_place, missing=range(last + 1, open_age + 1))
    if open_age and last > open_age + 1:
        rows = block.rows[max(open_age + 2 - first, 0) :]
        place = block.grid.place(rows, block.columns[0] - 1)
        yield error("reading.too_old", place, open_age=open_age, highest=open_age + 1)
    if array == "fertility":
        outside = ~np.isin(axis.labels, FERTILE_AGES)[:, None] & (block.values > 0)
        for place, where, _ in block.ranges(outside):
            yield error("reading.infertile", place, where=where, allowed=FERTILE_AGES)


def _fertile_ages(blocks: Blocks) -> range:
    on_sheets = [block.ages.labels for slot, block in blocks.items() if slot.array == "fertility"]
    ages = [age for age in FERTILE_AGES if any(age in labels for labels in on_sheets)]
    return range(ages[0], ages[-1] + 1) if ages else FERTILE_AGES


def _arrays(
    blocks: Blocks,
    chosen: Chosen,
    all_years: range,
    shape: tuple[int, int, int, int],
    held_until: int,
) -> dict[str, Array]:
    """A sheet's last year is repeated in the years after it and before `held_until`."""
    years, origins, _, ages = shape
    shapes = {
        "start": (origins, 2, ages - 1),
        "fertility": (years, origins, 1, ages),
        "emigration_factor": (years,),
    }
    arrays = {name: np.full(shapes.get(name, shape), np.nan) for name in sorted(chosen.arrays)}
    if "naturalisation_risk" in arrays:
        arrays["naturalisation_risk"][:, NATIVE] = 0
    for slot, block in blocks.items():
        target = _slice(arrays[slot.array], slot, block, all_years)
        given = block.values[: max(len(target) - block.ages.labels[0], 0)]
        end = block.ages.labels[0] + len(given)
        target[:] = 0
        target[block.ages.labels[0] : end] = given
        if slot.array in rules.RISKS and (block.ages.open_end or end == len(target) - 1):
            target[end:] = block.values[-1]
        if slot.array != "start" and (held := range(block.years.labels.stop, held_until)):
            later = replace(block, years=replace(block.years, labels=held))
            _slice(arrays[slot.array], slot, later, all_years)[:] = target[:, -1:]
    for slot in chosen.left_out:
        values, sex = arrays[slot.array], slot.sex or 0
        if slot.array in BORROWABLE:
            values[:, FOREIGN, sex] = values[:, NATIVE, sex]
        else:
            values[:] = 0
    return arrays


def _slice(array: Any, slot: InputSheet, block: Block, all_years: range) -> Any:
    """A view of the block's part of an array, as `(every age, the block's columns)`."""
    if slot.array == "start":
        return array[slot.origin or 0].T
    years = slice(
        block.years.labels[0] - all_years.start, block.years.labels.stop - all_years.start
    )
    if slot.array == "emigration_factor":
        return array[None, years]
    return array[years, slot.origin or 0, slot.sex or 0].T


def _located(
    flaws: list[rules.Flaw], severity: Severity, blocks: Blocks, all_years: range
) -> Iterator[Problem]:
    for flaw in flaws:
        for slot, block in blocks.items():
            if slot.array != flaw.name:
                continue
            where: Mask = _slice(flaw.where, slot, block, all_years)
            shown: Array = _slice(flaw.shown, slot, block, all_years)
            cells, values = _on_rows(block, where, shown)
            ranges = block.ranges(cells) if severity == "error" else block.ranges(cells, most=1)
            for place, words, inside in ranges:
                details = {"where": words, "value": float(values[inside][0]), **flaw.values}
                yield Problem(severity, flaw.code, place, details)


def _on_rows(block: Block, where: Mask, shown: Array) -> tuple[Mask, Array]:
    """Marks and values by age, moved to the sheet's rows: the last row answers for higher ages."""
    cells, values = np.zeros(block.values.shape, dtype=bool), np.zeros(block.values.shape)
    ages, columns = np.nonzero(where)
    rows = np.clip(ages - block.ages.labels[0], 0, len(cells) - 1)
    cells[rows, columns] = True
    values[rows, columns] = shown[ages, columns]
    return cells, values
