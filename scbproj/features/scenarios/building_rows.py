"""Scenario rows that change the housing plan: fewer dwellings or more, later, or none."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from scbproj.features.housing.dwelling_types import type_key
from scbproj.features.housing.housing_effect import with_housing
from scbproj.features.housing.housing_plan import Building, Housing
from scbproj.features.regions.region_data import Regions
from scbproj.features.scenarios.row_checks import named_positions
from scbproj.features.scenarios.row_form import form_errors
from scbproj.features.scenarios.row_warnings import plausibility_warnings
from scbproj.features.scenarios.scenario_rows import BUILDING, Row
from scbproj.model.assumptions import Assumptions
from scbproj.model.names import name_key, region_key
from scbproj.problems import Problem, error, warning


def building_rows(
    rows: Sequence[Row], assumptions: Assumptions, problems: list[Problem]
) -> list[Row]:
    """The sound rows on building among one scenario's. What is wrong is added to `problems`."""
    sound = []
    for row in rows:
        if row.component == BUILDING:
            found = list(form_errors(row)) or list(_errors(row, assumptions))
            problems += found
            if not found:
                sound.append(row)
                problems += _without_effect(row, assumptions)
    problems += plausibility_warnings(sound, assumptions.years)
    return sound


def with_building(assumptions: Assumptions, *layers: Sequence[Row]) -> Assumptions:
    """The assumptions with the housing plan worked in, as these rows change it.

    Each layer is one scenario's rows, and sees the years that the layer before it has left.
    """

    def revised(building: Building) -> Building:
        for rows in layers:
            planned = building
            for row in rows:
                if _covers(row, planned, assumptions.regions):
                    building = replace(
                        building,
                        number=building.number * _factor(row, planned, assumptions.years),
                        year=building.year + (row.delay or 0),
                    )
        return building

    return with_housing(assumptions, revised)


def _factor(row: Row, building: Building, projected: range) -> float:
    """The base level that holds after the plan's end is delayed with the plan, but not scaled."""
    if row.factor is None or building.after_plan:
        return 1.0
    first = row.first_year or projected[0]
    reached = min((building.year - first + 1) / (max(row.full_year or first, first) - first + 1), 1)
    return 1 + (row.factor - 1) * reached


def _covers(row: Row, building: Building, regions: Regions | None) -> bool:
    """Demolition is changed only as part of a project that the row names."""
    if not (row.first_year or building.year) <= building.year <= (row.last_year or building.year):
        return False
    if row.dwelling_types and type_key(building.type) not in map(type_key, row.dwelling_types):
        return False
    if row.regions and not any(_lies_in(building, name, regions) for name in row.regions):
        return False
    if row.projects:
        return name_key(building.project) in map(name_key, row.projects)
    return building.number > 0


def _lies_in(building: Building, area: str, regions: Regions | None) -> bool:
    """Without regional sheets, an area is only the plan's own label."""
    if regions is None:
        return region_key(building.area) == region_key(area)
    return bool(building.area) and regions.position(building.area) in named_positions(regions, area)


def _errors(row: Row, assumptions: Assumptions) -> Iterator[Problem]:
    plan, regions = assumptions.housing, assumptions.regions
    if plan is None or not plan.rows:
        yield error("scenarios.no_plan", row.place("component"))
        return
    in_plan = {
        "projects": (name_key, [building.project for building in plan.rows]),
        "dwelling_types": (type_key, [kind.name for kind in plan.types]),
    }
    if regions is None:
        in_plan["regions"] = region_key, [building.area for building in plan.rows]
    elif unknown := [name for name in row.regions if not named_positions(regions, name)]:
        yield error("scenarios.unknown_region", row.place("regions"), names=unknown)
    for field, (key, names) in in_plan.items():
        known = [name for name in dict.fromkeys(names) if name]
        if unknown := [name for name in getattr(row, field) if key(name) not in map(key, known)]:
            code = "scenarios.not_in_plan" if known else "scenarios.plan_names_none"
            yield error(code, row.place(field), names=unknown, known=known)


def _without_effect(row: Row, assumptions: Assumptions) -> Iterator[Problem]:
    plan, years = assumptions.housing or Housing((), ()), assumptions.years
    planned = [building for building in plan.rows if building.year in years and building.expected]
    if row.years(years) and not any(_covers(row, one, assumptions.regions) for one in planned):
        yield warning("scenarios.covers_no_building", row.place())
