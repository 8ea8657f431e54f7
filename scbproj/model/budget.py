"""The population on the dates that budgets use, in whole persons."""

import numpy as np

from scbproj.model.axes import Array, IntArray, Mask, aged, with_open_class

NOVEMBER = 10 / 12
"""The part of the year that has passed on 1 November."""
OLDEST_AT_SCHOOL = 20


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


def whole_persons_by_area(by_age: Array, members: Mask) -> Array:
    """Round `(year, region, age)` to whole persons, for areas made of `members`, `(area, region)`.

    An area's ages sum to its rounded total. The school ages also add up across the areas.
    """
    young = _adding_up(by_age, min(OLDEST_AT_SCHOOL, by_age.shape[-1] - 2))
    up_to = np.cumsum(whole_persons(members @ by_age), axis=-1, dtype=float)
    up_to[..., : young.shape[-1]] = np.cumsum(members @ young, axis=-1)
    return np.diff(np.maximum.accumulate(up_to, axis=-1), axis=-1, prepend=0)


def _adding_up(persons: Array, oldest: int) -> Array:
    """`(year, area, age)` up to `oldest`, rounded so that the areas sum to `whole_persons`.

    Each figure is rounded down or up. It is rounded up for the areas that have lost most by the
    rounding at this age and the younger ones, so that an area's spans of ages stay close too.
    """
    totals = whole_persons(persons.sum(axis=1))
    exact = persons[..., : oldest + 1].round(6)
    rounded, lost = np.floor(exact), np.zeros(exact.shape[:2])
    for age in range(oldest + 1):
        fractions = exact[..., age] - rounded[..., age]
        lost += fractions
        order = np.argsort(np.where(fractions > 0, -lost, np.inf), axis=1, kind="stable")
        left = totals[:, age] - rounded[..., age].sum(axis=1)
        goes_up = np.argsort(order, axis=1) < left[:, None]
        rounded[..., age] += goes_up
        lost -= goes_up
    return np.asarray(rounded)


def shown_difference(first: Array | float, second: Array | float) -> Array:
    """The second less the first, as a reader works it out from the whole persons shown."""
    return np.asarray(np.round(second) - np.round(first))


def shown_parts(first: Array, parts: Array) -> Array:
    """Parts of a difference, along the first axis, in whole persons that sum to the one shown.

    A part that is 0 stays 0, and none is more than a person off.
    """
    return np.diff(shown_difference(first, first + parts.cumsum(axis=0)), axis=0, prepend=0)
