"""Notes and warnings on how the housing plan was worked into the migration."""

from collections.abc import Iterator, Sequence

import numpy as np

from scbproj.features.housing.dwelling_types import DwellingType
from scbproj.features.housing.housing_plan import Housing
from scbproj.model.axes import Array, runs
from scbproj.problems import Problem, note, warning

NOTICEABLE = 5
"""The fewest persons in a year that are worth a warning."""
ENOUGH_BASE_YEARS = 5
"""The fewest years of completed dwellings that stand for all the base years, with only a note."""


def base_level(
    plan: Housing, by_year: Array, base: Array, base_years: Sequence[int], years: range
) -> Problem:
    levels = by_year.sum(axis=(1, 2))
    mean = {"level": float(base.sum()), "years": runs(base_years)}
    if np.allclose(levels, base.sum(), atol=0.05):
        return note("housing.base", plan.place, **mean)
    ends = {"first": levels[0], "last": levels[-1], "start": years[0], "end": years[-1]}
    return note("housing.base_weighted", plan.place, **mean, **ends)


def years_without_rows(
    plan: Housing, base_years: Sequence[int], years: range, has_level: bool
) -> list[Problem]:
    """Report the years that have no rows, if the plan has a base level to differ from."""
    listed = {row.year for row in plan.rows}
    # A plan that only begins later than the base years has no gap, if it has enough of them.
    since = [year for year in base_years if year >= min(listed)]
    is_enough = len(since) >= ENOUGH_BASE_YEARS
    kinds = (
        (warning, "housing.base_gap", since if is_enough else base_years),
        (note, "housing.base_shorter", set(base_years) - set(since) if is_enough else ()),
        (warning, "housing.plan_gap", [year for year in years if year < max(listed)]),
        (note, "housing.after_plan", [year for year in years if year > max(listed)]),
    )
    return [
        problem(code, plan.place, years=runs(set(span) - listed))
        for problem, code, span in kinds
        if has_level and set(span) - listed
    ]


def unchecked_years(plan: Housing, base_years: Sequence[int]) -> Iterator[Problem]:
    """Warn of past years' dwellings that have a share, which shows that they are still a plan."""
    planned = {row.year for row in plan.rows if row.number and row.share is not None}
    if years := planned & set(base_years):
        yield warning("housing.unchecked", plan.place, years=runs(years))


def defaults_used(plan: Housing, types: Sequence[DwellingType]) -> Iterator[Problem]:
    wholly = [kind.name for kind in types if kind.is_modelled]
    partly = [kind.name for kind in types if kind.has_modelled_profile and not kind.is_modelled]
    by_area = any(row.area for row in plan.rows)
    used_later = [kind for kind in types if by_area or kind.replaced_from_outside]
    ageing = [kind.name for kind in used_later if kind.has_modelled_ageing]
    names = {
        "housing.modelled": wholly,
        "housing.modelled_profile": partly,
        "housing.modelled_ageing": ageing,
        "housing.whole_gain": [kind.name for kind in types if kind.gain is None],
    }
    yield from (note(code, plan.place, names=found) for code, found in names.items() if found)


def too_few_migrants(plan: Housing, years: range, kept: Array) -> Iterator[Problem]:
    short = [year for year, persons in zip(years, kept, strict=True) if persons >= NOTICEABLE]
    if short:
        yield warning("housing.too_few", plan.place, years=runs(short), persons=float(kept.sum()))
