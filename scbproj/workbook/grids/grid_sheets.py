"""Which of the fixed layout's sheets a workbook has, and which it lacks."""

from dataclasses import dataclass, field

from scbproj.model.axes import FOREIGN, NATIVE
from scbproj.problems import Place, error, note, warning
from scbproj.workbook.fixed_layout import (
    BORROWABLE,
    INPUT_SHEETS,
    REQUIRED,
    SHEET_NAMES,
    InputSheet,
    slots,
)
from scbproj.workbook.grids.placing import has_fixed_layout
from scbproj.workbook.source import Source
from scbproj.workbook.unread_sheets import own_grids

GROSS_MIGRATION = ("emigration_risk", "immigrants")
_DOMESTIC = {"move_out_risk", "movers_in"}


@dataclass
class Chosen:
    """A slot is a sheet as we would write it: with no suffix where there is one origin."""

    origins: int
    sheets: dict[InputSheet, InputSheet] = field(default_factory=dict)
    """The sheet that fills each slot."""
    left_out: list[InputSheet] = field(default_factory=list)
    """Slots that may be left out, and were: they borrow from the native-born, or are 0."""
    arrays: set[str] = field(default_factory=set)


def choose_sheets(source: Source) -> Chosen:
    present = [sheet for sheet in INPUT_SHEETS.values() if sheet in source.names]
    chosen = Chosen(2 if any(sheet.origin == FOREIGN for sheet in present) else 1)
    _fill_slots(source, present, chosen)
    filled = {slot.array for slot in chosen.sheets}
    chosen.arrays = {*REQUIRED, *filled}

    missing = []
    for slot in slots(chosen.origins):
        if slot in chosen.sheets or slot.array not in chosen.arrays:
            continue
        if slot.array in BORROWABLE and slot.origin == FOREIGN:
            chosen.left_out.append(slot)
            native = INPUT_SHEETS[slot.array, slot.sex, NATIVE]
            source.problems.append(note("reading.borrowed", name=slot.name, other=native.name))
        elif "net_migrants" in filled and slot.array in set(GROSS_MIGRATION) - filled:
            chosen.left_out.append(slot)
            source.problems.append(note("reading.zero", name=slot.name))
        else:
            missing.append(slot)
    if len(filled & _DOMESTIC) == 1:
        (absent,) = _DOMESTIC - filled
        names = [slot.name for slot in slots(chosen.origins) if slot.array == absent]
        source.problems.append(warning("reading.one_way", names=names))
    _report_missing(source, missing, chosen)
    return chosen


def _fill_slots(source: Source, present: list[InputSheet], chosen: Chosen) -> None:
    for sheet in present:
        place = Place(source.names[sheet])
        slot = sheet if chosen.origins == 2 else INPUT_SHEETS[sheet.array, sheet.sex, None]
        if chosen.origins == 2 and sheet.origin is None:
            source.problems.append(warning("reading.no_suffix", place))
        elif chosen.sheets.setdefault(slot, sheet) is not sheet:
            first = source.names[chosen.sheets[slot]]
            source.problems.append(error("reading.twice", place, first=first))


def _report_missing(source: Source, missing: list[InputSheet], chosen: Chosen) -> None:
    near, any_present = source.near_names(), bool(chosen.sheets)
    suffixed = any(getattr(sheet, "origin", None) == NATIVE for sheet in source.names)
    names = []
    for slot in missing:
        if slot.origin is None and suffixed:
            slot = INPUT_SHEETS[slot.array, slot.sex, NATIVE]
        names.append(slot.name)
        place = Place(slot.name[source.language])
        if slot in near:
            source.problems.append(error("reading.missing_near", place, near=near.pop(slot)))
        elif any_present:
            source.problems.append(error("reading.missing", place))
    if missing and not any_present:
        source.problems.append(error("reading.no_sheets", names=names))
    for sheet, name in near.items():
        source.problems.append(warning("reading.near_name", Place(name), name=sheet.name))
    if missing and (like_ours := _own_sheets_in_our_layout(source)):
        source.problems.append(error("reading.rename", names=like_ours, sheet=SHEET_NAMES.name))
    elif not missing and (chosen.left_out or (suffixed and chosen.origins == 1)):
        # The sheets that seem to be left out may be there, under names that we do not know.
        for name in _own_sheets_in_our_layout(source):
            if name not in near.values():
                source.problems.append(warning("reading.unread", Place(name)))


def _own_sheets_in_our_layout(source: Source) -> list[str]:
    grids = own_grids(source, source.own_sheets)
    return [name for name, grid in grids if grid and has_fixed_layout(grid)]
