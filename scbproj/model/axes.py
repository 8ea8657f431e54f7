"""The axes that every array ends in: `(origin, sex, age)`.

Age is age on 31 December. With the open age `w`, a population has the ages 0 … w. Risks, rates
and migrants have one index more: `w` is for those who turn w, and `w + 1` for those who were
already in the open class.
"""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
IntArray = NDArray[np.int64]
Mask = NDArray[np.bool_]

NATIVE, FOREIGN = 0, 1
MEN, WOMEN = 0, 1
SEXES = ("men", "women")
PERSONS = (-3, -2, -1)
"""The axes to sum over for a total."""

OPEN_AGES = range(60, 126)
USUAL_FERTILE_AGES = range(15, 50)
FERTILE_AGES = range(10, 60)


def origin_names(count: int) -> tuple[str, ...]:
    """The labels of an origin axis of length 1 or 2."""
    return ("all",) if count == 1 else ("native", "foreign")


def aged(population: Array) -> Array:
    """Last year's population, one year older: ages 0 … w + 1, with nobody at 0."""
    return np.concatenate([np.zeros_like(population[..., :1], float), population], axis=-1)


def with_open_class(counts: Array) -> Array:
    """Counts at ages 0 … w + 1, with the last two summed into the open class."""
    result = counts[..., :-1].copy()
    result[..., -1] += counts[..., -1]
    return result


def mean_women(before: Array, after: Array) -> Array:
    """The denominator of fertility (3.4), with a sex axis of length 1."""
    return (with_open_class(aged(before)) + after)[..., WOMEN:, :] / 2


def open_risks(risks: Array) -> Array:
    """Risks at ages 0 … w as the engine takes them: the last one also serves w + 1."""
    return np.concatenate([risks, risks[..., -1:]], axis=-1)


def open_counts(counts: Array) -> Array:
    """Counts at ages 0 … w as the engine takes them, with nobody at w + 1."""
    return np.concatenate([counts, np.zeros_like(counts[..., -1:])], axis=-1)


def emigration_with_factor(emigration: Array, factor: Array) -> Array:
    """Emigration risks by year, with the foreign-born's multiplied by k (5.2). A missing k is 1."""
    by_origin = np.ones((len(factor), 2, 1, 1))
    by_origin[:, FOREIGN, 0, 0] = np.where(np.isnan(factor), 1.0, factor)
    return emigration * by_origin


def ratio(above: Array, below: Array, otherwise: float = np.nan) -> Array:
    """`above / below`, and `otherwise` where there is nothing to divide by."""
    result = np.full(np.broadcast_shapes(np.shape(above), np.shape(below)), otherwise)
    np.divide(above, below, out=result, where=below != 0)
    return result


def interpolated_at(year: int, years: Sequence[int], values: Array) -> Array:
    """One year's values: linear between the `years` on the first axis, and constant outside."""
    position = float(np.interp(year, years, range(len(years))))
    before, part = int(position), position % 1
    result: Array = values[before]
    return result + part * (values[before + 1] - result) if part else result


def runs(numbers: Iterable[int]) -> list[range]:
    """Years, ages or rows, gathered into unbroken ranges."""
    result: list[range] = []
    for number in sorted({int(number) for number in numbers}):
        if result and result[-1].stop == number:
            result[-1] = range(result[-1].start, number + 1)
        else:
            result.append(range(number, number + 1))
    return result
