"""Rows as multipliers, worked out one year at a time while the engine runs."""

from collections.abc import Mapping, Sequence
from math import nextafter
from typing import Any

import numpy as np

from scbproj.features.scenarios.root_finding import multiplier_for
from scbproj.features.scenarios.row_checks import Change, earlier_mean
from scbproj.features.scenarios.scenario_rows import NOT_PERSONS
from scbproj.features.scenarios.target_levels import POPULATIONS, level, persons
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import WOMEN, Array, ratio
from scbproj.model.rates import Rates
from scbproj.problems import InputError, Problem, error, warning

Multipliers = dict[str, Array]
"""One year's multipliers, by the field of `Rates` that each applies to."""

LIKELY_MULTIPLIER = (0.1, 10.0)
_COUNTS = ("immigrants", "movers_in", "net_migrants")
_REGION = -4
_ROUNDS = 100
_USUAL_MOTHER = 30


class Steering:
    """One scenario's changes. It keeps each year's multipliers, to be used again."""

    def __init__(self, changes: Sequence[Change], assumptions: Assumptions) -> None:
        self.changes = changes
        self.assumptions = assumptions
        self.by_year: dict[int, Multipliers] = {}
        self.plausibility_warnings: dict[Change, Problem] = {}
        self._last_year: tuple[Array, Rates, Multipliers] | None = None
        self._levels_before: dict[Change, float] = {}

    def __call__(self, year: int, population: Array, rates: Rates) -> Rates:
        return applied(rates, self.multipliers(year, population, rates))

    def multipliers(self, year: int, population: Array, rates: Rates) -> Multipliers:
        """What the year's rates are multiplied by. Years are asked for in order."""
        active = [change for change in self.changes if year in change.years]
        values = {
            change: 1 + (change.row.factor - 1) * self._reached(change, year)
            for change in active
            if change.row.factor is not None
        }
        goals = {c: self._goal(c, year, population, rates) for c in active if c not in values}
        if goals:
            values = _solve(goals, values, year, population, rates)
            for change, goal in goals.items():
                self._warn_if_extreme(change, goal, values[change], year)
        self.by_year[year] = _combined(values, rates)
        self._last_year = population, rates, self.by_year[year]
        return self.by_year[year]

    def _reached(self, change: Change, year: int) -> float:
        """How far a row has come: 0 in the year before it starts, and 1 from its full year.

        A factor that began before the projection carries on where it stands, while a target sets
        out from the base year's level.
        """
        row = change.row
        first = (row.first_year if row.kind == "factor" else None) or change.years[0]
        full = max(row.full_year or first, first)
        return min((year - first + 1) / (full - first + 1), 1.0)

    def _goal(self, change: Change, year: int, population: Array, rates: Rates) -> float:
        """The level that a target calls for in this year."""
        row = change.row
        if row.path and year >= row.path[0][0]:  # straight lines, and the last level holds
            years, levels = zip(*row.path, strict=True)
            return float(np.interp(year, years, levels))
        full = row.target
        if full is None:
            past = self._as_earlier(change, rates, row.mean_years or 1)
            full = level(row.component, change.who, population, past)
        reached = self._reached(change, year)
        if reached == 1:
            return full
        if year == change.years[0]:
            self._levels_before[change] = self._level_before(change, population, rates)
        return self._levels_before[change] * (1 - reached) + full * reached

    def _level_before(self, change: Change, population: Array, rates: Rates) -> float:
        """Last year's level. The first projected year stands in for a base year that is missing."""
        component = change.row.component
        if component in POPULATIONS:
            return persons(change.who, population)
        if self._last_year:
            population, rates, multipliers = self._last_year
            rates = applied(rates, multipliers)
        elif not change.row.regional:
            rates = self._as_earlier(change, rates, 1)
        return level(component, change.who, population, rates)

    def _as_earlier(self, change: Change, rates: Rates, years: int) -> Rates:
        earlier: dict[str, Any] = earlier_mean(change.row, self.assumptions, years)
        return rates._replace(**earlier).capped()

    def _warn_if_extreme(self, change: Change, goal: float, multiplier: float, year: int) -> None:
        low, high = LIKELY_MULTIPLIER
        if change.shifts_net:
            low = -high
        elif goal == 0:  # the flow is meant to end
            low = 0
        if not (low <= multiplier <= high or change in self.plausibility_warnings):
            values = {"year": year, "multiplier": multiplier, "lever": change.lever_name}
            place = change.row.value_place(year)
            code = "scenarios.far_above" if multiplier > high else "scenarios.far_below"
            if change.row.component == "mean_age":
                code = "scenarios.far_mean_age"
            elif change.shifts_net:
                code = "scenarios.far_net"
            self.plausibility_warnings[change] = warning(code, place, **values)


def applied(rates: Rates, multipliers: Mapping[str, Array]) -> Rates:
    """`Rates.scaled`, which also steers the destinations of those who move between regions.

    Counts keep their sum over regions that must sum to the parent area.
    """
    scales = dict(multipliers)
    weights, destinations = scales.pop("destinations", None), rates.destinations
    if weights is not None and destinations:
        rates = rates._replace(
            destinations=lambda out, ages: _shifted(destinations(out, ages), weights[..., ages])
        )
    for name in _COUNTS if rates.adjustments else ():
        if name in scales and scales[name].ndim > 3:
            counts = getattr(rates, name)
            scales[name] = ratio(_shifted(counts, scales[name]), counts, otherwise=1.0)
    return rates.scaled(scales)


