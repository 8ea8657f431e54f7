"""Which sheets a workbook shows, in what order, and the list of them on its first sheet.

A sheet is only ever hidden, never left out, and a hidden sheet is read like any other.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from scbproj.catalogue import Language, say
from scbproj.document.page import Column, Contents, Page, Table
from scbproj.document.pyramid import PyramidData
from scbproj.document.sheet import Content, Sheet
from scbproj.workbook.fixed_layout import GUIDE, InputSheet
from scbproj.workbook.forms import USE, YES_NO, Form

WORKED_IN = ("levels", "housing_plan", "scenarios", "pyramid")
"""The sheets that the analyst works in. They stand first, and are shown even if unused."""
FETCHED = ("outside_forecasts",)
"""Optional sheets that `start` fills in. They are hidden as the records are."""
_OF_THE_ESTIMATE = (
    "rollover",
    "estimate_levels",
    "estimate_cohorts",
    "estimate_record",
    "estimate_choices",
)
_FOR_CHARTS = ("chart_data", "pyramid_data", "pyramid_regions")
_DESCRIPTIONS = {
    "pyramid": "guide.about_settings",
    "rollover": "guide.about_rollover",
    "estimate_levels": "guide.about_levels",
    "estimate_record": "guide.about_record",
}


def is_unused(page: Page, blanks: Sequence[Page], language: Language) -> bool:
    """Whether an optional sheet is empty, is all switched off, or is as it was offered."""
    columns = [column for table in page.tables for column in table.columns]
    switches = [column for column in columns if column.header == USE.name[language]]
    is_off = any(set(column.values) == {YES_NO["no"][language]} for column in switches)
    is_as_offered = any(one.sheet == page.sheet and _cells(one) == _cells(page) for one in blanks)
    return is_off or is_as_offered or not any(map(len, page.tables))


def _cells(page: Page) -> list[list[object]]:
    return [list(column.values) for table in page.tables for column in table.columns]


def arranged(
    sheets: Sequence[Content], declared: Mapping[str, Sheet], language: Language
) -> tuple[list[Content], set[str]]:
    """The sheets in their order, and the keys of those to hide.

    Only a workbook with a guide or with contents is rearranged, since those say what is hidden.
    """
    keys = [sheet.sheet for sheet in sheets]
    hidden = {
        sheet.sheet for sheet in sheets if isinstance(sheet, Page | PyramidData) and sheet.hidden
    }
    if any(isinstance(sheet, Contents) for sheet in sheets):
        return list(sheets), hidden | set(_FOR_CHARTS).intersection(keys)
    guide = sheets[keys.index(GUIDE.key)] if GUIDE.key in keys else None
    if not isinstance(guide, Page):
        return list(sheets), hidden

    first = [key for key in (GUIDE.key, *WORKED_IN, *_OF_THE_ESTIMATE) if key in keys]
    others = [key for key in keys if key not in first]
    hidden |= {key for key in others if declared[key].role in ("history", "info")}
    if {"rollover", "estimate_choices", "estimate_levels"} <= set(keys):
        hidden.add("estimate_levels")  # to stay within 20 tabs; `levels` has its figures too
    order = [*first, *sorted(others, key=hidden.__contains__)]
    shown = [declared[key] for key in order[1:] if key not in hidden]
    unseen = [declared[key] for key in order if key in hidden]
    listings = [
        replace(_listing(shown, language, links=True), title=say("guide.shown", language)),
        replace(
            _listing(unseen, language),
            title=say("guide.hidden", language),
            note=say("guide.hidden_note", language),
        ),
    ]
    steps, *rules = guide.tables
    by_key = dict(zip(keys, sheets, strict=True))
    by_key[GUIDE.key] = replace(guide, tables=[steps, *filter(len, listings), *rules])
    return [by_key[key] for key in order], hidden


def _listing(sheets: Sequence[Sheet], language: Language, links: bool = False) -> Table:
    names = [sheet.name[language] for sheet in sheets]
    texts = [_description(sheet, language) for sheet in sheets]
    return Table(
        [
            Column(say("guide.sheet", language), names, "text", links=links),
            Column(say("inputs.meaning", language), texts, "prose"),
        ]
    )


def _description(sheet: Sheet, language: Language) -> str:
    if isinstance(sheet, InputSheet):
        return say(f"inputs.unit_{sheet.array}", language) + "."
    if isinstance(sheet, Form):
        return sheet.about[language].split(". ")[0].rstrip(".") + "."
    return say(_DESCRIPTIONS[sheet.key], language) if sheet.key in _DESCRIPTIONS else ""
