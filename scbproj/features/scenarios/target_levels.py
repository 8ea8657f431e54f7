"""The levels that targets are set for, measured on one year and among some of the population."""

from typing import Any

import numpy as np

from scbproj.model.axes import WOMEN, Array, Mask, ratio
from scbproj.model.engine import Year, step
from scbproj.model.indicators import mean_age_at_birth, total_fertility
from scbproj.model.lifetable import life_expectancy
from scbproj.model.rates import Rates

_SUMS = {
    "immigration": {"immigrants": 1},
    "emigration": {"emigrants": 1},
    "net_migration": {"immigrants": 1, "emigrants": -1, "net_migrants": 1},
    "moves_in": {"movers_in": 1, "internal_in": 1},
    "moves_out": {"moves_out": 1, "internal_out": 1},
    "net_moves": {"movers_in": 1, "internal_in": 1, "moves_out": -1, "internal_out": -1},
    "internal_in": {"internal_in": 1},
    "internal_out": {"internal_out": 1},
    "naturalisation": {"naturalised": 1},
}
"""The levels that are sums of flows, with each flow's sign.

A region's domestic moves are all those across its border, as its results show them.
"""

_SUMS["net_total"] = _SUMS["net_migration"] | _SUMS["net_moves"]

POPULATIONS = ("population", "population_by_moves")


def level(component: str, who: Mask, population: Array, rates: Rates) -> float:
    """The level that a year comes to, from the population at its start.

    `who` has the population's axes, with ages 0 … w + 1.
    """
    year = step(population, rates)
    if component in POPULATIONS:
        return persons(who, year.population)
    if component == "fertility":
        return float(total_fertility(_fertility_rates(who, year)))
    if component == "mean_age":
        return float(mean_age_at_birth(_fertility_rates(who, year)))
    if component == "life_expectancy":
        return _life_expectancy(who, year)
    flows: dict[str, Any] = (
        rates._asdict() | year.exits._asdict() | {"internal_in": year.internal_in}
    )
    present = {name: sign for name, sign in _SUMS[component].items() if flows[name] is not None}
    return float(sum(sign * (flows[name] * who).sum() for name, sign in present.items()))


def persons(who: Mask, population: Array) -> float:
    return float((population * who[..., :-1]).sum())


def _fertility_rates(who: Mask, year: Year) -> Array:
    women = (year.cohorts[..., :-1] + year.population)[..., WOMEN:, :] / 2
    assumed = year.rates.fertility[..., :-1]
    return np.asarray(_pooled(who[..., WOMEN:, :-1], year.births[..., :-1], women, assumed)[0])


def _life_expectancy(who: Mask, year: Year) -> float:
    """Life expectancy at the lowest age covered; for both sexes, the mean of the two."""
    exposed, risk = year.cohorts, year.rates.death_risk
    deaths = year.exits.deaths  # unlike `risk`, these are scaled to the parent area
    if year.rates.net_migrants is not None:
        deaths = exposed * ratio(deaths, exposed + year.rates.net_migrants / 2, otherwise=0.0)
    groups = np.asarray(who.any(axis=-1, keepdims=True))
    by_sex = life_expectancy(_pooled(groups, deaths, exposed, risk))
    covered = who.reshape(-1, *who.shape[-2:]).any(axis=0)
    return float(by_sex[covered.any(axis=-1), covered.any(axis=0).argmax()].mean())


def _pooled(who: Mask, events: Array, exposed: Array, assumed: Array) -> Array:
    """`(sex, age)`: events per person, origins and regions together.

    Where there is nobody, it is the mean of what was assumed.
    """
    axes = tuple(range(exposed.ndim - 2))
    weights = np.broadcast_to(who, exposed.shape).astype(float)
    mean = ratio((assumed * weights).sum(axis=axes), weights.sum(axis=axes), otherwise=0.0)
    rate = ratio((events * weights).sum(axis=axes), (exposed * weights).sum(axis=axes))
    return np.where(np.isnan(rate), mean, rate)
