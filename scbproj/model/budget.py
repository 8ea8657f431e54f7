"""The population on the dates that budgets use, in whole persons."""

import numpy as np

from scbproj.model.axes import Array, IntArray, aged, with_open_class

NOVEMBER = 10 / 12
"""The part of the year that has passed on 1 November."""


def on_first_of_november(population: Array) -> Array:
    """`(year, age)` on 31 December, as 1 November of each year but the first.

    Each birth cohort changes evenly over the year, and keeps the age that it has at the year's end.
    """
    before, after = with_open_class(aged(population[:-1])), population[1:]
    return before + NOVEMBER * (after - before)


def yearly_mean(population: Array) -> Array:
    """`(year, age)` on 31 December, as the mean of each age at the year's start and end."""
    return (population[:-1] + population[1:]) / 2


def whole_persons(by_age: Array) -> IntArray:
    """Counts by age, rounded so that every span of ages is less than one person off.

    It is the running total that is rounded. Any groups that are summed from the result agree with
    each other, however they overlap, and all ages together give the rounded total.
    """
    up_to = np.floor(np.cumsum(by_age, axis=-1) + 0.5).astype(np.int64)
    return np.diff(up_to, axis=-1, prepend=0)


def shown_difference(first: Array | float, second: Array | float) -> Array:
    """The second less the first, as a reader works it out from the whole persons shown."""
    return np.asarray(np.round(second) - np.round(first))


def shown_parts(first: Array, parts: Array) -> Array:
    """Parts of a difference, along the first axis, in whole persons that sum to the one shown.

    A part that is 0 stays 0, and none is more than a person off.
    """
    return np.diff(shown_difference(first, first + parts.cumsum(axis=0)), axis=0, prepend=0)
