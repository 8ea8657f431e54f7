"""An empty assumptions workbook that explains itself."""

from collections.abc import Sequence

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.fixed_sheet import FixedSheet
from scbproj.document.page import Column, Page, Table, Value
from scbproj.document.sheet import Content
from scbproj.features.registry import FEATURES
from scbproj.model.assumptions import BOYS_SHARE
from scbproj.model.axes import USUAL_FERTILE_AGES
from scbproj.report.levels_by_year import blank_level_sheet
from scbproj.storage.all_sheets import sheet
from scbproj.workbook import fixed_layout
from scbproj.workbook.forms import Form
from scbproj.workbook.grid_writing import grid_sheet, settings_page
from scbproj.workbook.source import Frame

_DOMESTIC = ("move_out_risk", "movers_in")
_STEPS = ("settings", "grids", "run")
_RULES = ("age", "origin", "open_age", "limits", "scale", "empty", "own")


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
        page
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
    sheets: list[Content] = [settings_page(values, language), *grids, levels, *optional]
    return [guide_page(sheets, language), *sheets]


def _grid(slot: fixed_layout.InputSheet, frame: Frame, language: Language) -> FixedSheet:
    years, columns = frame.years, len(frame.years)
    if slot.array == "start":
        years, columns = range(years[0] - 1, years[0]), 2
    fertility = slot.array == "fertility"
    ages = USUAL_FERTILE_AGES if fertility else range(frame.open_age + 1)
    empty = np.full((len(ages), columns), np.nan)
    return grid_sheet(slot, years, ages, empty, language, open_end=not fertility)


def guide_page(sheets: Sequence[Content], language: Language, lead: str = "") -> Page:
    """How to fill in a workbook that has these sheets."""

    def table(title: str, rows: Sequence[tuple[str, str]], first: str) -> Table:
        names, texts = zip(*rows, strict=True)
        columns = [
            Column(say(f"guide.{first}", language), names, "text"),
            Column(say("inputs.meaning", language), texts, "prose"),
        ]
        return Table(columns, say(f"guide.{title}", language))

    def entries(prefix: str, keys: Sequence[str]) -> list[tuple[str, str]]:
        return [
            (say(f"guide.{prefix}_{key}", language), say(f"guide.{prefix}_{key}_text", language))
            for key in keys
        ]

    declared = [sheet(page.sheet) for page in sheets]
    arrays = dict.fromkeys(
        one.array for one in declared if isinstance(one, fixed_layout.InputSheet)
    )
    needed = [
        (fixed_layout.ARRAY_NAMES[a][language], say(f"inputs.unit_{a}", language)) for a in arrays
    ]
    optional = [(f.name[language], f.about[language]) for f in declared if isinstance(f, Form)]
    tables = [
        table("steps", entries("step", _STEPS), "step"),
        table("needed", needed, "sheet"),
        table("rules", entries("rule", _RULES), "subject"),
    ]
    tables += [table("optional", optional, "sheet")] if optional else []
    return Page(
        fixed_layout.GUIDE.key, say("guide.title", language), [lead] if lead else [], tables
    )
