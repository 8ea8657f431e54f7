"""Regions estimated into assumptions that are already made, such as an office's for the country."""

from dataclasses import replace
from typing import Any

from scbproj.estimation.preparing import faults
from scbproj.estimation.settings import Settings
from scbproj.estimation.stocks import Stocks
from scbproj.features.regions.estimating.regional_estimate import with_regions
from scbproj.features.regions.estimating.regional_history import prepared
from scbproj.features.regions.estimating.sub_areas import completed
from scbproj.features.regions.regional_start import start_population
from scbproj.model.assumptions import Assumptions
from scbproj.model.engine import project
from scbproj.model.history import History
from scbproj.problems import InputError, Problem, error, raise_errors, warning

LARGEST_GAP = 0.05
"""The share by which the regions' start population may differ from the parent area's."""


def estimate_within_parent(
    history: History, parent: Assumptions
) -> tuple[Assumptions, list[Problem]]:
    """`parent`, with regions that start from their latest count or the settings' first year."""
    settings = history.settings or Settings()
    problems: list[Problem] = []
    if history.sub_areas:
        population, problems = completed(history.sub_areas, history, history.sub_areas.years[-1])
        history = replace(history, measures={"population": population}) if population else history
    history = prepared(history, settings.moves_inside, closed=parent.movers_in is None)
    inside = history.inside
    if inside is None or "population" not in history.measures:
        raise InputError([error("regional.one_region")])
    raise_errors([*settings.problems(), *faults(history.measures, "population")])
    counted = Stocks.of(history.measures, parent.open_age, 1, by_region=False).counted_years
    usable = [year for year in counted if year + 1 in parent.years]
    if settings.first_year is not None:
        usable = [year for year in usable if year + 1 == settings.first_year]
    if not usable:
        year = (settings.first_year or parent.first_year) - 1
        raise InputError([error("regional.no_start", settings.place("first_year"), year=year)])

    if usable[-1] >= parent.first_year:
        problems.append(warning("regional.starts_later", year=usable[-1], first=usable[-1] + 1))
        parent = _from(parent, usable[-1] + 1)
    if parent.regions:
        problems.append(warning("regional.replaced"))
    parent, found = with_regions(history, inside, parent, settings)
    if (plan := parent.housing) and (regions := parent.regions):
        gone = [row for row in plan.existing if regions.position(row.area) is None]
        if gone:
            problems.append(warning("own_work.existing", names=[row.area for row in gone]))
            kept = tuple(row for row in plan.existing if row not in gone)
            plan = replace(plan, existing=kept) if plan.rows or kept else None
            parent = replace(parent, housing=plan)
    remarks = parent.remarks
    source = "; ".join(filter(None, dict.fromkeys([remarks.source, *history.sources])))
    remarks = replace(remarks, source=source, modelled=remarks.modelled or history.modelled)
    return replace(parent, remarks=remarks), problems + found


def check_total(parent: Assumptions) -> list[Problem]:
    """Refuse regions that are far from summing to the parent area, and warn of a smaller gap."""
    assert parent.regions
    regions, whole = parent.regions.start.sum(), parent.start.sum()
    if abs(regions - whole) > LARGEST_GAP * whole:
        totals = {"regions": regions, "whole": whole, "year": parent.first_year - 1}
        raise InputError([error("own_work.other_total", **totals)])
    found = start_population(parent.regions, parent)[1]
    return [problem for problem in found if problem.severity == "warning"]


def _from(parent: Assumptions, year: int) -> Assumptions:
    """The same projection, begun in a later year. No projected year is left to pass as observed."""
    first = parent.schedule_years.index(year)
    arrays: dict[str, Any] = {name: values[first:] for name, values in parent.arrays().items()}
    arrays["start"] = project(parent).population[parent.years.index(year)]
    plan = parent.housing and parent.housing.rolled(parent.first_year, year)
    return replace(
        parent, first_year=year, earlier_years=0, housing=plan, basis=None, past=None, **arrays
    )
