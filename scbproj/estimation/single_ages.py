"""An office's measure, brought to single years and to single ages at the year's end."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from scbproj.estimation import graduation, published_life_tables, standards
from scbproj.model.axes import FERTILE_AGES, Array, open_counts, ratio
from scbproj.model.history import Observed
from scbproj.model.lifetable import risks_from_year_end_rates

ByYear = dict[int, Array]
"""Arrays that end in `(origin, sex, age)`, for the years that are complete."""

AGES = published_life_tables.AGES
INFANT_DEATHS_IN_YEAR_OF_BIRTH = 0.88
"""The share of deaths before the first birthday that happen in the calendar year of birth."""
LOWEST_LAST_AGE = 99
"""A last age group that reaches this far is taken as open, even if it is not marked so."""


def until(measures: Mapping[str, Observed], year: int) -> dict[str, Observed]:
    """The measures as they were known at the end of `year`."""
    kept = {}
    for name, observed in measures.items():
        count = sum(first + observed.period - 1 <= year for first in observed.years)
        unknown = None if observed.unknown_age is None else observed.unknown_age[:count]
        if count:
            values, years = observed.values[:count], observed.years[:count]
            kept[name] = replace(observed, values=values, years=years, unknown_age=unknown)
    return kept


def covers_all_ages(observed: Observed) -> bool:
    last = observed.last_age
    return observed.ages[0] == 0 and (last is None or last >= LOWEST_LAST_AGE)


def counts(name: str, observed: Observed, open_age: int, *, by_region: bool = False) -> ByYear:
    """Counts at ages 0 … w. Those of unknown age are shared out like the others."""
    values = _births(observed) if name == "births" else observed.values
    if observed.unknown_age is not None:
        known = values.sum(axis=-1, keepdims=True)
        values = values * (1 + ratio(np.nan_to_num(observed.unknown_age)[..., None], known, 0.0))
    values = values if by_region else values.sum(axis=1)
    shape = _shape(name)
    if values.shape[-2] == 1:
        shape = shape.mean(axis=0)
    values = _single_ages(values, observed, shape, open_age)
    if observed.age_basis == "event" and not name.endswith("population"):
        infants = INFANT_DEATHS_IN_YEAR_OF_BIRTH if name == "deaths" else 0.5
        values = graduation.by_year_end_age(values, infants)
    if name == "births":
        values = within_fertile_ages(values)
    return _by_year(graduation.folded(values, open_age), observed, counts=True)


def death_risks(measures: Mapping[str, Observed], open_age: int) -> ByYear:
    """Risks at ages 0 … w + 1, from death rates or else from a life table."""
    observed = measures.get("death_rate") or measures.get("death_probability")
    if observed is None or len(observed.regions) > 1:
        return {}
    values, ages = observed.values[:, 0], observed.ages
    if "death_rate" not in measures:
        rates = published_life_tables.event_rates_from_probabilities(values, ages)
        risks = published_life_tables.risks_from_event_rates(rates, ages, open_age)
    elif observed.age_basis == "year_end" and ages[-1] == len(ages) - 1:
        risks = published_life_tables.refitted(risks_from_year_end_rates(values), open_age)
    else:
        risks = published_life_tables.risks_from_event_rates(values, ages, open_age)
    risks[np.isnan(values).any(axis=-1)] = np.nan
    return {year: q.clip(0, 1) for year, q in _by_year(risks, observed, counts=False).items()}


def fertility_rates(measures: Mapping[str, Observed], open_age: int) -> ByYear:
    """Rates at ages 0 … w + 1, from such rates or else from total fertility and its shares."""
    observed = measures.get("fertility_rate") or measures.get("fertility_share")
    if observed is None or len(observed.regions) > 1:
        return {}
    values = _births(observed)[:, 0, :, -1:]
    if "fertility_rate" in measures:
        last = observed.ages[-1] if observed.last_age is None else observed.last_age
        edges = np.clip([*observed.ages, last + 1], FERTILE_AGES.start, None)
        widths = np.diff(edges)
        widths[0] = widths[0] if observed.ages[0] >= FERTILE_AGES.start else 1  # "14 and under"
        values = values * widths
    values = _single_ages(values, observed, _shape("births")[0], open_age)
    if observed.age_basis == "event":
        values = graduation.by_year_end_age(values)
    values = open_counts(graduation.folded(within_fertile_ages(values), open_age))
    rates = _by_year(values, observed, counts=False)
    if "fertility_rate" in measures:
        return rates
    totals = levels(measures.get("total_fertility"))
    return {
        year: totals[year] * ratio(shares, shares.sum(axis=-1, keepdims=True), 0.0)
        for year, shares in rates.items()
        if year in totals
    }


def levels(observed: Observed | None) -> dict[int, float]:
    """The yearly values of a measure that has no ages, such as total fertility."""
    if observed is None:
        return {}
    yearly = _by_year(observed.values[:, 0], observed, counts=False)
    return {year: float(values.mean()) for year, values in yearly.items()}


def _births(observed: Observed) -> Array:
    """The values, with 0 for what is left empty at ages where hardly anyone gives birth."""
    ages = np.array(observed.ages)
    rare = (np.append(ages[1:], AGES) <= 15) | (ages >= 50)
    return np.where(rare & np.isnan(observed.values), 0.0, observed.values)


def within_fertile_ages(births: Array) -> Array:
    """A copy in which births at unheard-of ages are counted at the nearest fertile age."""
    first, last = FERTILE_AGES[0], FERTILE_AGES[-1]
    inside = graduation.folded(births, last)
    inside[..., first] += inside[..., :first].sum(axis=-1)
    inside[..., :first] = 0
    return graduation.folded(inside, births.shape[-1] - 1)


def _shape(name: str) -> Array:
    """`(sex, age)`: what a measure usually looks like within an age group."""
    survivors = standards.survivors(AGES)
    if name == "births":
        return np.tile(standards.fertility(AGES), (2, 1))
    if name == "deaths":
        return survivors * standards.death_rates(AGES)
    return survivors if name.endswith("population") else survivors * standards.migration(AGES)


def _single_ages(values: Array, observed: Observed, shape: Array, open_age: int) -> Array:
    """Graduate age groups to single ages. An open group is spread if below the open age."""
    ages = observed.ages
    end = AGES if observed.last_age is None else observed.last_age + 1
    end = ages[-1] + 1 if ages[-1] >= open_age else end
    if observed.last_age is None or end > AGES:  # the last age stands for all the higher ones
        shape = graduation.folded(shape, end - 1)
    else:
        shape = shape[..., :end]
    spread = graduation.single_ages(values, ages, end, shape)
    return graduation.padded(spread, 0, max(open_age + 1 - end, 0))


def _by_year(values: Array, observed: Observed, *, counts: bool) -> ByYear:
    complete = ~np.isnan(values).reshape(len(values), -1).any(axis=1)
    years, values = np.array(observed.years)[complete], values[complete]
    if observed.period == 1:
        return dict(zip(years.tolist(), values, strict=True))
    yearly: ByYear = {}
    gaps = np.flatnonzero(np.diff(years) != observed.period) + 1
    for starts, periods in zip(np.split(years, gaps), np.split(values, gaps), strict=True):
        if len(starts):
            spread = graduation.single_years(periods, observed.period, counts=counts)
            yearly.update(enumerate(spread, int(starts[0])))
    return yearly
