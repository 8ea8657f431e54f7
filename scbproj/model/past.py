"""The observed years that are shown before a projection."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from scbproj.model.age_groups import (
    COMPULSORY_SCHOOL,
    EVERYONE,
    PRESCHOOL,
    UPPER_SECONDARY,
    AgeGroup,
)
from scbproj.model.axes import Array
from scbproj.model.names import region_key

EVENTS = ("births", "deaths", "moves_in", "moves_out", "immigration", "emigration", "net_migration")
"""Persons in a year. `net_migration` is immigration less emigration."""
RATES = ("total_fertility", "life_expectancy_men", "life_expectancy_women")
OBSERVED_YEARS = 10
"""How many of them are shown, the base year included."""
_START_TOLERANCE = 0.02
"""A region's start population is scaled to the whole area's, so it may differ a little."""
_KEPT_BY_REGION = (EVERYONE, PRESCHOOL, COMPULSORY_SCHOOL, UPPER_SECONDARY, AgeGroup(80))


@dataclass(frozen=True, eq=False)
class Past:
    """`population` is `(year, origin of length 1, sex, age)`, on 31 December.

    The years end no later than the base year, and may be none. The last age is open, and need not
    be the projection's open age.
    """

    years: range
    population: Array
    events: Mapping[str, Mapping[int, float]] = field(default_factory=dict)
    """Those of `EVENTS` and `RATES` that were observed, by year."""
    regions: Mapping[tuple[str, AgeGroup], Mapping[int, float]] = field(default_factory=dict)
    """Persons on 31 December, by a region's code and an age group, and then by year."""


NO_PAST = Past(range(0), np.zeros((0, 1, 2, 1)))


def with_observed_regions(
    past: Past | None, codes: Sequence[str], counted: Mapping[int, Array], base_year: int
) -> Past | None:
    """Add the regions' last observed years, from each year's `(region, origin, sex, age)`."""
    years = [year for year in counted if base_year - OBSERVED_YEARS < year <= base_year]
    if len(years) < 2:
        return past and replace(past, regions={})
    by_age = np.array([counted[year].sum(axis=(-3, -2)) for year in years])
    regions = {
        (code, group): dict(zip(years, group.total(by_age[:, at]).round().tolist(), strict=True))
        for at, code in enumerate(codes)
        for group in _KEPT_BY_REGION
        if group.fits(by_age.shape[-1] - 1)
    }
    return replace(past or NO_PAST, regions=regions)


def observed_in(
    past: Past | None,
    codes: Sequence[str],
    base_year: int,
    start: float,
    groups: Iterable[AgeGroup],
) -> Array:
    """`(group, year)`: these regions' sum in the observed years before the base year, or NaN.

    It has no years unless the base year's total agrees with `start`, since the borders may differ.
    """
    known = {(region_key(c), g): by_year for (c, g), by_year in (past or NO_PAST).regions.items()}
    years = range(base_year + 1 - OBSERVED_YEARS, base_year + 1)

    def summed(group: AgeGroup) -> Array:
        rows = [known.get((region_key(code), group), {}) for code in codes]
        return np.asarray(np.sum([[row.get(y, np.nan) for y in years] for row in rows], axis=0))

    totals = summed(EVERYONE)
    agrees = abs(totals[-1] - start) <= _START_TOLERANCE * start + 1
    return np.array([*map(summed, groups)])[:, np.isfinite(totals).argmax() if agrees else -1 : -1]
