"""An empty assumptions workbook that explains itself."""

from dataclasses import replace

import numpy as np

from scbproj.catalogue import Language
from scbproj.document.fixed_sheet import FixedSheet
from scbproj.document.page import Value
from scbproj.document.sheet import Content
from scbproj.features.registry import FEATURES
from scbproj.model.assumptions import BOYS_SHARE
from scbproj.model.axes import USUAL_FERTILE_AGES
from scbproj.report.levels_by_year import blank_level_sheet
from scbproj.storage.guide_sheet import guide_page
from scbproj.storage.sheet_order import WORKED_IN
from scbproj.workbook import fixed_layout
from scbproj.workbook.grid_writing import grid_sheet, settings_page
from scbproj.workbook.source import Frame

_DOMESTIC = ("move_out_risk", "movers_in")


def template_sheets(kind: str, years: range, open_age: int, language: Language) -> list[Content]:
    """A municipality is one population, with domestic moves. The other kinds have two origins."""
    local = kind == "municipality"
    frame = Frame(years, open_age, 1 if local else 2)
    arrays = fixed_layout.REQUIRED + (_DOMESTIC if local else ())
    grids = [
        _grid(slot, frame, language)
        for slot in fixed_layout.slots(frame.origins)
        if slot.array in arrays
    ]
    optional = [
        replace(page, hidden=page.sheet not in WORKED_IN and feature.name != "regions")
        for feature in FEATURES
        if feature.blank and kind in feature.offered_in
        for page in feature.blank(frame, language)
    ]
    values: dict[str, Value] = {
        "title": None,
        "first_year": years[0],
        "last_year": years[-1],
        "boys_share": BOYS_SHARE,
        "source": None,
        "format_version": fixed_layout.FORMAT_VERSION,
    }
    levels = blank_level_sheet(years, local, language)
    guide = guide_page(language, origins=frame.origins, has_plan=local, is_empty=True)
    return [guide, settings_page(values, language), levels, *grids, *optional]


def _grid(slot: fixed_layout.InputSheet, frame: Frame, language: Language) -> FixedSheet:
    years, columns = frame.years, len(frame.years)
    if slot.array == "start":
        years, columns = range(years[0] - 1, years[0]), 2
    fertility = slot.array == "fertility"
    ages = USUAL_FERTILE_AGES if fertility else range(frame.open_age + 1)
    empty = np.full((len(ages), columns), np.nan)
    return grid_sheet(slot, years, ages, empty, language, open_end=not fertility)