def _shifted(counts: Array, weights: Array) -> Array:
    """Counts by region times their weights, while the other regions give way to keep the sum."""
    wanted = np.where(weights == 1, 0.0, counts * weights)
    others = np.where(weights == 1, counts, 0.0)
    total = _all_regions(counts)
    room = ratio(total - _all_regions(wanted), _all_regions(others), otherwise=0.0)
    shifted = wanted + others * room.clip(min=0)
    kept = shifted * ratio(total, _all_regions(shifted))
    return np.where(np.isnan(kept), counts, kept)


def _all_regions(counts: Array) -> Array:
    return np.asarray(counts.sum(axis=_REGION, keepdims=True))


def _combined(values: Mapping[Change, float], rates: Rates) -> Multipliers:
    multipliers: Multipliers = {}
    timings = {c: value for c, value in values.items() if c.row.component == "mean_age"}
    for change, value in values.items():
        if change in timings:
            continue
        if change.row.regions and value == 1:
            value = nextafter(1, 2)  # `_shifted` must not take a named region for one of the others
        who = change.who[..., WOMEN:, :] if change.lever == "fertility" else change.who
        by_age = _plus_minus(rates, value) if change.shifts_net else value
        multipliers[change.lever] = multipliers.get(change.lever, 1.0) * np.where(who, by_age, 1.0)
    for change, value in timings.items():
        so_far = multipliers.get("fertility", np.ones(()))
        tilt = _tilt(rates.fertility * so_far, value)
        multipliers["fertility"] = so_far * np.where(change.who[..., WOMEN:, :], tilt, 1.0)
    return multipliers


def _plus_minus(rates: Rates, value: float) -> Array:
    """Multipliers that raise net gains and lessen net losses by the same share, `value` − 1.

    One multiplier for all ages would enlarge the losses too, and could not change the net's sign.
    """
    assert rates.net_migrants is not None
    return np.asarray(1 + (value - 1) * np.sign(rates.net_migrants))


def _tilt(fertility: Array, per_decade: float) -> Array:
    """Multipliers that grow by this factor in ten years of age, and keep total fertility.

    A bell-shaped curve of rates is thereby moved along the ages, and keeps its shape.
    """
    tilt = per_decade ** ((np.arange(fertility.shape[-1]) - _USUAL_MOTHER) / 10)
    before, after = (rates.sum(axis=-1, keepdims=True) for rates in (fertility, fertility * tilt))
    return np.asarray(tilt * ratio(before, after, otherwise=1.0))


def _solve(
    goals: Mapping[Change, float],
    factors: Mapping[Change, float],
    year: int,
    population: Array,
    rates: Rates,
) -> dict[Change, float]:
    """Find each change's multiplier. Targets interact, so each is solved in turn until all hold."""
    values = {**factors, **dict.fromkeys(goals, 1.0)}

    def miss(change: Change, multiplier: float) -> float:
        steered = applied(rates, _combined(values | {change: multiplier}, rates))
        return level(change.row.component, change.who, population, steered) - goals[change]

    def best(change: Change) -> float:
        if change.shifts_net and miss(change, 1.0) > 0:  # mirrored, to search below 0 too
            return 2 - multiplier_for(
                lambda mirrored: -miss(change, 2 - mirrored),
                _tolerance(goals[change]),
                to_zero=True,
            )
        rises = -1 if change.lever == "death_risk" else 1
        if change.lever == "net_migrants" and miss(change, 1.0) < miss(change, 0.0):
            rises = -1
        return multiplier_for(
            lambda multiplier: rises * miss(change, multiplier),
            _tolerance(goals[change]),
            to_zero=change.lever != "death_risk" and change.row.component != "mean_age",
        )

    def met(change: Change) -> bool:
        return abs(miss(change, values[change])) <= _tolerance(goals[change])

    for _ in range(_ROUNDS):
        before = dict(values)
        for change in goals:
            if not met(change):
                values[change] = best(change)
        if values == before:
            break
    if missed := [change for change in goals if not met(change)]:
        raise InputError(
            _unreachable(c, year, goals[c], goals[c] + miss(c, values[c]), goals[c] + miss(c, 1.0))
            for c in missed
        )
    return values


def _tolerance(goal: float) -> float:
    return 1e-8 + 1e-14 * abs(goal)


def _unreachable(
    change: Change, year: int, goal: float, nearest: float, unsteered: float
) -> Problem:
    why = "too_low" if nearest > goal else "too_high"
    if np.isnan(nearest) or abs(nearest - unsteered) <= _tolerance(goal):
        why = "no_level" if np.isnan(nearest) and change.lever == "death_risk" else "unmoved"
    elif change.lever == "net_migrants" and not change.shifts_net:
        why = "needs_plus_minus"
    fine = change.row.component in NOT_PERSONS or abs(nearest - goal) < 1
    digits = 3 if fine else 0
    return error(
        f"scenarios.{why}",
        change.row.value_place(year),
        year=year,
        goal=round(goal, digits),
        nearest=round(float(np.nan_to_num(nearest)), digits),
        lever=change.lever_name,
    )
