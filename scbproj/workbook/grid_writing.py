"""Assumptions as sheets that read back to the same assumptions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document import fixed_sheet
from scbproj.document.fixed_sheet import FixedSheet
from scbproj.document.page import Column, Page, Style, Table, Value
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import NATIVE, SEXES, Array, runs
from scbproj.model.provenance import Remarks
from scbproj.model.rules import COUNTS, RISKS
from scbproj.workbook import fixed_layout
from scbproj.workbook.fixed_layout import InputSheet, slots
from scbproj.workbook.forms import YES_NO

_STYLES: dict[str, Style] = dict.fromkeys(("fertility", *RISKS), "risk")
_STYLES |= {"start": "count", "emigration_factor": "decimal3"}
_TOTAL_STYLES: dict[str, Style] = dict.fromkeys((*COUNTS, "net_migrants"), "count")
_TOTAL_STYLES |= dict.fromkeys(("fertility", "emigration_risk", "move_out_risk"), "decimal3")


def setting_values(assumptions: Assumptions, language: Language) -> dict[str, Value]:
    """By the keys of `fixed_layout.SETTINGS`. Settings that say nothing are left out."""
    remarks = assumptions.remarks
    optional: dict[str, Value] = {
        "foreign_child_share": assumptions.foreign_child_share,
        "source": remarks.source,
        "modelled": YES_NO["yes"][language] if remarks.modelled else None,
        "plus_minus": YES_NO["yes"][language] if assumptions.plus_minus else None,
    }
    return {
        "title": assumptions.title or None,
        "first_year": assumptions.first_year,
        "last_year": assumptions.last_year,
        "boys_share": assumptions.boys_share,
        "format_version": fixed_layout.FORMAT_VERSION,
    } | {key: value for key, value in optional.items() if value}


def settings_rows(assumptions: Assumptions, language: Language) -> list[tuple[str, Value]]:
    """Each setting's label and value."""
    values = setting_values(assumptions, language)
    return [
        (one.name[language], values[one.key]) for one in fixed_layout.SETTINGS if one.key in values
    ]


def settings_page(values: Mapping[str, Value], language: Language) -> Page:
    """The sheet `Pyramid` as it is before a run."""
    values = {**values, "hold_last_year": YES_NO["no"][language]}
    settings = [setting for setting in fixed_layout.SETTINGS if setting.key in values]
    columns = [
        Column(say("inputs.setting", language), [one.name[language] for one in settings], "text"),
        Column(say("inputs.value", language), [values[one.key] for one in settings], "prose"),
        Column(say("inputs.meaning", language), [one.help[language] for one in settings], "prose"),
    ]
    notes = [say("inputs.settings_note", language)]
    notes += [say("inputs.modelled", language)] if values.get("modelled") else []
    return Page(fixed_layout.PYRAMID.key, say("inputs.settings", language), notes, [Table(columns)])


def grid_sheet(
    slot: InputSheet,
    years: range,
    ages: range,
    values: Array,
    language: Language,
    *,
    open_end: bool = False,
    note: str = "",
) -> FixedSheet:
    """`values` is `(age, year)`, or `(age, sex)` for a start population.

    Row 3 holds the analyst's note, or else the totals, where the values can be summed.
    """
    total_style = None if note else _TOTAL_STYLES.get(slot.array)
    if total_style:
        note = say("inputs.total", language)
    limits = {
        fixed_sheet.SCALE: ("scale", 1),
        fixed_sheet.FIRST_YEAR: ("first_year", years[0]),
        fixed_sheet.LAST_YEAR: ("last_year", years[-1]),
    }
    header: Sequence[Value] = [say("term.age", language), *years]
    labels: list[Value] = [*ages[:-1], f"{ages[-1]}+" if open_end else ages[-1]]
    if slot.array == "emigration_factor":
        header, labels = [say("term.year", language), *years], [say("inputs.scale", language)]
    else:
        limits |= {
            fixed_sheet.FIRST_AGE: ("first_age", ages[0]),
            fixed_sheet.LAST_AGE: ("last_age", ages[-1]),
        }
    if slot.array == "start":
        header = [header[0], *(say(f"term.{sex}", language) for sex in SEXES)]

    top: dict[tuple[int, int], Value] = {
        fixed_sheet.TITLE: slot.name[language],
        fixed_sheet.UNIT: say(f"inputs.unit_{slot.array}", language),
        fixed_sheet.NOTE: note or None,
    }
    for (row, column), (name, value) in limits.items():
        top |= {(row - 1, column): say(f"inputs.{name}", language), (row, column): value}
    style = _STYLES.get(slot.array, "decimal1")
    return FixedSheet(slot.key, top, header, labels, values, style, total_style=total_style)


