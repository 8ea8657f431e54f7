"""The lasting error in migration: assumed moves that are too many or too few, year after year.

It is a share of each cohort that is gained or lost every year, so it is the same whether the
assumptions give moves in and out, or only their net. One part is common to all ages. Another is a
smooth curve over age, which changes the age profile. Both are largest at the ages that move most.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from scbproj.estimation import standards
from scbproj.model.axes import Array

LEVEL, PROFILE = 0.001, 0.009
"""Yearly standard deviations, in an area of `USUAL_SIZE` and at an age of mean mobility.

These and the figures below were fitted to past errors: see docs/uncertainty.md.
"""
USUAL_SIZE = 10_000
SIZE_POWER = -0.2
"""An area of a tenth the size has errors 1.6 times as large."""
SIZES = (500, 10_000_000)
"""Sizes outside these count as the nearest, since the past errors say little about them."""
PERSISTENCE = 0.95
KNOTS = np.arange(0, 101, 10)
"""The ages at which the curve is drawn. It is a straight line between them."""


class MigrationError(NamedTuple):
    """The standard deviations of the two parts."""

    level: float
    profile: float


NO_ERROR = MigrationError(0.0, 0.0)


def migration_error(persons: float, unstated: float) -> MigrationError:
    """That of an area of this size. `unstated` is the share of its migration that it applies to."""
    scale = unstated * float(np.clip(persons, *SIZES) / USUAL_SIZE) ** SIZE_POWER
    return MigrationError(LEVEL * scale, PROFILE * scale)


def cohort_factors(at_knots: Array, ages: int) -> Array:
    """One year's factor on the cohort of each age, from its errors at the `KNOTS`."""
    return np.asarray(np.exp(np.tensordot(at_knots, _knot_weights(ages), axes=1)))


@cache
def mobility(ages: int) -> Array:
    """How often each age moves, in a model schedule with a mean of 1 in a stationary population."""
    curve, persons = standards.migration(ages), standards.survivors(ages).sum(axis=0)
    return np.asarray(curve / np.average(curve, weights=persons))


@cache
def _knot_weights(ages: int) -> Array:
    """`(knot, age)`: what an error at each knot adds at each age."""
    lines = [np.interp(range(ages), KNOTS, heights) for heights in np.eye(len(KNOTS))]
    return np.array(lines) * mobility(ages)
