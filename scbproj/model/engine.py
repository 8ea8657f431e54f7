"""The recursion. Equation numbers are those of SCB's description of the model (2005).

Arrays end in `(origin, sex, age)`. Region, where there is one, stands just before them. Whatever
stands before that, such as scenario or simulation, is broadcast.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from scbproj.catalogue import Word
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import FOREIGN, NATIVE, SEXES, WOMEN, Array, aged
from scbproj.model.outcome import Outcome
from scbproj.model.rates import ALL_AGES, Exits, Rates, projected_rates, yearly_rates
from scbproj.problems import InputError, Problem

Steer = Callable[[int, Array, Rates], Rates]
"""Takes the year, the population at its start and its rates, and gives the rates to use."""

NEWBORN = slice(0, 1)
_WOMEN, _HALF = slice(WOMEN, None), np.array(0.5)  # made once, since a step takes microseconds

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

    `staying` is `rates.staying(...)`, for a caller that has it already.
    """
    cohorts = aged(population)
    staying = rates.staying(cohorts.shape) if staying is None else staying
    if staying is None:
        end, counted = live(cohorts, rates, ALL_AGES)
    else:
        end, counted = cohorts * staying, None  # (3.1–3.3)
        end += rates.immigrants
        if rates.movers_in is not None:
            end += rates.movers_in

    mothers = (..., _WOMEN, rates.mothers_ages)
    births = cohorts[mothers] + end[mothers]
    births *= _HALF  # the year's mean women,
    births *= rates.fertility  # times their fertility (3.4)
    if rates.settle:
        births = rates.settle.births(births)
    newborns = births.reshape(-1, len(rates.child_shares)).dot(rates.child_shares).ravel()

    # The newborns are one more cohort, under the rules of all the others (3.5–3.8).
    # One age is reached twice as fast in a flat view, as every `ages`th cell.
    cells, ages = end.ravel(), end.shape[-1]
    infants, open_class = cells[::ages], cells[ages - 2 :: ages]
    cohorts.ravel()[::ages] = newborns
    if staying is not None:
        infants += newborns * staying.ravel()[::ages]
    elif counted:
        end[..., NEWBORN], at_0 = live(cohorts[..., NEWBORN], rates, NEWBORN)
        _add_infants(counted, at_0)

    open_class += cells[ages - 1 :: ages]
    return Year(end[..., :-1], births, cohorts, rates, counted)


def live(cohorts: Array, rates: Rates, ages: slice) -> tuple[Array, _Counted]:
    """Cohorts at the year's end (3.1), with each exit counted and taken away in turn."""
    if rates.settle:
        cohorts = rates.settle.cohorts(cohorts, ages)
    exits = rates.exits(cohorts, ages)
    if rates.settle:
        exits = rates.settle.exits(cohorts, exits, ages)

    end = np.subtract(cohorts, exits.deaths, order="C")  # `step` writes to a flat view of it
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
    end += rates.immigrants[..., ages]
    if rates.movers_in is not None:
        end += rates.movers_in[..., ages]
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
    if not multipliers and start is None and steer is None:
        rates = projected_rates(assumptions)
        if (staying := rates.staying(rates.death_risk.shape)) is not None:
            return _plain(assumptions, rates, staying)

    start = assumptions.start if start is None else start
    if multipliers:
        leading = np.broadcast_shapes(*(m.shape[1:-3] for m in multipliers.values()))
        start = np.broadcast_to(start, np.broadcast_shapes(start.shape, (*leading, 1, 1, 1)))
        steer = _multiplying(multipliers, assumptions.first_year, steer)
    population = np.empty((len(assumptions.years) + 1, *start.shape))
    population[0] = start
    years = _recorded(walk(assumptions, start, steer), population, assumptions.first_year)
    flows = _stacked(map(_flows, years), len(assumptions.years))
    return Outcome.of(assumptions.years, population, flows)


def _plain(assumptions: Assumptions, rates: Rates, staying: Array) -> Outcome:
    """Years that need no steering or counting on the way have their exits counted all at once."""
    births = np.empty(rates.fertility.shape)
    cohorts = np.empty((len(staying) + 1, *staying.shape[1:]))
    population = assumptions.start
    for yearly, share, born, at_risk in zip(
        rates.by_year(), staying, births, cohorts, strict=False
    ):
        population, born[...], at_risk[...], _, _ = step(population, yearly, share)
    cohorts[-1] = aged(population)
    populations = cohorts[..., 1:]  # each year's cohorts are the population of the year before
    as_one = Year(populations[1:], births, cohorts[:-1], rates, None)
    return Outcome.of(assumptions.years, populations, _flows(as_one))


def _recorded(years: Iterable[Year], population: Array, first_year: int) -> Iterator[Year]:
    """The years, with each one's population checked and written into `population`."""
    for index, year in enumerate(years):
        if year.rates.net_migrants is not None:
            _refuse_negative(year, first_year + index)
        population[index + 1] = year.population
        yield year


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
