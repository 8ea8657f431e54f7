"""The first sheet of an assumptions workbook, which says what to do and where.

`sheet_order.py` adds the list of sheets, once all of them are known.
"""

from collections.abc import Sequence

from scbproj.catalogue import Language, say
from scbproj.document.page import Column, Page, Table
from scbproj.workbook.fixed_layout import GUIDE

_STEPS_TO_FILL_IN = ("guide.step_settings", "guide.step_grids", "guide.step_run")
_STEPS_TO_STEER = ("guide.step_levels", "guide.step_scenarios", "guide.step_run")
_RULES = (
    "guide.rule_age",
    "guide.rule_open_age",
    "guide.rule_limits",
    "guide.rule_scale",
    "guide.rule_empty",
    "guide.rule_own",
)


def guide_page(
    language: Language,
    *,
    origins: int,
    has_plan: bool = False,
    is_empty: bool = False,
    notes: Sequence[str] = (),
) -> Page:
    """The steps to take, and the rules of the grids. `is_empty` is for a template."""

    def table(title: str, heading: str, keys: Sequence[str], numbered: bool = False) -> Table:
        names = [say(key, language) for key in keys]
        names = [f"{at}. {name}" for at, name in enumerate(names, 1)] if numbered else names
        texts = [say(f"{key}_text", language) for key in keys]
        columns = [
            Column(say(heading, language), names, "text"),
            Column(say("inputs.meaning", language), texts, "prose"),
        ]
        return Table(columns, say(title, language))

    steps = list(_STEPS_TO_FILL_IN if is_empty else _STEPS_TO_STEER)
    if has_plan:
        steps.insert(-1 if is_empty else 1, "guide.step_plan")
    rules = [*_RULES, "guide.rule_origin"] if origins > 1 else _RULES
    tables = [
        table("guide.steps", "guide.step", steps, numbered=True),
        table("guide.rules", "guide.subject", rules),
    ]
    return Page(GUIDE.key, say("guide.title", language), notes, tables)
