"""Age groups to single ages, and periods to single years. Leading axes are broadcast."""

from collections.abc import Sequence

import numpy as np

from scbproj.model.axes import Array, IntArray, ratio

ROUNDS = 100
"""Rounds of smoothing; five-year groups have settled long before the last."""


def single_ages(counts: Array, ages: Sequence[int], end: int, shape: Array | None = None) -> Array:
    """Counts at the ages 0 … end − 1, from groups that start at `ages` and stop before `end`.

    Each group keeps its total and its sign, and the ages before the first group get 0. The result
    is a smooth multiple of `shape`, a guess at the profile by age 0 … end − 1, or of a flat line.
    """
    widths = np.diff([*ages, end])
    shape = np.ones(end) if shape is None else np.nan_to_num(shape)
    guess = np.maximum(shape[..., ages[0] :], 1e-9)
    spread = _spread(np.maximum(counts, 0), widths, guess)
    if (counts < 0).any():
        spread -= _spread(np.maximum(-counts, 0), widths, guess)
    return padded(spread, ages[0], 0)


def single_age_rates(
    rates: Array, ages: Sequence[int], end: int, shape: Array | None = None
) -> Array:
    """Like `single_ages`, for rates: each group keeps its mean."""
    return single_ages(rates * np.diff([*ages, end]), ages, end, shape)


def single_years(values: Array, period: int, *, counts: bool) -> Array:
    """Values for each year, from unbroken periods along the first axis.

    Counts keep each period's total, and rates its mean.
    """
    years = len(values) * period
    spread = single_ages if counts else single_age_rates
    return np.moveaxis(spread(np.moveaxis(values, 0, -1), range(0, years, period), years), -1, 0)


def by_year_end_age(counts: Array, infant_share: float = 0.5) -> Array:
    """Counts by age on 31 December, from counts by single age 0, 1, … at the event.

    Half of each age's events happen before the year's birthday, and so belong to the next age.
    The last age is open and keeps its own. `infant_share` of age 0 were born in the same year.
    """
    moved = counts / 2
    moved[..., 0] = counts[..., 0] * (1 - infant_share)
    moved[..., -1] = 0
    return counts - moved + np.roll(moved, 1, axis=-1)


def folded(counts: Array, open_age: int) -> Array:
    """Counts at single ages from 0, as ages 0 … `open_age`: summed above it, 0 where they stop."""
    result = padded(counts[..., : open_age + 1], 0, max(open_age + 1 - counts.shape[-1], 0))
    result[..., -1] += counts[..., open_age + 1 :].sum(axis=-1)
    return result


def padded(values: Array, before: int, after: int) -> Array:
    """A copy with zeros at both ends of the age axis."""
    return np.pad(values, [(0, 0)] * (values.ndim - 1) + [(before, after)])


def _spread(totals: Array, widths: IntArray, shape: Array) -> Array:
    """Tobler's method: smooth the multiple of the shape, restore the totals, and repeat."""
    starts = np.cumsum(widths) - widths
    missing = np.repeat(np.isnan(totals), widths, axis=-1)
    totals = np.nan_to_num(totals)
    multiple = np.ones(np.broadcast_shapes(missing.shape, shape.shape))
    for _ in range(ROUNDS if widths.max() > 1 else 1):
        edged = np.concatenate([multiple[..., :1], multiple, multiple[..., -1:]], axis=-1)
        multiple = (edged[..., :-2] + 2 * multiple + edged[..., 2:]) / 4
        sums = np.add.reduceat(multiple * shape, starts, axis=-1)
        multiple *= np.repeat(ratio(totals, sums, otherwise=0.0), widths, axis=-1)
    single = np.repeat(widths == 1, widths)
    exact = np.where(single, np.repeat(totals, widths, axis=-1), multiple * shape)
    return np.where(missing, np.nan, exact)
