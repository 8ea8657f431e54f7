"""The random draws that make one path differ from another, as `variation.py` defines them."""

from __future__ import annotations  # numpy.random is then loaded only when paths are drawn

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from scbproj.features.uncertainty.migration_error import (
    KNOTS,
    OLD_AGE_WEIGHTS,
    PERSISTENCE,
    MigrationError,
)
from scbproj.features.uncertainty.variation import COMPONENTS, SHIFT_YEARS, Process, Variation
from scbproj.model.axes import Array


class Deviations(NamedTuple):
    """The random draws of some paths, as `(year, *leading axes, 1, 1, 1)` with the path first."""

    factors: dict[str, Array]
    """By the field of `Rates` that each multiplies."""
    net_shares: Array | None
    """The net migrants to add, as a share of the population."""
    migration_errors: Array
    """The last axis has the errors that `cohort_factors` takes."""
    housing_errors: Array | None = None
    """With no year axis: the share by which the housing plan's gain is off, in all years."""


def draw_deviations(
    variation: Variation, years: int, paths: int, random: np.random.Generator
) -> Deviations:
    """Draw all the deviations of so many paths.

    Each component has its own random stream, so that a change to one leaves the others' draws as
    they are.
    """
    *streams, migration_stream, housing_stream = random.spawn(len(COMPONENTS) + 2)
    factors, net_shares = {}, None
    for (name, component), stream in zip(COMPONENTS.items(), streams, strict=True):
        process = variation.processes.get(name)
        if process and process.spread and name == "net_migration":
            net_shares = _levels(process, years, (paths, 1, 1, 1), stream)
        elif process and process.spread:
            factors[component.schedule] = draw_factors(process, years, (paths,), stream)
    errors = draw_migration_errors([variation.migration_error], years, paths, migration_stream)
    housing = None
    if variation.housing_spread:
        housing = variation.housing_spread * housing_stream.standard_normal((paths, 1, 1, 1))
    return Deviations(factors, net_shares, errors[:, :, 0], housing)


def draw_factors(
    process: Process, years: int, leading: tuple[int, ...], random: np.random.Generator
) -> Array:
    """Draw lognormal factors with a mean of 1, as `(year, *leading, 1, 1, 1)`."""
    levels = _levels(process, years, (*leading, 1, 1, 1), random)
    decay = process.persistence ** (2 * np.arange(years + 1))
    variance = process.gap**2 * decay[1:] + process.spread**2 * decay[:-1].cumsum()
    if process.shift:
        shifts = process.shift * np.minimum(np.arange(1, years + 1) / SHIFT_YEARS, 1)
        levels += np.multiply.outer(shifts, random.standard_normal(levels.shape[1:]))
        variance += shifts**2
    return np.asarray(np.exp(levels.T - variance / 2).T)


def draw_migration_errors(
    areas: Sequence[MigrationError], years: int, paths: int, random: np.random.Generator
) -> Array:
    """Draw each area's lasting error in migration, independently, as `(year, path, area, 1, 1,
    knot)`.
    """
    level, profile, any_age, old_age = np.transpose(areas).reshape(-1, len(areas), 1, 1, 1)
    of_variance_1 = Process((1 - PERSISTENCE**2) ** 0.5, PERSISTENCE, gap=1.0)
    normal = _levels(of_variance_1, years, (paths, len(areas), 1, 1, 1 + 2 * len(KNOTS)), random)
    common, first_curve, second_curve = np.split(normal, [1, 1 + len(KNOTS)], axis=-1)
    by_mobility = level * common + profile * first_curve
    others = np.hypot(any_age, old_age * OLD_AGE_WEIGHTS) * second_curve
    return np.concatenate([by_mobility, others], axis=-1)


def _levels(
    process: Process, years: int, shape: tuple[int, ...], random: np.random.Generator
) -> Array:
    """Draw the first-order autoregressive process `x`, as `(projected year, *shape)`."""
    levels = random.standard_normal((years + 1, *shape))
    levels[0] *= process.gap
    levels[1:] *= process.spread
    for before, after in pairwise(levels):
        after += process.persistence * before
    return levels[1:]
