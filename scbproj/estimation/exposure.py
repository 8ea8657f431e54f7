"""Those at risk, as the engine counts them, and risks and rates pooled over years.

Ages are 0 … w, with the open class as one. Leading axes are broadcast.
"""

from typing import Literal

import numpy as np

from scbproj.model.axes import Array, aged, with_open_class

Weighting = Literal["even", "linear", "exponential"]

YEARLY_DISCOUNT = 0.7
"""Under exponential weighting, each year's weight as a share of the next one's."""


def newborns(births: Array, boys_share: float) -> Array:
    """Children as `(…, 1, sex)`, from births as `(…, origin, sex, age)`.

    `boys_share` is used only if the births' sex axis has length 1.
    """
    by_sex: Array = births.sum(axis=(-3, -1))[..., None, :]
    return by_sex if by_sex.shape[-1] == 2 else by_sex * np.array([boys_share, 1 - boys_share])


def cohorts_at_risk(before: Array, born: Array) -> Array:
    """The denominator of every risk: last year's population one year older, and the newborns."""
    cohorts = with_open_class(aged(before))
    cohorts[..., 0] = born
    return cohorts


def year_weights(count: int, weighting: Weighting = "even") -> Array:
    """Weights for years in rising order. The last year has the weight 1."""
    back = np.arange(count, dtype=np.float64)[::-1]
    if weighting == "linear":
        return (count - back) / count
    return YEARLY_DISCOUNT**back if weighting == "exponential" else np.ones(count)


def summed(values: Array, weights: Array) -> Array:
    """The weighted sum over the first axis, which is the years."""
    return np.tensordot(weights, values, axes=1)
