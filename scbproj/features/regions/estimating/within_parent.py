"""Regions estimated into assumptions that are already made, such as an office's for the country."""

from dataclasses import replace
from typing import Any

from scbproj.estimation.preparing import faults
from scbproj.estimation.settings import Settings
from scbproj.estimation.stocks import Stocks
from scbproj.features.regions.estimating.regional_estimate import with_regions
from scbproj.features.regions.estimating.regional_history import prepared
from scbproj.model.assumptions import Assumptions
from scbproj.model.engine import project
from scbproj.model.history import History
from scbproj.problems import InputError, Problem, error, raise_errors, warning


def estimate_within_parent(
    history: History, whole: Assumptions
) -> tuple[Assumptions, list[Problem]]:
    """`whole`, with regions that start from their latest count, or in the settings' first year."""
    settings = history.settings or Settings()
    history = prepared(history, settings.moves_inside, closed=whole.movers_in is None)
    inside = history.inside
    if inside is None or "population" not in history.measures:
        raise InputError([error("regional.one_region")])
    raise_errors([*settings.problems(), *faults(history.measures, "population")])
    counted = Stocks.of(history.measures, whole.open_age, 1, by_region=False).counted_years
    usable = [year for year in counted if year + 1 in whole.years]
    if settings.first_year is not None:
        usable = [year for year in usable if year + 1 == settings.first_year]
    if not usable:
        year = (settings.first_year or whole.first_year) - 1
        raise InputError([error("regional.no_start", settings.place("first_year"), year=year)])

    problems = []
    if usable[-1] >= whole.first_year:
        problems.append(warning("regional.starts_later", year=usable[-1], first=usable[-1] + 1))
        whole = _from(whole, usable[-1] + 1)
    if whole.regions:
        problems.append(warning("regional.replaced"))
    whole, found = with_regions(history, inside, whole, settings)
    remarks = whole.remarks
    source = "; ".join(filter(None, dict.fromkeys([remarks.source, *history.sources])))
    remarks = replace(remarks, source=source, modelled=remarks.modelled or history.modelled)
    return replace(whole, remarks=remarks), problems + found


def _from(whole: Assumptions, year: int) -> Assumptions:
    """The same projection, begun in a later year. No projected year is left to pass as observed."""
    held = whole.schedule_years.index(year)
    arrays: dict[str, Any] = {name: values[held:] for name, values in whole.arrays().items()}
    arrays["start"] = project(whole).population[whole.years.index(year)]
    plan = whole.housing and whole.housing.rolled(whole.first_year, year)
    return replace(
        whole, first_year=year, earlier_years=0, housing=plan, basis=None, past=None, **arrays
    )
