"""An empty assumptions workbook that explains itself."""

from collections.abc import Sequence

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.model.assumptions import BOYS_SHARE
from scbproj.model.axes import USUAL_FERTILE_AGES
from scbproj.tables.page import Column, Page, Table, Value
from scbproj.workbook.fixed import FixedSheet
from scbproj.workbook.inputs import grid_sheet, settings_page
from scbproj.workbook.layout import core, sheet
from scbproj.workbook.layout.forms import Form
from scbproj.workbook.options import derived, groups, housing, regions, scenarios, uncertainty
from scbproj.workbook.options.features import Feature
from scbproj.workbook.source import Frame

_USUAL: tuple[Feature, ...] = (scenarios, groups, uncertainty, derived)
OFFERED: dict[str, tuple[Feature, ...]] = {
    "national": _USUAL,
    "municipality": (housing, *_USUAL),
    "regions": (*_USUAL, regions),
}
"""The optional sheets that each kind of workbook comes with."""

_DOMESTIC = ("move_out_risk", "movers_in")
_STEPS = ("settings", "grids", "run")
_RULES = ("age", "origin", "open_age", "limits", "scale", "empty", "own")


def template_sheets(
    kind: str, years: range, open_age: int, language: Language
) -> list[Page | FixedSheet]:
    """A municipality is one population, with domestic moves. The other kinds have two origins."""
    local = kind == "municipality"
    frame = Frame(years, open_age, 1 if local else 2)
    arrays = core.REQUIRED + (_DOMESTIC if local else ())
    grids = [
        _grid(slot, frame, language) for slot in core.slots(frame.origins) if slot.array in arrays
    ]
    optional = [page for feature in OFFERED[kind] for page in feature.blank(frame, language)]
    values: dict[str, Value] = {
        "title": None,
        "first_year": years[0],
        "last_year": years[-1],
        "boys_share": BOYS_SHARE,
        "source": None,
        "format_version": core.FORMAT_VERSION,
    }
    sheets: list[Page | FixedSheet] = [settings_page(values, language), *grids, *optional]
    return [guide_page(sheets, language), *sheets]


def _grid(slot: core.InputSheet, frame: Frame, language: Language) -> FixedSheet:
    years, columns = frame.years, len(frame.years)
    if slot.array == "start":
        years, columns = range(years[0] - 1, years[0]), 2
    fertility = slot.array == "fertility"
    ages = USUAL_FERTILE_AGES if fertility else range(frame.open_age + 1)
    empty = np.full((len(ages), columns), np.nan)
    return grid_sheet(slot, years, ages, empty, language, open_end=not fertility)


def guide_page(sheets: Sequence[Page | FixedSheet], language: Language, lead: str = "") -> Page:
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
    arrays = dict.fromkeys(one.array for one in declared if isinstance(one, core.InputSheet))
    needed = [(core.ARRAY_NAMES[a][language], say(f"inputs.unit_{a}", language)) for a in arrays]
    optional = [(f.name[language], f.about[language]) for f in declared if isinstance(f, Form)]
    tables = [
        table("steps", entries("step", _STEPS), "step"),
        table("needed", needed, "sheet"),
        table("rules", entries("rule", _RULES), "subject"),
    ]
    tables += [table("optional", optional, "sheet")] if optional else []
    return Page(core.GUIDE.key, say("guide.title", language), [lead] if lead else [], tables)
