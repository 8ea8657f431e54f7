"""The lasting error in migration: assumed moves that are too many or too few, year after year.

It is a share of each cohort that is gained or lost every year, so it is the same whether the
assumptions give moves in and out, or only their net. Its four parts are independent.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from scbproj.estimation import standards
from scbproj.model.axes import Array


class Calibration(NamedTuple):
    """The error's standard deviations, as shares of a cohort in a year."""

    level: float
    profile: float
    any_age: float
    """These three are for an area of `USUAL_SIZE`."""
    size_power: float
    """They are multiplied by the area's size, over the usual one, to this power."""
    any_age_per_net_flow: float
    old_age_per_net_flow: float
    """These two are multiplied by the area's `net_flows`, at any size."""


FITTED = Calibration(0.001, 0.0075, 0.006, -0.2, 0.15, 0.45)
"""From `python -m benchmarks accuracy interval-fit`. The parts for any age and for the old are
set above the fit, so that ages 16–18 and the old lie inside their intervals often enough."""
USUAL_SIZE = 10_000
SIZES = (500, 10_000_000)
MOST_NET_FLOWS = 0.07
"""Beyond this and the sizes above there are hardly any past errors, so the nearest is used."""
PERSISTENCE = 0.95
"""Chosen: the fit hardly changes with it."""
KNOTS = np.arange(0, 101, 10)
"""The ages at which a curve of errors is drawn. It is a straight line between them."""
OLD_AGE_WEIGHTS = np.clip((KNOTS - 60) / 20, 0, 1.5)
"""Chosen: 0 up to age 60, and 1 at 80."""


class MigrationError(NamedTuple):
    """The standard deviation of each part in one area."""

    level: float
    """One error for all ages, in proportion to how often each moves."""
    profile: float
    """A curve over age, in the same proportion."""
    any_age: float = 0.0
    """A curve that is as large at the ages that seldom move."""
    old_age: float = 0.0
    """A curve that rises with age. It also stands for a wrong level of local mortality."""


NO_ERROR = MigrationError(0.0, 0.0)


def migration_error(
    persons: float, flows: float, unstated: float, fitted: Calibration = FITTED
) -> MigrationError:
    """The error's standard deviations in an area of this size and these `net_flows`.

    `unstated` is the share of its migration whose spread the analyst has not stated.
    """
    by_size = unstated * float(np.clip(persons, *SIZES) / USUAL_SIZE) ** fitted.size_power
    by_flows = unstated * min(flows, MOST_NET_FLOWS)
    any_age = float(np.hypot(fitted.any_age * by_size, fitted.any_age_per_net_flow * by_flows))
    return MigrationError(
        fitted.level * by_size,
        fitted.profile * by_size,
        any_age,
        fitted.old_age_per_net_flow * by_flows,
    )


def net_flows(net_migrants: Array, persons: float) -> float:
    """A year's net gains and net losses in ten-year age groups, added up, per inhabitant.

    It is near 1% in a municipality, and several times that in a district which people pass through.
    """
    by_group = np.add.reduceat(net_migrants, range(0, len(net_migrants), 10))
    return float(np.abs(by_group).sum() / persons) if persons else MOST_NET_FLOWS


def cohort_factors(at_knots: Array, ages: int) -> Array:
    """One year's factor on the cohort of each age.

    `at_knots` has the errors that follow mobility at the `KNOTS`, and then those that do not.
    """
    return np.asarray(np.exp(np.tensordot(at_knots, _knot_weights(ages), axes=1)))


@cache
def mobility(ages: int) -> Array:
    """How often each age moves, in a model schedule with a mean of 1 in a stationary population."""
    curve, persons = standards.migration(ages), standards.survivors(ages).sum(axis=0)
    return np.asarray(curve / np.average(curve, weights=persons))


@cache
def _knot_weights(ages: int) -> Array:
    """`(knot, age)`: what an error at each knot adds at each age."""
    lines = np.array([np.interp(range(ages), KNOTS, heights) for heights in np.eye(len(KNOTS))])
    return np.concatenate([lines * mobility(ages), lines])
