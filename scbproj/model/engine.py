"""The projection: one step from 31 December to the next, and the loop over the years.

Equation numbers are those of SCB's description of the model (2005), chapter 3. Arrays end in
`(origin, sex, age)`, with age on 31 December. Region, where there is one, stands just before them.
Whatever stands before that, such as scenario or simulated path, is broadcast.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from scbproj.model import additions
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import WOMEN, Array, aged, with_open_class
from scbproj.model.outcome import Outcome
from scbproj.model.rates import Exits, Rates, yearly_rates

ALL_AGES, AGE_0 = slice(None), slice(0, 1)


class Year(NamedTuple):
    """What one year gives. Events are by age 0 … w + 1, and the population by age 0 … w."""

    population: Array
    cohorts: Array
    """Those at risk: last year's population, one year older, and the newborns at age 0."""
    births: Array
    """By the mother's origin and age, with a sex axis of length 1."""
    newborns: Array
    """The same births by the child's origin and sex, with an age axis of length 1."""
    exits: Exits
    internal_in: Array | None
    """Those who come from the other regions."""
    rates: Rates


def step(population: Array, rates: Rates) -> Year:
    """Carry a population from the end of year t − 1 to the end of year t."""
    cohorts = aged(population)  # P[t−1, x−1], with nobody at age 0 yet
    end, exits, internal_in = advance_cohorts(cohorts, rates, ALL_AGES)  # (3.1–3.3)

    mean_women = (cohorts[..., WOMEN:, :] + end[..., WOMEN:, :]) / 2
    births = rates.fertility * mean_women  # (3.4)
    births = additions.adjusted_births(births, rates)

    # All children are native-born, and are split by the share of boys: F·k in the paper.
    by_mothers_origin = births.sum(axis=(-2, -1))
    newborns = np.tensordot(by_mothers_origin, rates.child_shares, axes=1)[..., np.newaxis]

    # With F·k as the cohort, (3.5), (3.6) and (3.7) are (3.1), (3.2) and (3.3) at age 0.
    # No foreign-born are born here, so theirs at age 0 are the year's immigrants (3.8).
    infants, infant_exits, infants_in = advance_cohorts(newborns, rates, AGE_0)
    _put_at_age_0(
        (cohorts, end, *exits, internal_in), (newborns, infants, *infant_exits, infants_in)
    )

    population = with_open_class(end)  # those who turn w, and those who were w or older
    return Year(population, cohorts, births, newborns, exits, internal_in, rates)


def advance_cohorts(cohorts: Array, rates: Rates, ages: slice) -> tuple[Array, Exits, Array | None]:
    """The cohorts at the year's end, their exits, and those who came from other regions.

    Each call to `additions` changes nothing in the paper's own model.
    """
    rates = rates.at_ages(ages)
    cohorts = additions.adjusted_cohorts(cohorts, rates, ages)

    deaths = additions.exposed_to_death(cohorts, rates) * rates.death_risk  # (3.2)
    emigrants = cohorts * rates.emigration_risk  # (3.3)
    exits = additions.all_exits(cohorts, deaths, emigrants, rates, ages)

    end = cohorts - exits.deaths + rates.immigrants - exits.emigrants  # (3.1)

    end = additions.with_naturalisation(end, exits)
    end = additions.with_domestic_moves(end, exits, rates)
    end, internal_in = additions.with_moves_between_regions(end, exits, rates, ages)
    end = additions.with_net_migration(end, rates)
    return end, exits, internal_in


def _put_at_age_0(all_ages: tuple[Array | None, ...], at_age_0: tuple[Array | None, ...]) -> None:
    for counts, infants in zip(all_ages, at_age_0, strict=True):
        if counts is not None:
            counts[..., AGE_0] = infants


Steer = Callable[[int, Array, Rates], Rates]
"""Takes the year, the population at its start and its rates, and gives the rates to use."""


def project_years(
    assumptions: Assumptions, start: Array | None = None, steer: Steer | None = None
) -> Iterator[Year]:
    """Each projected year in turn. `start` brings the leading axes, if there are any."""
    population = assumptions.start if start is None else start
    for year, rates in zip(assumptions.years, yearly_rates(assumptions), strict=True):
        result = step(population, steer(year, population, rates) if steer else rates)
        yield result
        population = result.population


def project(
    assumptions: Assumptions, *, start: Array | None = None, steer: Steer | None = None
) -> Outcome:
    """Run the projected years and keep them all."""
    start, count = assumptions.start if start is None else start, len(assumptions.years)
    population = np.empty((count + 1, *start.shape))
    population[0] = start
    flows: dict[str, Array] = {}
    for index, year in enumerate(project_years(assumptions, start, steer)):
        if year.rates.net_migrants is not None:
            additions.refuse_negative(year.population, year.exits.deaths, assumptions.years[index])
        population[index + 1] = year.population
        for name, flow in _flows(year).items():
            if name not in flows:
                flows[name] = np.empty((count, *flow.shape))
            flows[name][index] = flow
    return Outcome(assumptions.years, population, **flows)


def _flows(year: Year) -> dict[str, Array]:
    """The year's events at the ages 0 … w, by the fields of `Outcome`."""
    by_cohort = {
        "deaths": year.exits.deaths,
        "emigration": year.exits.emigrants,
        "naturalised": year.exits.naturalised,
        "moves_out": year.exits.moves_out,
        "internal_out": year.exits.internal_out,
        "internal_in": year.internal_in,
        "immigration": year.rates.immigrants,
        "moves_in": year.rates.movers_in,
        "net_migration": year.rates.net_migrants,
    }
    return {"births": with_open_class(year.births), "newborns": year.newborns} | {
        name: with_open_class(np.broadcast_to(flow, year.cohorts.shape))
        for name, flow in by_cohort.items()
        if flow is not None
    }
