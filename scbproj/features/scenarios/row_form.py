"""Checks of how a scenario row is filled in, which need no assumptions."""

from collections.abc import Iterator

from scbproj.features.scenarios.scenario_rows import (
    BUILDING,
    COMPONENTS,
    OF_WOMEN,
    Row,
)
from scbproj.model.axes import MEN
from scbproj.problems import Problem, error


def form_errors(row: Row) -> Iterator[Problem]:
    """What is wrong with a row, whatever the assumptions."""
    yield from _building_errors(row) if row.component == BUILDING else _rate_errors(row)
    years = [year for year in (row.first_year, row.full_year, row.last_year) if year]
    if years != sorted(years):
        yield error(
            "scenarios.years_order", row.place("full_year" if row.full_year else "last_year")
        )


def _building_errors(row: Row) -> Iterator[Problem]:
    if unused := _filled(row, "target", "mean_years", "sex", "origin", "ages"):
        yield error("scenarios.not_for_building", row.place(unused[0]))
    elif not _filled(row, "factor", "delay"):
        yield error("scenarios.no_building_value", row.place("factor"))
    elif row.full_year and row.factor is None:
        yield error("scenarios.gradual_delay", row.place("full_year"))


def _rate_errors(row: Row) -> Iterator[Problem]:
    if unused := _filled(row, "delay", "dwelling_types", "projects"):
        yield error("scenarios.only_for_building", row.place(unused[0]))
        return
    component = COMPONENTS[row.component]
    given = [value for value in (row.factor, row.target, row.mean_years) if value is not None]
    if len(given) != 1:
        yield error("scenarios.many_values" if given else "scenarios.no_value", row.place(row.kind))
    elif row.component == "mean_age" and (row.kind == "factor" or row.ages):
        yield error("scenarios.mean_age_form", row.place("ages" if row.ages else "factor"))
    elif not (component.by_factor if row.kind == "factor" else component.by_target):
        code = "scenarios.takes_target" if row.kind == "factor" else "scenarios.takes_factor"
        yield error(code, row.place(row.kind))
    elif row.mean_years is not None and (row.regional or row.component.startswith("population")):
        yield error("scenarios.no_mean", row.place("mean_years"))
    if row.component in OF_WOMEN and row.sex == MEN:
        yield error("scenarios.fertility_of_men", row.place("sex"))
    if row.component == "life_expectancy" and row.ages and row.ages.last is not None:
        yield error("scenarios.life_expectancy_ages", row.place("ages"), age=row.ages.first)
    if row.component == "internal_in" and not row.regions:
        yield error("scenarios.needs_region", row.place("regions"))


def _filled(row: Row, *fields: str) -> list[str]:
    return [field for field in fields if getattr(row, field) not in (None, ())]
