"""The model's death risks from ordinary life tables, and Kannisto's curve for the oldest ages.

`event_rates` are deaths per person-year by age at death. `risks` are the engine's, by age at the
year's end, 0 … w + 1. Leading axes are broadcast.
"""

from collections.abc import Sequence

import numpy as np

from scbproj.estimation import standards
from scbproj.estimation.graduation import single_age_rates
from scbproj.estimation.method import Method
from scbproj.model.axes import Array, open_risks, ratio

AGES = 131
"""Life tables are carried to age 130, past the highest open age."""


def risks_from_event_rates(event_rates: Array, ages: Sequence[int], open_age: int) -> Array:
    """Risks from a full or abridged life table's rates, whose last group is open.

    The single-year table behind them has the given rate in every group.
    """
    shape = standards.death_rates(AGES).mean(axis=0)
    last = event_rates[..., -1:] * shape[ages[-1] :].mean() / _open_rate(shape, ages[-1])
    means = np.concatenate([event_rates[..., :-1], last], axis=-1)
    rates = single_age_rates(means, ages, AGES, shape)
    widths = np.diff([*ages, AGES])
    for _ in range(20):  # a group's rate is a mean weighted by those alive, who depend on it
        lived = _years_lived(rates)
        deaths = np.add.reduceat(rates * lived, ages, axis=-1)
        implied = ratio(deaths, np.add.reduceat(lived, ages, axis=-1), otherwise=0.0)
        rates *= np.repeat(ratio(event_rates, implied, otherwise=1.0), widths, axis=-1)
    return _risks(_years_lived(rates), open_age)


def event_rates_from_probabilities(probabilities: Array, ages: Sequence[int]) -> Array:
    """Rates from a life table's q(x). A last q(x) of 1 says nothing, so the rise is carried on."""
    widths = np.diff([*ages, ages[-1] + (ages[-1] - ages[-2])])
    rates: Array = -np.log1p(-np.minimum(probabilities, 0.999)) / widths
    carried_on = rates[..., -2] * np.exp(0.08 * widths[-1])
    rates[..., -1] = np.where(probabilities[..., -1] >= 1, carried_on, rates[..., -1])
    return rates


def refitted(risks: Array, open_age: int) -> Array:
    """Convert risks that end in one open class to risks for another open age."""
    known = risks.shape[-1] - 1
    if known == open_age:
        return open_risks(risks)
    shape = standards.death_rates(AGES).mean(axis=0)
    rise = np.ones(AGES - known) if known > open_age else shape[known:] / shape[known + 1]
    tail = 1 - (1 - risks[..., -1:]) ** rise
    extended = np.concatenate([risks[..., :-1], tail], axis=-1)
    return _risks(np.cumprod(1 - extended, axis=-1, dtype=np.float64), open_age)


def kannisto(deaths: Array, at_risk: Array, ages: range) -> Array:
    """Death rates at the ages 0 … 130 on the logistic curve that best fits the `ages`."""
    deaths, at_risk = deaths[..., ages.start : ages.stop], at_risk[..., ages.start : ages.stop]
    risk = np.clip(ratio(deaths, at_risk, otherwise=0.5), 1e-6, 0.99)
    person_years = at_risk * risk / -np.log1p(-risk)
    design = np.stack([np.ones(AGES), (np.arange(AGES) - ages.start) / 10], axis=-1)
    fitted = design[ages.start : ages.stop]
    line = np.zeros((*deaths.shape[:-1], 2)) + np.array([-3.0, 1.2])
    for _ in range(40):  # Fisher scoring of the Poisson likelihood
        rate = _logistic(line @ fitted.T)
        score = ((deaths - person_years * rate) * (1 - rate)) @ fitted
        weight = person_years * rate * (1 - rate) ** 2
        information = (fitted.T * weight[..., None, :]) @ fitted + 1e-9 * np.eye(2)
        line += np.clip(np.linalg.solve(information, score[..., None])[..., 0], -0.5, 0.5)
    return _logistic(line @ design.T)


def with_tail(risks: Array, at_risk: Array, method: Method) -> Array:
    """Smoothed risks at ages 0 … w, as 0 … w + 1, with Kannisto's curve where deaths are few.

    The open class keeps its own level as far as it has deaths to show it.
    """
    open_age = risks.shape[-1] - 1
    first = open_age - method.tail_ages
    at_risk = at_risk + 1e-3  # so that the smoothed risks count at empty ages too
    deaths = risks * at_risk
    rates = kannisto(deaths, at_risk, range(first, open_age))
    lived = np.exp(-np.cumsum(rates, axis=-1))
    curve = _risks(lived, open_age)

    enough = np.maximum.accumulate((deaths >= method.tail_deaths)[..., -2::-1], axis=-1)[..., ::-1]
    younger = np.where(enough | (np.arange(open_age) < first), risks[..., :-1], curve[..., :-2])
    expected = ratio(lived[..., open_age - 1], lived[..., open_age - 1 :].sum(axis=-1), 1.0)
    trust = deaths[..., -1] / (deaths[..., -1] + method.tail_deaths)
    own = np.log1p(-np.minimum(risks[..., -1], 0.95)) / np.log1p(-np.minimum(expected, 0.95))
    oldest = 1 - (1 - curve[..., -2:]) ** (1 + trust * (own - 1))[..., None]
    return np.concatenate([younger, oldest], axis=-1)


def _open_rate(event_rates: Array, age: int) -> float:
    """The death rate of all from `age` upwards."""
    return float(np.average(event_rates[age:], weights=_years_lived(event_rates)[age:]))


def _logistic(values: Array) -> Array:
    shares: Array = 1 / (1 + np.exp(-np.clip(values, -30, 30)))
    return shares


def _years_lived(event_rates: Array) -> Array:
    """L(x), with a constant force within each age but the first, whose deaths come early."""
    infant = event_rates[..., 0]
    lived_by_dying = np.minimum(0.07 + 1.7 * infant, 0.35)  # Keyfitz's rule
    dying = -np.expm1(-event_rates)
    dying[..., 0] = np.minimum(infant / (1 + (1 - lived_by_dying) * infant), 1.0)
    survivors = np.ones_like(dying)
    survivors[..., 1:] = np.cumprod(1 - dying[..., :-1], axis=-1)
    return survivors * ratio(dying, event_rates, otherwise=1.0)


def _risks(lived: Array, open_age: int) -> Array:
    """q(0) = 1 − L(0), q(x) = 1 − L(x)/L(x − 1), and q(w + 1) = 1 − T(w + 1)/T(w)."""
    before = np.concatenate([np.ones_like(lived[..., :1]), lived[..., :open_age]], axis=-1)
    closed = 1 - ratio(lived[..., : open_age + 1], before, otherwise=0.0)
    remaining = lived[..., open_age:].sum(axis=-1, keepdims=True)
    last = ratio(lived[..., open_age : open_age + 1], remaining, otherwise=1.0)
    risks: Array = np.concatenate([closed, last], axis=-1)
    return risks.clip(0.0, 1.0)
