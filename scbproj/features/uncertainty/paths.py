"""Random paths through the engine, a block at a time."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from scbproj.features.uncertainty.chance import Chance
from scbproj.features.uncertainty.path_measures import Measures
from scbproj.features.uncertainty.variation import COMPONENTS, Process, Variation
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import PERSONS, Array, ratio
from scbproj.model.engine import project_years
from scbproj.model.rates import Rates
from scbproj.problems import Progress

BLOCK = 250
"""Paths that share a stream of random numbers. Changing it changes what every seed gives.

A block is small enough for its arrays to stay in the processor's cache.
"""


def simulate(
    assumptions: Assumptions,
    variation: Variation,
    measures: Measures,
    count: int,
    seed: int,
    progress: Progress | None = None,
) -> Array:
    """`(year, measure, path)`, from the base year on.

    A path depends on the seed and its own number only, and not on `count`.
    """
    totals = np.empty((len(assumptions.years) + 1, len(measures.all), count))
    for first in range(0, count, BLOCK):
        random = np.random.default_rng([seed, first // BLOCK])
        last = min(first + BLOCK, count)
        block = _block(assumptions, variation, measures, random)
        totals[..., first:last] = block[..., : last - first]
        if progress:
            progress(last, count)
    return totals


def _block(
    assumptions: Assumptions, variation: Variation, measures: Measures, random: np.random.Generator
) -> Array:
    sums = [measures.sums(assumptions.start[None]).repeat(BLOCK, axis=1)]
    births = [np.full(BLOCK, np.nan)]
    for population, born in simulate_paths(assumptions, variation, BLOCK, random):
        sums.append(measures.sums(population))
        births.append(born)
    return measures.values(np.array(sums), np.array(births))


def simulate_paths(
    assumptions: Assumptions, variation: Variation, paths: int, random: np.random.Generator
) -> Iterator[tuple[Array, Array]]:
    """Each projected year's population and births, with the paths as the leading axis."""
    factors, net_shares = _draws(variation.processes, len(assumptions.years), paths, random)

    def steer(year: int, population: Array, rates: Rates) -> Rates:
        index = year - assumptions.first_year
        rates = rates.scaled({schedule: factor[index] for schedule, factor in factors.items()})
        if net_shares is not None:
            rates = _with_more_net_migrants(rates, net_shares[index], population)
        return Chance(random).applied(rates, paths) if variation.chance else rates

    start = np.broadcast_to(assumptions.start, (paths, *assumptions.start.shape))
    for year in project_years(assumptions, start, steer):
        if year.rates.net_migrants is not None:  # no more can leave than there are
            np.maximum(year.population, 0.0, out=year.population)
        yield year.population, np.maximum(year.newborns.sum(axis=PERSONS), 0.0)


def _with_more_net_migrants(rates: Rates, share: Array, population: Array) -> Rates:
    """A share of the population, at the ages where the assumed net migration is, in or out."""
    assert rates.net_migrants is not None
    size = np.abs(rates.net_migrants)
    more = share * population.sum(axis=PERSONS, keepdims=True) * ratio(size, size.sum(), 0.0)
    return rates._replace(net_migrants=rates.net_migrants + more)


def _draws(
    processes: Mapping[str, Process], years: int, paths: int, random: np.random.Generator
) -> tuple[dict[str, Array], Array | None]:
    """The factors by schedule, and the net migrants to add as a share of the population.

    Each component has a stream of its own, so that a change to one leaves the others' draws alone.
    """
    factors, net_shares = {}, None
    for (name, component), stream in zip(
        COMPONENTS.items(), random.spawn(len(COMPONENTS)), strict=True
    ):
        if name in processes and processes[name].spread:
            deviation, variance = _deviations(processes[name], years, paths, stream)
            if name == "net_migration":
                net_shares = deviation
            else:
                factors[component.schedule] = np.exp(deviation - variance / 2)  # 1 on average
    return factors, net_shares


def _deviations(
    process: Process, years: int, paths: int, random: np.random.Generator
) -> tuple[Array, Array]:
    """`(year, path, 1, 1, 1)`, and each year's variance."""
    shocks = np.array([process.gap, *[process.spread] * years])
    deviation = shocks[:, None] * random.standard_normal((years + 1, paths))
    for before, after in pairwise(deviation):
        after += process.persistence * before
    variance = np.convolve(shocks**2, process.persistence ** (2 * np.arange(years + 1)))[
        : years + 1
    ]
    return deviation[1:].reshape(years, paths, 1, 1, 1), variance[1:].reshape(years, 1, 1, 1, 1)
