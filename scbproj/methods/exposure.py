"""Those at risk, as the engine counts them, and risks and rates pooled over years.

Ages are 0 … w, with the open class as one. Leading axes are broadcast.
"""

from typing import Literal

import numpy as np

from scbproj.model.axes import NATIVE, WOMEN, Array, aged, closed, ratio

Weighting = Literal["even", "linear", "exponential"]

YEARLY_DISCOUNT = 0.7
"""Under exponential weighting, each year's weight as a share of the next one's."""


def newborns(births: Array, boys_share: float) -> Array:
    """Children as `(…, origin, sex)`, all native, from births as `(…, origin, sex, age)`.

    `boys_share` is used only if the births' sex axis has length 1.
    """
    by_sex = births.sum(axis=(-3, -1))
    if by_sex.shape[-1] == 1:
        by_sex = by_sex * np.array([boys_share, 1 - boys_share])
    children = np.zeros((*births.shape[:-2], 2))
    children[..., NATIVE, :] = by_sex
    return children


def cohorts_at_risk(before: Array, born: Array) -> Array:
    """The denominator of every risk: last year's population one year older, and the newborns."""
    cohorts = closed(aged(before))
    cohorts[..., 0] = born
    return cohorts


def mean_women(before: Array, after: Array) -> Array:
    """The denominator of fertility (3.4), with a sex axis of length 1."""
    return (closed(aged(before)) + after)[..., WOMEN:, :] / 2


def year_weights(count: int, weighting: Weighting = "even") -> Array:
    """Weights for years in rising order. The last year has the weight 1."""
    back = np.arange(count, dtype=np.float64)[::-1]
    if weighting == "linear":
        return (count - back) / count
    return YEARLY_DISCOUNT**back if weighting == "exponential" else np.ones(count)


def summed(values: Array, weights: Array) -> Array:
    """The weighted sum over the first axis, which is the years."""
    return np.tensordot(weights, values, axes=1)


def pooled(events: Array, at_risk: Array, weights: Array | None = None) -> Array:
    """Events over those at risk, each summed over the years first. NaN where nobody was at risk."""
    weights = np.ones(len(events)) if weights is None else weights
    return ratio(summed(events, weights), summed(at_risk, weights))


def open_risks(risks: Array) -> Array:
    """Risks at ages 0 … w as the engine takes them: the last one also serves w + 1."""
    return np.concatenate([risks, risks[..., -1:]], axis=-1)


def open_counts(counts: Array) -> Array:
    """Counts at ages 0 … w as the engine takes them, with nobody at w + 1."""
    return np.concatenate([counts, np.zeros_like(counts[..., -1:])], axis=-1)
