"""The recursion. Equation numbers are those of SCB's description of the model (2005).

Arrays end in `(origin, sex, age)`. Region, where there is one, stands just before them. Whatever
stands before that, such as scenario or simulation, is broadcast.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from scbproj.catalogue import Word
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import FOREIGN, NATIVE, SEXES, WOMEN, Array, aged
from scbproj.model.outcome import Outcome
from scbproj.model.rates import Exits, Rates, yearly_rates
from scbproj.problems import InputError, Problem

Steer = Callable[[int, Array, Rates], Rates]
"""Takes the year, the population at its start and its rates, and gives the rates to use."""

ALL_AGES, NEWBORN = slice(None), slice(0, 1)


class Year(NamedTuple):
    """What one year gives. Events are by age 0 … w + 1, and the population by age 0 … w."""

    population: Array
    births: Array
    """By the mother's origin and age, with a sex axis of length 1."""
    newborns: Array
    """The same births by the child's origin and sex, with an age axis of length 1."""
    exits: Exits
    internal_in: Array | None
    rates: Rates


def step(population: Array, rates: Rates) -> Year:
    """Carry a population, which has all the leading axes, from one 31 December to the next."""
    cohorts = aged(population)
    end, exits, internal_in = _live(cohorts, rates, ALL_AGES)

    mean_women = (cohorts[..., WOMEN:, :] + end[..., WOMEN:, :]) / 2
    births = rates.fertility * mean_women  # (3.4)
    if rates.settle:
        births = rates.settle.births(births)
    newborns = (births.sum(axis=(-2, -1)) @ rates.child_shares).reshape(*end.shape[:-1], 1)

    # The newborns are one more cohort, under the rules of all the others (3.5–3.8).
    end[..., NEWBORN], infant_exits, infants_in = _live(newborns, rates, NEWBORN)
    for events, infants in zip((*exits, internal_in), (*infant_exits, infants_in), strict=True):
        if events is not None:
            events[..., NEWBORN] = infants

    end[..., -2] += end[..., -1]  # the open class
    return Year(end[..., :-1], births, newborns, exits, internal_in, rates)


def _live(cohorts: Array, rates: Rates, ages: slice) -> tuple[Array, Exits, Array | None]:
    """Cohorts at the year's end, their exits, and their arrivals from other regions."""
    at = (..., ages)
    if rates.settle:
        cohorts = rates.settle.cohorts(cohorts, ages)
    net = rates.net_migrants
    exposed = cohorts if net is None else cohorts + net[at] / 2
    exits = Exits(
        exposed * rates.death_risk[at],  # (3.2)
        cohorts * rates.emigration_risk[at],  # (3.3)
        None if rates.naturalisation_risk is None else cohorts * rates.naturalisation_risk[at],
        None if rates.move_out_risk is None else cohorts * rates.move_out_risk[at],
        None if rates.internal_risk is None else cohorts * rates.internal_risk[at],
    )
    if rates.settle:
        exits = rates.settle.exits(cohorts, exits, ages)

    end = cohorts + rates.immigrants[at]  # (3.1), with the exits taken away next
    for leavers in exits:
        if leavers is not None:
            end -= leavers
    if exits.naturalised is not None:
        end[..., NATIVE, :, :] += exits.naturalised[..., FOREIGN, :, :]
    if rates.movers_in is not None:
        end += rates.movers_in[at]
    internal_in = None
    if rates.destinations and exits.internal_out is not None:
        internal_in = rates.destinations(exits.internal_out, ages)
        end += internal_in
    if net is not None:
        end += net[at]
        return end, exits, internal_in  # `project` refuses a cohort that this drives below zero
    return np.maximum(end, 0.0, out=end), exits, internal_in  # risks summing to 1 leave -1e-16


def walk(
    assumptions: Assumptions, start: Array | None = None, steer: Steer | None = None
) -> Iterator[Year]:
    """Each projected year in turn, keeping none. `start` brings the leading axes."""
    population = assumptions.start if start is None else start
    for year, rates in zip(assumptions.years, yearly_rates(assumptions), strict=True):
        result = step(population, steer(year, population, rates) if steer else rates)
        population = result.population
        yield result


def project(
    assumptions: Assumptions,
    multipliers: Mapping[str, Array] | None = None,
    *,
    start: Array | None = None,
    steer: Steer | None = None,
) -> Outcome:
    """Run the projected years and keep them all.

    `multipliers` are named like the fields of `Rates`. Each is `(projected year, *leading axes,
    origin, sex, age)`, where any axis but the first may have length 1. They apply after `steer`.
    """
    start = assumptions.start if start is None else start
    if multipliers:
        leading = np.broadcast_shapes(*(m.shape[1:-3] for m in multipliers.values()))
        start = np.broadcast_to(start, np.broadcast_shapes(start.shape, (*leading, 1, 1, 1)))
        steer = _multiplying(multipliers, assumptions.first_year, steer)

    count = len(assumptions.years)
    population = np.empty((count + 1, *start.shape))
    population[0] = start
    kept: list[Array | None] = []
    for index, year in enumerate(walk(assumptions, start, steer)):
        rates = year.rates
        if rates.net_migrants is not None:
            _refuse_negative(year, assumptions.years[index])
        population[index + 1] = year.population
        given = (rates.immigrants, rates.movers_in, rates.net_migrants)
        flows = (year.births, year.newborns, *year.exits, year.internal_in, *given)
        if not kept:
            shapes = [year.births.shape, year.newborns.shape] + [year.exits.deaths.shape] * 9
            kept = [
                None if flow is None else np.empty((count, *shape))
                for flow, shape in zip(flows, shapes, strict=True)
            ]
        for store, flow in zip(kept, flows, strict=True):
            if store is not None:
                store[index] = flow
    return Outcome.of(assumptions.years, population, kept)


def _multiplying(multipliers: Mapping[str, Array], first_year: int, inner: Steer | None) -> Steer:
    def steer(year: int, population: Array, rates: Rates) -> Rates:
        rates = inner(year, population, rates) if inner else rates
        return rates.scaled({name: m[year - first_year] for name, m in multipliers.items()})

    return steer


def _refuse_negative(result: Year, year: int) -> None:
    """Net migration that takes more persons than a cohort has is the analyst's to mend."""
    below = (result.population < -1e-9) | (result.exits.deaths[..., :-1] < -1e-9)
    below[..., -1] |= result.exits.deaths[..., -1] < -1e-9
    if below.any():
        *_, origin, sex, age = (int(index) for index in np.argwhere(below)[0])
        who = Word(f"term.{SEXES[sex]}")
        values = {"year": year, "age": age, "who": who, "origin": origin, "sex": sex}
        raise InputError([Problem("error", "model.below_zero", values=values)])
    np.maximum(result.population, 0.0, out=result.population)
