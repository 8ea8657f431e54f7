"""Random paths through the engine, a block at a time."""

from __future__ import annotations  # numpy.random is then loaded only when paths are drawn

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from scbproj.features.uncertainty.deviations import Deviations, draw_deviations
from scbproj.features.uncertainty.event_chance import BirthsByChance, chance_factors
from scbproj.features.uncertainty.migration_error import cohort_factors
from scbproj.features.uncertainty.path_measures import Measures
from scbproj.features.uncertainty.variation import Variation
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import PERSONS, Array, ratio
from scbproj.model.engine import project, project_years
from scbproj.model.rates import Rates
from scbproj.problems import Progress

BLOCK = 250
"""Paths that share a stream of random numbers. Changing it changes what every seed gives.

A block is small enough for its arrays to stay in the processor's cache.
"""


class PathYear(NamedTuple):
    """One year of some paths, which are the first axis."""

    population: Array
    """The next year starts from this very array."""
    births: Array


Observer = Callable[[Iterable[PathYear], int], Iterator[PathYear]]
"""Passes on the years of a batch of paths, and looks at so many of them on the way."""


def simulate(
    assumptions: Assumptions,
    variation: Variation,
    measures: Measures,
    count: int,
    seed: int,
    progress: Progress | None = None,
    observe: Observer | None = None,
) -> Array:
    """Simulate `count` paths, and give their measures as `(year, measure, path)` from the base year
    on.

    A path depends on the seed and its own number only, and not on `count`.
    """
    totals = np.empty((len(assumptions.years) + 1, len(measures.all), count))
    for paths, random in blocks(count, seed):
        _, years = simulate_paths(assumptions, variation, BLOCK, random)
        years = observe(years, len(paths)) if observe else years
        block = measures.values(*yearly_sums(measures, assumptions.start, years))
        totals[..., paths.start : paths.stop] = block[..., : len(paths)]
        if progress:
            progress(paths.stop, count)
    return totals


def blocks(count: int, seed: int) -> Iterator[tuple[range, np.random.Generator]]:
    """The numbers of each block's paths, and its stream. The last block may be cut short."""
    for first in range(0, count, BLOCK):
        yield range(first, min(first + BLOCK, count)), np.random.default_rng([seed, first // BLOCK])


def simulate_paths(
    assumptions: Assumptions, variation: Variation, paths: int, random: np.random.Generator
) -> tuple[Deviations, Iterator[PathYear]]:
    """Draw so many paths of one area. Gives their deviations, and their projected years."""
    deviations = draw_deviations(variation, len(assumptions.years), paths, random)
    start = np.broadcast_to(assumptions.start, (paths, *assumptions.start.shape))
    chance = random if variation.chance else None
    follows_size = any(variation.migration_error) and assumptions.movers_in is not None
    sizes = project(assumptions).population.sum(axis=PERSONS) if follows_size else None
    return deviations, deviating_years(assumptions, start, deviations, chance, sizes=sizes)


def deviating_years(
    assumptions: Assumptions,
    start: Array,
    deviations: Deviations,
    chance: np.random.Generator | None,
    other_rates: Sequence[Rates] = (),
    sizes: Array | None = None,
) -> Iterator[PathYear]:
    """Project the paths year by year, with their deviations.

    With `chance`, the events are drawn too.
    `other_rates`, one for each projected year, take the place of the assumptions' own.

    With `sizes`, the projection's own totals, the moves in grow and shrink with each path's total.
    Moves out do so anyway, and would alone pull every path back to the projection, which real
    towns' errors do not bear out.
    """

    def steer(year: int, population: Array, rates: Rates) -> Rates:
        index = year - assumptions.first_year
        rates = other_rates[index] if other_rates else rates
        if deviations.housing_errors is not None and (effect := assumptions.housing_effect):
            more = deviations.housing_errors * effect.added[index]
            rates = _with_more_arrivals(rates, effect.schedule, more)
        rates = rates.scaled({name: factor[index] for name, factor in deviations.factors.items()})
        if sizes is not None and sizes[index]:
            size = population.sum(axis=PERSONS, keepdims=True) / sizes[index]
            rates = rates.scaled({"movers_in": size})
        if deviations.net_shares is not None:
            rates = _with_more_net_migrants(rates, deviations.net_shares[index], population)
        if chance:
            rates = rates._replace(adjustments=(*rates.adjustments, BirthsByChance(chance)))
        return rates

    for index, year in enumerate(project_years(assumptions, start, steer)):
        population = year.population  # changed in place, so that the next year starts from it
        if year.rates.net_migrants is not None:  # no more can leave than there are
            np.maximum(population, 0.0, out=population)
        if chance:
            population *= chance_factors(year, chance)
        population *= cohort_factors(deviations.migration_errors[index], population.shape[-1])
        yield PathYear(population, np.maximum(year.newborns.sum(axis=PERSONS), 0.0))


def yearly_sums(measures: Measures, start: Array, years: Iterable[PathYear]) -> tuple[Array, Array]:
    """The paths' age-group sums and births from the base year on, as `Measures.values` takes
    them.
    """
    sums, births = zip(
        *((measures.sums(year.population), year.births) for year in years), strict=True
    )
    base = np.broadcast_to(measures.sums(start[np.newaxis]), sums[0].shape)
    no_births = np.full_like(births[0], np.nan)
    return np.array([base, *sums]), np.array([no_births, *births])


def _with_more_arrivals(rates: Rates, schedule: str, more: Array) -> Rates:
    """Add persons to the moves in, which stay at 0 or more, or to net migration."""
    arrivals = getattr(rates, schedule) + more
    if schedule == "net_migrants":
        return rates._replace(net_migrants=arrivals)
    return rates._replace(movers_in=np.maximum(arrivals, 0.0))


def _with_more_net_migrants(rates: Rates, share: Array, population: Array) -> Rates:
    """Add a share of the population to net migration, at the ages where the assumed net is
    largest.
    """
    assert rates.net_migrants is not None
    size = np.abs(rates.net_migrants)
    profile = ratio(size, size.sum(axis=PERSONS, keepdims=True), otherwise=0.0)
    more = share * population.sum(axis=PERSONS, keepdims=True) * profile
    return rates._replace(net_migrants=rates.net_migrants + more)
