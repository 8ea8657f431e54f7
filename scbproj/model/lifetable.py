"""Life tables from the model's death risks, and such risks from other measures of mortality.

The model's risks belong to ages at the year's end, so they are not a life table's q(x): read as
such, they make life expectancy about half a year too high. They give the stationary population
L(x) directly.
"""

import numpy as np

from scbproj.model.axes import Array, ratio


def stationary_population(death_risk: Array) -> Array:
    """L(0) … L(w), for one birth a year, from risks at ages 0 … w + 1."""
    return np.cumprod(1 - death_risk[..., :-1], axis=-1, dtype=np.float64)


def life_expectancy(death_risk: Array) -> Array:
    """e(0) … e(w), from risks at ages 0 … w + 1.

    NaN where there is no answer: at all ages if people reach an open class that nobody dies in,
    and at the ages that nobody reaches.
    """
    lived = stationary_population(death_risk)
    last, open_risk = lived[..., -1:], death_risk[..., -1:]
    tail = np.where(last == 0, 0.0, ratio(last * (1 - open_risk), open_risk))
    remaining = np.cumsum(lived[..., ::-1], axis=-1)[..., ::-1] + tail
    survivors = np.ones_like(lived)
    survivors[..., 1:] = (lived[..., :-1] + lived[..., 1:]) / 2
    return ratio(remaining, survivors)


def risks_from_year_end_rates(rates: Array) -> Array:
    """Death risks from death rates by age at the year's end, starting at age 0.

    A newborn is at risk for half the year on average.
    """
    exposure = np.ones(rates.shape[-1])
    exposure[0] = 0.5
    return -np.expm1(-rates * exposure)


def year_end_rates_from_risks(risks: Array) -> Array:
    """The inverse of `risks_from_year_end_rates`. A risk of 1 gives an infinite rate."""
    with np.errstate(divide="ignore"):
        rates: Array = -np.log1p(-risks)
    rates[..., 0] *= 2
    return rates
