"""Rates from thin data: smoothed over age, or borrowed from a larger area.

Events and those at risk are sums over the base years, with age last. Leading axes are broadcast.
"""

from typing import Any

import numpy as np

from scbproj.model.axes import Array, ratio

_FEW_ROWS = 16


def level(events: Array, at_risk: Array, standard: Array) -> Array:
    """Indirect standardisation: events over those expected at the standard's rates.

    The age axis is kept, with length 1.
    """
    expected = (at_risk * standard).sum(axis=-1, keepdims=True)
    return ratio(events.sum(axis=-1, keepdims=True), expected, otherwise=1.0)


def credibility(expected: Array, credible_events: float) -> Array:
    """The weight of an area's own level: a half at `credible_events`, and soon 1 above that."""
    return expected**2 / (expected**2 + credible_events**2)


def shrunk_level(own_level: Array, expected: Array, credible_events: float) -> Array:
    """A standardised ratio, shrunk towards 1 by its `credibility`."""
    return 1 + (own_level - 1) * credibility(expected, credible_events)


def shrunk(events: Array, at_risk: Array, standard: Array, credible_events: float) -> Array:
    """The events, shrunk by their `credibility` towards those expected at the standard's rates."""
    expected = at_risk * standard
    weight = credibility(expected.sum(axis=-1, keepdims=True), credible_events)
    return expected + weight * (events - expected)


def borrowed(events: Array, at_risk: Array, standard: Array) -> Array:
    """The standard's age profile at the area's own level."""
    return standard * level(events, at_risk, standard)


def smoothed(events: Array, at_risk: Array, standard: Array, stiffness: float) -> Array:
    """Rates that follow the data where events are many, and `borrowed` where they are few.

    This is Whittaker's graduation of the logarithm of the ratio to the standard, by penalised
    Poisson likelihood. It gives as many events in all as `borrowed` does, and is never negative.
    `stiffness` is the penalty on differences between neighbouring ages.
    """
    start = borrowed(events, at_risk, standard)
    expected = at_risk * start
    events = np.where(expected > 0, events, 0.0)
    total = expected.sum(axis=-1, keepdims=True)
    events = events * ratio(total, events.sum(axis=-1, keepdims=True), otherwise=0.0)
    events = np.where(events.any(axis=-1, keepdims=True), events, expected)
    log_ratio = np.zeros(expected.shape)
    for _ in range(100):
        step = _newton_step(log_ratio, events, expected * np.exp(log_ratio), stiffness)
        log_ratio += np.clip(step, -1, 1)
        if np.abs(step).max() < 1e-9:
            break
    return start * np.exp(log_ratio)


def _newton_step(log_ratio: Array, events: Array, fitted: Array, stiffness: float) -> Array:
    pull = stiffness * np.diff(log_ratio, axis=-1)
    gradient = events - fitted
    gradient[..., :-1] += pull
    gradient[..., 1:] -= pull
    diagonal = fitted + 2 * stiffness + 1e-9
    diagonal[..., 0] -= stiffness
    diagonal[..., -1] -= stiffness
    return _solve_tridiagonal(diagonal, -stiffness, gradient)


def _solve_tridiagonal(diagonal: Array, off_diagonal: float, right: Array) -> Array:
    """Along the last axis. A few rows are quickest one by one, and many all at once."""
    diagonals, rights = (values.reshape(-1, right.shape[-1]) for values in (diagonal, right))
    if len(rights) <= _FEW_ROWS:
        rows = zip(diagonals.tolist(), rights.tolist(), strict=True)
        return np.reshape([_thomas(d, off_diagonal, r) for d, r in rows], right.shape)
    by_age = _thomas(list(diagonals.T), off_diagonal, list(rights.T))
    return np.transpose(by_age).reshape(right.shape)


def _thomas(pivots: list[Any], off_diagonal: float, solution: list[Any]) -> list[Any]:
    """Thomas's algorithm, on a number or an array for each age. The lists are overwritten."""
    for age in range(1, len(pivots)):
        factor = off_diagonal / pivots[age - 1]
        pivots[age] = pivots[age] - factor * off_diagonal
        solution[age] = solution[age] - factor * solution[age - 1]
    older = 0.0
    for age in reversed(range(len(pivots))):
        older = solution[age] = (solution[age] - off_diagonal * older) / pivots[age]
    return solution


def moving_average(values: Array, reach: int) -> Array:
    """A triangular mean over `reach` ages on either side, for values that may be negative.

    The total is kept, since what falls off an end is reflected back.
    """
    weights = reach + 1.0 - np.abs(np.arange(-reach, reach + 1))
    edged = np.pad(values, [(0, 0)] * (values.ndim - 1) + [(reach, reach)], mode="symmetric")
    windows = np.lib.stride_tricks.sliding_window_view(edged, len(weights), axis=-1)
    mean: Array = windows @ (weights / weights.sum())
    return mean


def damped_years(ahead: Array, damping: float) -> Array:
    """The years' worth of change that a damped trend gives: φ + φ² + … up to `ahead` terms."""
    return damping * (1 - damping**ahead) / (1 - damping)
