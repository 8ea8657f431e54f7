"""Rows that can be run, but that may not say what was meant."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from scbproj.features.scenarios.scenario_rows import BUILDING, NOT_PERSONS, Row
from scbproj.problems import Problem, warning

_LIKELY_FACTOR = (0.3, 4.0)
_LOWEST_TOTAL_FERTILITY = 1.3
"""A larger factor on fertility may be a number of children, in the wrong column."""


def plausibility_warnings(rows: Sequence[Row], projected: range) -> Iterator[Problem]:
    """Warnings on the sound rows of one scenario."""
    seen: dict[Row, Row] = {}
    for row in rows:
        if row.path:
            yield from _passed_levels(row, projected)
            continue
        if not row.years(projected):
            yield warning("scenarios.outside_years", row.place(), years=projected)
        if code := _odd_value(row):
            yield warning(f"scenarios.{code}", row.place(row.kind), says=row.words())
        first = seen.setdefault(replace(row, reason=""), row)
        if (row.factor or row.delay) and first is not row:
            yield warning("scenarios.repeated", row.place(), other=first.place().cells)


def _passed_levels(row: Row, projected: range) -> Iterator[Problem]:
    """Warn of levels typed for past years. The last of them steers until the next typed year."""
    following = [year for year, _ in row.path if year >= projected[0]]
    passed = [year for year, _ in row.path if year < projected[0]]
    steered = [year for year in row.years(projected) if not following or year < following[0]]
    for year in passed:
        place, values = row.value_place(year), {"year": year, "name": row.level_name()}
        if steered and year == passed[-1]:
            years = range(steered[0], steered[-1] + 1)
            yield warning("levels.passed", place, **values, years=years, first=projected[0])
        else:
            yield warning("levels.passed_unused", place, **values)


def _odd_value(row: Row) -> str | None:
    low, high = _LIKELY_FACTOR
    if row.component == BUILDING:  # a small share of a project is a likely scenario
        return "unlikely_factor" if (row.factor or 0) > high else None
    if row.factor and not low < row.factor <= high:
        return "unlikely_factor"
    if row.factor and row.component == "fertility":
        of_all = not (row.ages or row.regions)
        return "factor_like_target" if of_all and row.factor >= _LOWEST_TOTAL_FERTILITY else None
    if row.target and row.component not in NOT_PERSONS:
        return "target_like_factor" if abs(row.target) < high and row.target % 1 else None
    return None
