"""Chance in the events themselves, which matters where people are few.

Births are drawn as a Poisson count. Arrivals are Poisson too, and exits binomial, but to draw each
of them for every cohort is slow. So each age gets one draw a year, with the mean and the variance
that its events have together.
"""

from __future__ import annotations  # numpy.random is then loaded only when paths are drawn

from dataclasses import dataclass

import numpy as np

from scbproj.features.uncertainty.migration_error import mobility
from scbproj.features.uncertainty.path_measures import by_age
from scbproj.model.axes import PERSONS, Array, ratio, with_open_class
from scbproj.model.engine import Year
from scbproj.model.rates import Exits

HIDDEN_MOVES = 0.05
"""The share taken to leave in a year, and to arrive, where only net migration is given."""


@dataclass(frozen=True)
class BirthsByChance:
    """An `Adjustment` that draws each area's number of births."""

    random: np.random.Generator

    def cohorts(self, cohorts: Array, ages: slice) -> Array:
        return cohorts

    def exits(self, cohorts: Array, expected: Exits, ages: slice) -> Exits:
        return expected

    def births(self, expected: Array) -> Array:
        total = np.maximum(expected.sum(axis=PERSONS, keepdims=True), 0.0)
        return expected * ratio(self.random.poisson(total) * 1.0, total, otherwise=0.0)


def chance_factors(year: Year, random: np.random.Generator) -> Array:
    """What the year's expected population is multiplied by at each age.

    The factor is lognormal with a mean of 1, so no count falls below 0.
    """
    relative_variance = ratio(_variance(year), _summed(year.population) ** 2, otherwise=0.0)
    log_variance = np.log1p(relative_variance)
    normal = random.standard_normal(log_variance.shape)
    return np.asarray(np.exp(np.sqrt(log_variance) * normal - log_variance / 2))


def _variance(year: Year) -> Array:
    """The variance by chance of the number of persons at each age at the year's end."""
    exits, rates = year.exits, year.rates
    cohorts = _summed(year.cohorts)
    leavers = _summed(exits.deaths, exits.emigrants, exits.moves_out, exits.internal_out)
    arrivals = _summed(rates.immigrants, rates.movers_in, year.internal_in)
    variance = leavers * (1 - ratio(leavers, cohorts, otherwise=0.0)) + arrivals
    if rates.net_migrants is not None and rates.move_out_risk is None:
        variance += 2 * HIDDEN_MOVES * mobility(cohorts.shape[-1]) * cohorts
    return with_open_class(np.maximum(variance, 0.0))


def _summed(*flows: Array | None) -> Array:
    """The sum of the flows that are present, over origin and sex."""
    total = sum((by_age(flow) for flow in flows if flow is not None), np.zeros(1))
    return np.expand_dims(total, (-3, -2))
