"""Every sheet that we read or write, declared once. Each feature has a module here."""

from scbproj.workbook.layout import (
    core,
    derived,
    estimating,
    groups,
    history,
    housing,
    marking,
    municipal,
    past,
    regional_history,
    regions,
    results,
    scenarios,
    uncertainty,
)
from scbproj.workbook.layout.forms import Sheet

SHEETS: tuple[Sheet, ...] = (
    *core.SHEETS,
    *groups.SHEETS,
    *scenarios.SHEETS,
    *uncertainty.SHEETS,
    *past.SHEETS,
    *housing.SHEETS,
    *regions.SHEETS,
    *derived.SHEETS,
    *results.SHEETS,
    *municipal.SHEETS,
    *history.SHEETS,
    *regional_history.SHEETS,
    *estimating.SHEETS,
    *marking.SHEETS,
)
_BY_KEY = {declared.key: declared for declared in SHEETS}


def sheet(key: str) -> Sheet:
    return _BY_KEY[key]
