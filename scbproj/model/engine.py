"""The recursion. Equation numbers are those of SCB's description of the model (2005).

Arrays end in `(origin, sex, age)`. Region, where there is one, stands just before them. Whatever
stands before that, such as scenario or simulation, is broadcast.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from scbproj.catalogue import Word
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import FOREIGN, NATIVE, PERSONS, SEXES, WOMEN, Array, aged
from scbproj.model.outcome import Outcome
from scbproj.model.rates import Exits, Rates, projected_rates, yearly_rates
from scbproj.problems import InputError, Problem

Steer = Callable[[int, Array, Rates], Rates]
"""Takes the year, the population at its start and its rates, and gives the rates to use."""

ALL_AGES, NEWBORN = slice(None), slice(0, 1)

_Counted = tuple[Exits, Array | None]
"""The exits, and the arrivals from other regions."""


class Year(NamedTuple):
    """What one year gives. Events are by age 0 … w + 1, and the population by age 0 … w."""

    population: Array
    births: Array
    """By the mother's origin and age, with a sex axis of length 1."""
    cohorts: Array
    """Those at risk: last year's population, one year older, and the newborns at age 0."""
    rates: Rates
    counted: _Counted | None
    """`None` if the step had no need to count the exits one by one."""

    @property
    def newborns(self) -> Array:
        """The births by the child's origin and sex, with an age axis of length 1."""
        return self.cohorts[..., NEWBORN]

    @property
    def exits(self) -> Exits:
        return self.counted[0] if self.counted else self.rates.exits(self.cohorts, ALL_AGES)

    @property
    def internal_in(self) -> Array | None:
        return self.counted[1] if self.counted else None


def step(population: Array, rates: Rates, staying: Array | None = None) -> Year:
    """Carry a population, which has all the leading axes, from one 31 December to the next.

    `staying` is `rates.staying()`, for a caller that has it already.
    """
    staying = rates.staying() if staying is None else staying
    cohorts = aged(population)
    end, counted = live(cohorts, rates, ALL_AGES, staying)

    mean_women = 0.5 * (cohorts[..., WOMEN:, :] + end[..., WOMEN:, :])
    births = rates.fertility * mean_women  # (3.4)
    if rates.settle:
        births = rates.settle.births(births)
    by_mothers_origin = np.add.reduce(births, axis=(-2, -1))
    newborns = by_mothers_origin.dot(rates.child_shares).reshape(*end.shape[:-1], 1)

    # The newborns are one more cohort, under the rules of all the others (3.5–3.8).
    cohorts[..., NEWBORN] = newborns
    end[..., NEWBORN], infants = live(newborns, rates, NEWBORN, staying)
    if counted and infants:
        _add_infants(counted, infants)

    end[..., -2] += end[..., -1]  # the open class
    return Year(end[..., :-1], births, cohorts, rates, counted)


def live(
    cohorts: Array, rates: Rates, ages: slice, staying: Array | None = None
) -> tuple[Array, _Counted | None]:
    """Cohorts at the year's end (3.1), and their exits if those had to be counted on the way."""
    if staying is None:
        end, counted = _count(cohorts, rates, ages)
    else:
        end, counted = cohorts * staying[..., ages], None
    end += rates.immigrants[..., ages]
    if rates.movers_in is not None:
        end += rates.movers_in[..., ages]
    return end, counted


def _count(cohorts: Array, rates: Rates, ages: slice) -> tuple[Array, _Counted]:
    """Take away each exit in turn, and bring in those who change origin or region."""
    if rates.settle:
        cohorts = rates.settle.cohorts(cohorts, ages)
    exits = rates.exits(cohorts, ages)
    if rates.settle:
        exits = rates.settle.exits(cohorts, exits, ages)

    end = cohorts - exits.deaths
    for leavers in exits[1:]:
        if leavers is not None:
            end -= leavers
    if exits.naturalised is not None:
        end[..., NATIVE, :, :] += exits.naturalised[..., FOREIGN, :, :]
    internal_in = None
    if rates.destinations and exits.internal_out is not None:
        internal_in = rates.destinations(exits.internal_out, ages)
        end += internal_in
    if rates.net_migrants is not None:
        end += rates.net_migrants[..., ages]  # `project` refuses a cohort that ends below zero
    elif end.min() < 0:
        np.maximum(end, 0.0, out=end)  # risks that sum to 1 may leave -1e-16
    return end, (exits, internal_in)