def grid_sheets(
    assumptions: Assumptions, language: Language, used: Assumptions | None = None
) -> Iterator[FixedSheet]:
    """Each opens at the first projected year. One that differs from what was `used` says so."""
    remarks = assumptions.remarks
    arrays = assumptions.arrays()
    for slot in slots(assumptions.origins):
        if slot.array in arrays and not _may_stay_out(slot, assumptions, remarks):
            years, ages, values = grid_content(slot, assumptions)
            open_end = ages[-1] >= assumptions.open_age and slot.array != "fertility"
            note = remarks.sheet_notes.get(slot.key, "")
            sheet = grid_sheet(slot, years, ages, values, language, open_end=open_end, note=note)
            if used and _differs(slot, assumptions, used):
                sheet = replace(sheet, caution=say("inputs.not_as_used", language))
            earlier = 0 if slot.array == "start" else assumptions.first_year - years[0]
            yield replace(sheet, opens_at=1 + earlier)


def _differs(slot: InputSheet, given: Assumptions, used: Assumptions) -> bool:
    whole = slot.array in ("start", "emigration_factor")
    part = np.s_[...] if whole else np.s_[:, slot.origin or 0, slot.sex or 0]
    one, other = (each.arrays()[slot.array][part] for each in (given, used))
    return not np.allclose(one, other, rtol=1e-9, atol=0, equal_nan=True)


def _may_stay_out(slot: InputSheet, assumptions: Assumptions, remarks: Remarks) -> bool:
    """Whether the sheet was left out, and its figures are still those that its absence gives."""
    if slot.key not in remarks.left_out:
        return False
    values = assumptions.arrays()[slot.array]
    if slot.array in fixed_layout.BORROWABLE:
        by_origin = values[:, :, slot.sex or 0]
        return np.array_equal(by_origin[:, NATIVE], by_origin[:, slot.origin], equal_nan=True)
    return assumptions.net_migrants is not None and not np.nan_to_num(values).any()


def grid_content(slot: InputSheet, assumptions: Assumptions) -> tuple[range, range, Array]:
    """A sheet's years and ages, and its values as they stand on it."""
    array, open_age = assumptions.arrays()[slot.array], assumptions.open_age
    if slot.array == "start":
        base = range(assumptions.first_year - 1, assumptions.first_year)
        return base, range(open_age + 1), array[slot.origin or 0].T

    factor = slot.array == "emigration_factor"
    values = array[None] if factor else array[:, slot.origin or 0, slot.sex or 0].T
    complete = runs(np.flatnonzero(~np.isnan(values).any(axis=0)))
    written = next(run for run in complete if assumptions.earlier_years in run)
    values = values[:, written.start : written.stop]
    if factor:
        ages = range(1)
    elif slot.array == "fertility":
        ages = assumptions.fertile_ages
    else:  # the row for w + 1 is written only if it differs from what its absence means
        implied = values[-2] if slot.array in RISKS else 0
        ages = range(open_age + 1 + bool((values[-1] != implied).any()))
    return (
        assumptions.schedule_years[written.start : written.stop],
        ages,
        values[ages.start : ages.stop],
    )
