"""The simple forecasts that a projection has to beat.

Each takes counts by year, of which the last is the base year, and gives a row for each of the
`horizons`, which are years ahead.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from scbproj.estimation.graduation import folded
from scbproj.model.axes import Array, interpolated_at, ratio

STEP = 5
"""Hamilton and Perry's method goes five years at a time."""
OPEN_AGE = 90
PARENTS = slice(20, 45)


def constant(counts: Mapping[int, Array], horizons: Sequence[int]) -> Array:
    """The base year's figures."""
    return np.stack([counts[max(counts)]] * len(horizons))


def linear(counts: Mapping[int, Array], horizons: Sequence[int], years: int = 10) -> Array:
    """The mean yearly change over at most the last `years`, continued. Never below 0."""
    base = max(counts)
    first = min(year for year in counts if year >= base - years)
    change = np.nan_to_num((counts[base] - counts[first]) / max(base - first, 1))
    return np.stack([np.maximum(counts[base] + ahead * change, 0.0) for ahead in horizons])


def hamilton_perry(
    populations: Mapping[int, Array], horizons: Sequence[int], open_age: int = OPEN_AGE
) -> Array:
    """Each cohort changes by the ratio of the last five years, and ages 0–4 follow ages 20–44.

    The populations are by single age. The result has the same ages, with all who are `open_age`
    or older at that age, and is linear between the steps. It is NaN unless the population was
    counted five years before the base year.
    """
    base = max(populations)
    oldest = len(populations[base]) - 1
    if base - STEP not in populations:
        return np.full((len(horizons), oldest + 1), np.nan)
    open_age = min(open_age, oldest)
    before, now = (folded(populations[year], open_age) for year in (base - STEP, base))
    cohort_ratios = ratio(now[STEP:], folded(before, open_age - STEP), otherwise=1.0)
    children_per_parent = ratio(now[:STEP], now[PARENTS].sum(), otherwise=0.0)

    steps = [now]
    while STEP * (len(steps) - 1) < max(horizons):
        later = np.zeros(open_age + 1)
        later[STEP:] = folded(steps[-1], open_age - STEP) * cohort_ratios
        later[:STEP] = children_per_parent * later[PARENTS].sum()
        steps.append(later)
    years, by_step = range(0, STEP * len(steps), STEP), np.stack(steps)
    return folded(np.stack([interpolated_at(ahead, years, by_step) for ahead in horizons]), oldest)