def _add_infants(counted: _Counted, infants: _Counted) -> None:
    for events, at_0 in zip((*counted[0], counted[1]), (*infants[0], infants[1]), strict=True):
        if events is not None:
            events[..., NEWBORN] = at_0


def walk(
    assumptions: Assumptions, start: Array | None = None, steer: Steer | None = None
) -> Iterator[Year]:
    """Each projected year in turn, keeping none. `start` brings the leading axes."""
    population = assumptions.start if start is None else start
    staying = None if steer else projected_rates(assumptions).staying()
    for index, rates in enumerate(yearly_rates(assumptions)):
        if steer:
            rates = steer(assumptions.first_year + index, population, rates)
        year = step(population, rates, None if staying is None else staying[index])
        population = year.population
        yield year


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

    population = np.empty((len(assumptions.years) + 1, *start.shape))
    population[0] = start
    years = _recorded(walk(assumptions, start, steer), population, assumptions.first_year)
    if steer or start.ndim > len(PERSONS):
        flows = _stacked(map(_flows, years), len(assumptions.years))
    else:
        flows = _flows(_as_one(years, population, assumptions))
    return Outcome.of(assumptions.years, population, flows)


def _recorded(years: Iterable[Year], population: Array, first_year: int) -> Iterator[Year]:
    """The years, with each one's population checked and written into `population`."""
    for index, year in enumerate(years):
        if year.rates.net_migrants is not None:
            _refuse_negative(year, first_year + index)
        population[index + 1] = year.population
        yield year


def _as_one(years: Iterable[Year], population: Array, assumptions: Assumptions) -> Year:
    """Unsteered years with the year as a leading axis, so that exits are counted all at once."""
    rates = projected_rates(assumptions)
    births, cohorts = np.empty(rates.fertility.shape), np.empty(rates.death_risk.shape)
    for index, year in enumerate(years):
        births[index], cohorts[index] = year.births, year.cohorts
    return Year(population[1:], births, cohorts, rates, None)


def _flows(year: Year) -> list[Array | None]:
    """In the order of the fields of `Outcome`."""
    rates = year.rates
    given = (rates.immigrants, rates.movers_in, rates.net_migrants)
    spread = (None if flow is None else np.full(year.cohorts.shape, flow) for flow in given)
    return [year.births, year.newborns, *year.exits, year.internal_in, *spread]


def _stacked(yearly: Iterable[list[Array | None]], count: int) -> list[Array | None]:
    """Each flow with a year axis, filled as the years come so that none is held twice."""
    kept: list[Array | None] = []
    for index, flows in enumerate(yearly):
        kept = kept or [None if flow is None else np.empty((count, *flow.shape)) for flow in flows]
        for store, flow in zip(kept, flows, strict=True):
            if store is not None:
                store[index] = flow
    return kept


def _multiplying(multipliers: Mapping[str, Array], first_year: int, inner: Steer | None) -> Steer:
    def steer(year: int, population: Array, rates: Rates) -> Rates:
        rates = inner(year, population, rates) if inner else rates
        return rates.scaled({name: m[year - first_year] for name, m in multipliers.items()})

    return steer


def _refuse_negative(result: Year, year: int) -> None:
    """Net migration that takes more persons than a cohort has is the analyst's to mend."""
    deaths = result.exits.deaths
    below = (result.population < -1e-9) | (deaths[..., :-1] < -1e-9)
    below[..., -1] |= deaths[..., -1] < -1e-9
    if below.any():
        *_, origin, sex, age = (int(index) for index in np.argwhere(below)[0])
        who = Word(f"term.{SEXES[sex]}")
        values = {"year": year, "age": age, "who": who, "origin": origin, "sex": sex}
        raise InputError([Problem("error", "model.below_zero", values=values)])
    np.maximum(result.population, 0.0, out=result.population)
