"""Summary measures of a projection. Each keeps whatever axes stand before `(origin, sex, age)`.

Several origins are weighted by their size. NaN marks a measure with nobody to be measured on.
"""

import numpy as np

from scbproj.model import lifetable
from scbproj.model.age_groups import AgeGroup, persons_by_group
from scbproj.model.axes import (
    FOREIGN,
    PERSONS,
    Array,
    aged,
    mean_women,
    open_risks,
    ratio,
    with_open_class,
)
from scbproj.model.outcome import Outcome

YOUNG, WORKING, OLD = AgeGroup(0, 19), AgeGroup(20, 64), AgeGroup(65)
DEPENDENCY_GROUPS = (YOUNG, WORKING, OLD)


def total(counts: Array) -> Array:
    """The sum over origin, sex and age."""
    return np.asarray(counts.sum(axis=PERSONS))


def dependency(young: Array, working: Array, old: Array) -> dict[str, Array]:
    """The young-age, old-age and total dependency ratios, per 100 persons of working age.

    It takes the persons in each of `DEPENDENCY_GROUPS`.
    """
    dependants = {"young_dependency": young, "old_dependency": old, "dependency": young + old}
    return {name: 100 * ratio(persons, working) for name, persons in dependants.items()}


def dependency_of(population: Array) -> dict[str, Array]:
    """`dependency`, from a population by origin, sex and age."""
    return dependency(*np.moveaxis(persons_by_group(population, DEPENDENCY_GROUPS), -1, 0))


def median_age(population: Array) -> Array:
    """The exact age that halves the population. NaN if it lies in the open class."""
    by_age = population.sum(axis=(-3, -2))
    up_to = np.cumsum(by_age, axis=-1)
    half = up_to[..., -1:] / 2
    age = np.argmax(up_to >= half, axis=-1, keepdims=True)
    beyond = np.take_along_axis(up_to, age, axis=-1) - half
    median = age + 1 - ratio(beyond, np.take_along_axis(by_age, age, axis=-1))
    return np.where(age == by_age.shape[-1] - 1, np.nan, median)[..., 0]


def foreign_share(population: Array) -> Array:
    """The foreign origin's share of a population that has two."""
    return ratio(total(population[..., FOREIGN:, :, :]), total(population))


def fertility_rates(outcome: Outcome, assumed: Array | None = None) -> Array:
    """`(year, …, age)`: births per woman, all origins together (3.4).

    At an age with no women the rate is 0, or else the mean of `assumed`, the projected years'
    fertility schedule.
    """
    women = mean_women(outcome.population[:-1], outcome.population[1:]).sum(axis=(-3, -2))
    rates = ratio(outcome.births.sum(axis=(-3, -2)), women, otherwise=0.0)
    if assumed is None:
        return rates
    return np.where(women > 0, rates, _like(assumed.mean(axis=(-3, -2))[..., :-1], rates))


def total_fertility(rates: Array) -> Array:
    """Children per woman, from rates by age."""
    return np.asarray(rates.sum(axis=-1))


def mean_age_at_birth(rates: Array) -> Array:
    """From rates by age at the year's end, which is the mother's exact age on average."""
    return ratio(rates @ np.arange(rates.shape[-1]), total_fertility(rates))


def net_reproduction(rates: Array, womens_death_risk: Array, boys_share: float) -> Array:
    """The daughters that a newborn girl would bear, at these rates and risks by age."""
    lived = lifetable.stationary_population(womens_death_risk)
    women = (aged(lived)[..., :-1] + lived) / 2
    return np.asarray((1 - boys_share) * (rates * women).sum(axis=-1))


def pooled_death_risk(outcome: Outcome, death_risk: Array) -> Array:
    """`(year, …, sex, age 0 … w + 1)`: the origins' risks, weighted by those who run them.

    `death_risk` is the schedule for the projected years. It is scaled at each age to the deaths in
    the outcome, so that regions with a mortality of their own count too. Origins weigh the same
    at an age with nobody in it.
    """
    at_risk = aged(outcome.population[:-1])
    at_risk[..., :1] = outcome.newborns
    expected = (at_risk * _like(death_risk, at_risk)).sum(axis=-3)
    risk = ratio(expected, at_risk.sum(axis=-3))
    risk = np.where(np.isnan(risk), _like(death_risk.mean(axis=-3), risk), risk)
    if outcome.net_migration is not None:
        return risk  # net migrants die too, so deaths do not tell the risk
    level = ratio(outcome.deaths.sum(axis=-3), with_open_class(expected), otherwise=1.0)
    risk *= open_risks(level)
    return risk.clip(max=1.0)


def life_expectancy(outcome: Outcome, death_risk: Array) -> Array:
    """`(year, …, sex, age 0 … w)`, all origins together. See `pooled_death_risk`."""
    return lifetable.life_expectancy(pooled_death_risk(outcome, death_risk))


def infant_mortality(outcome: Outcome) -> Array:
    """Deaths in the calendar year of birth per 1,000 births."""
    return 1000 * ratio(total(outcome.deaths[..., :1]), total(outcome.newborns))


def _like(schedule: Array, other: Array) -> Array:
    """A schedule by year, with room after the year for the leading axes that `other` has."""
    return np.expand_dims(schedule, tuple(range(1, 1 + other.ndim - schedule.ndim)))
