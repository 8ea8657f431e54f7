"""Assumptions restated in coarser classes, so that two projections can be compared."""

from typing import Any

import numpy as np

from scbproj.estimation.graduation import folded
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import WOMEN, Array, open_counts
from scbproj.model.engine import Year, project_years

_NOBODY = 1e-12
"""The weight of an empty cohort, so that a class of such cohorts still gets a rate."""


def coarsened(assumptions: Assumptions, open_age: int, origins: int) -> Assumptions:
    """The same projection, with the oldest ages as one class and perhaps the origins as one.

    Each year's rates are means weighted by that year's own cohorts, so no total changes.
    """
    if (open_age, origins) == (assumptions.open_age, assumptions.origins):
        return assumptions
    yearly = [_schedules(year, open_age, origins) for year in project_years(assumptions)]
    schedules: dict[str, Any] = {n: np.stack([year[n] for year in yearly]) for n in yearly[0]}
    return Assumptions(
        first_year=assumptions.first_year,
        last_year=assumptions.last_year,
        start=summed(assumptions.start, open_age, origins),
        fertile_ages=assumptions.fertile_ages,
        boys_share=assumptions.boys_share,
        foreign_child_share=assumptions.foreign_child_share if origins == 2 else 0.0,
        **schedules,
    )


def summed(counts: Array, last_age: int, origins: int) -> Array:
    """Counts by `(origin, sex, age)`, with all from `last_age` as one, and so many origins."""
    return folded(counts if origins == 2 else counts.sum(axis=0, keepdims=True), last_age)


def _schedules(year: Year, open_age: int, origins: int) -> dict[str, Array]:
    rates, cohorts = year.rates, year.cohorts

    def total(counts: Array) -> Array:
        return summed(counts, open_age + 1, origins)

    def mean(values: Array, weights: Array) -> Array:
        return total(values * (weights + _NOBODY)) / total(weights + _NOBODY)

    women = (cohorts + open_counts(year.population))[:, WOMEN:] / 2
    exposed = cohorts if rates.net_migrants is None else cohorts + rates.net_migrants / 2
    schedules = {
        "fertility": mean(rates.fertility, women),
        "death_risk": mean(rates.death_risk, np.maximum(exposed, 0.0)),
    }
    risks = ["emigration_risk", "move_out_risk"] + (["naturalisation_risk"] if origins == 2 else [])
    for name in risks:
        if (values := getattr(rates, name)) is not None:
            schedules[name] = mean(values, cohorts)
    for name in ("immigrants", "movers_in", "net_migrants"):
        if (values := getattr(rates, name)) is not None:
            schedules[name] = total(values)
    return schedules
