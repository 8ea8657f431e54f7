"""The cohort-parity model of fertility (SCB ch. 5).

A cohort's births of one order at one age, per woman, are its *incidence*. Summed over its
younger ages, incidence gives the share that has had that child, and so who can have the next.
"""

from dataclasses import dataclass

import numpy as np

from scbproj.estimation import single_ages
from scbproj.estimation.counts import Flow
from scbproj.estimation.exposure import Weighting, summed, year_weights
from scbproj.estimation.modules import ParityBirths
from scbproj.estimation.study import Study
from scbproj.model.axes import Array, ratio, runs
from scbproj.problems import InputError, error, note

COMPLETE_AT = 50


@dataclass(frozen=True, eq=False)
class Cohorts:
    """What the women born in each year end up with."""

    born: range
    children: Array
    childless: Array


def at_risk(reached: Array, incidence: Array) -> Array:
    """`(…, order, age)`: the share of women who can have a child of each order.

    `reached` has had each order by the year's start. Those who have the child before it during
    the year count as half. Mothers of the last order stay at risk, since it is open.
    """
    able = np.ones_like(reached)
    able[..., 1:, :] = reached[..., :-1, :] + incidence[..., :-1, :] / 2
    able[..., :-1, :] -= reached[..., :-1, :]
    return np.maximum(able, 0.0)


def carried(reached: Array, incidence: Array) -> Array:
    """Next year's `reached`: every cohort is one year older."""
    following = np.zeros_like(reached)
    following[..., 1:] = (reached + incidence)[..., :-1]
    return following


def observed_reached(incidence: Array) -> Array:
    """`(year + 1, order, age)`. Before the first year, cohorts are given that year's incidence."""
    reached = [incidence[0].cumsum(axis=-1) - incidence[0]]
    for year in incidence:
        reached.append(carried(reached[-1], year))
    return np.stack(reached)


def projected_incidence(reached: Array, transitions: Array) -> Array:
    """`(year, order, age)`, from each year's probabilities of having the next child."""
    incidence = np.zeros_like(transitions)
    for year, probabilities in zip(incidence, transitions, strict=True):
        for order in range(len(year)):
            year[order] = probabilities[order] * at_risk(reached, year)[order]
        reached = carried(reached, year)
    return incidence


def first_births_for(childless: float, probabilities: Array) -> Array:
    """First-birth probabilities of the same shape by age that leave this share childless."""
    staying = 1 - np.minimum(probabilities, 0.99)
    if staying.prod() == 1:
        return probabilities
    scaled: Array = 1 - staying ** (np.log(childless) / np.log(staying.prod()))
    return scaled


def postponed(probabilities: Array, years: Array) -> Array:
    """`(year, age)`: first-birth probabilities, when the curve is later by each of `years`.

    A cohort goes on from where it stood on last year's curve. So first births dip while the curve
    moves, and are made up for later: as many stay childless in the end.
    """
    ages = np.arange(probabilities.shape[-1])
    curves = -np.log1p(-np.minimum(probabilities, 0.99)).cumsum(axis=-1)
    forces = [
        np.interp(ages - now, ages, curve) - np.interp(ages - 1 - before, ages, curve)
        for curve, now, before in zip(curves, years, [0, *years[:-1]], strict=True)
    ]
    later: Array = -np.expm1(-single_ages.within_fertile_ages(np.maximum(forces, 0.0)))
    return later


def completed(incidence: Array, first_year: int) -> Cohorts:
    """The cohorts that are at most 30 in the first year and reach 50 by the last."""
    reached = observed_reached(incidence)[1:, :, COMPLETE_AT + 1][COMPLETE_AT - 30 :]
    born = range(first_year - 30, first_year - 30 + len(reached))
    return Cohorts(born, reached.sum(axis=1), np.maximum(1 - reached[:, 0], 0.0))


def by_parity(study: Study, data: ParityBirths, births: Flow, base_years: int) -> Array:
    """`(year, 1, 1, age 0 … w)`: all women's period rates, as the sum over birth orders."""
    settings = study.settings
    orders = [str(order + 1) for order in range(max(len(data.parts), 2))]
    if set(data.parts) != set(orders):
        raise InputError([error("estimate.birth_orders", data.place, found=list(data.parts))])
    parts = study.parts(data, "births", births.both_origins(), len(births.years))
    years = parts["1"].years
    if years != tuple(range(years[0], study.years[0])):
        wanted = range(years[0], study.years[0])
        raise InputError([error("estimate.unbroken_years", data.place, years=wanted)])
    incidence = np.stack(
        [ratio(parts[order].events, parts[order].at_risk, 0.0)[:, 0, 0] for order in orders], axis=1
    )
    reached = observed_reached(incidence)
    able = at_risk(reached[:-1], incidence)
    if len(years) < COMPLETE_AT - 15:
        study.problems.append(note("estimate.parity_before", year=years[0]))

    def transitions(count: int, weighting: Weighting) -> Array:
        weights = year_weights(len(years[-count:]), weighting)
        pooled = ratio(summed(incidence[-count:], weights), summed(able[-count:], weights), 0.0)
        return np.minimum(pooled, 1.0)

    present = transitions(base_years, settings.weighting)
    childless = settings.long_run_childlessness
    if childless is None:
        usual = transitions(settings.long_run_years, "even")[0]
        childless = float(np.prod(1 - np.minimum(usual, 0.99)))
    long_run = present.copy()
    long_run[0] = first_births_for(childless, present[0])
    progress = study.progress()[:, 0]
    yearly = present + progress * (long_run - present)
    if settings.mean_age_shift:
        yearly[:, 0] = postponed(yearly[:, 0], settings.mean_age_shift * progress.ravel())
    future = projected_incidence(reached[-1], yearly)

    study.cohorts.append(completed(np.concatenate([incidence, future]), years[0]))
    values = {"childless": 100 * childless, "year": study.long_run_year}
    study.explain("fertility", "parity", years=runs(years[-base_years:]), **values)
    if settings.mean_age_shift:
        study.explain("fertility", "first_births_shift", shift=settings.mean_age_shift)
    rates: Array = future.sum(axis=1)[:, None, None]
    return rates
