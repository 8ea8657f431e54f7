"""Random paths through the engine, a block at a time."""

import os
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from scbproj.analysis.uncertainty.chance import Chance
from scbproj.analysis.uncertainty.measures import Measures
from scbproj.analysis.uncertainty.variation import COMPONENTS, Process, Variation
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import PERSONS, Array, ratio
from scbproj.model.engine import Steer, walk
from scbproj.model.rates import Rates

Progress = Callable[[int, int], None]
"""Takes the number of paths done, and the number wanted."""

BLOCK = 125
"""Paths that share a stream of random numbers. Changing it changes what every seed gives.

A block is small enough for its arrays to stay in the processor's cache.
"""
_MOST_THREADS = 4
_SHORT_BUFFER = 256


def simulate(
    assumptions: Assumptions,
    variation: Variation,
    measures: Measures,
    count: int,
    seed: int,
    progress: Progress | None = None,
    threads: int | None = None,
) -> Array:
    """`(year, measure, path)`, from the base year on.

    A path depends on the seed and its own number only: not on `count`, and not on `threads`.
    """
    totals = np.empty((len(assumptions.years) + 1, len(measures.all), count))

    def fill(first: int) -> int:
        random = np.random.default_rng([seed, first // BLOCK])
        last = min(first + BLOCK, count)
        with np.errstate():
            np.setbufsize(_SHORT_BUFFER)  # or numpy copies each broadcast operand into a long one
            block = _block(assumptions, variation, measures, random)
        totals[..., first:last] = block[..., : last - first]
        return last

    with ThreadPoolExecutor(threads or min(os.cpu_count() or 1, _MOST_THREADS)) as pool:
        try:
            for done in pool.map(fill, range(0, count, BLOCK)):
                if progress:
                    progress(done, count)
        finally:
            pool.shutdown(cancel_futures=True)  # Ctrl-C waits for no more than the blocks in hand
    return totals


def _block(
    assumptions: Assumptions, variation: Variation, measures: Measures, random: np.random.Generator
) -> Array:
    start = np.broadcast_to(assumptions.start, (BLOCK, *assumptions.start.shape))
    sums, births = [measures.sums(start)], [np.full(BLOCK, np.nan)]
    for year in walk(assumptions, start, straying(assumptions, variation, BLOCK, random)):
        if assumptions.net_migrants is not None:
            np.maximum(year.population, 0.0, out=year.population)  # no more leave than there are
        sums.append(measures.sums(year.population))
        births.append(year.newborns.sum(axis=PERSONS))
    return measures.values(np.array(sums), np.array(births))


def straying(
    assumptions: Assumptions, variation: Variation, paths: int, random: np.random.Generator
) -> Steer:
    """Gives each of so many paths, which stand on the leading axis, rates of its own."""
    factors, net_shares = _draws(variation.processes, len(assumptions.years), paths, random)

    def steer(year: int, population: Array, rates: Rates) -> Rates:
        index = year - assumptions.first_year
        rates = rates.scaled({schedule: factor[index] for schedule, factor in factors.items()})
        if net_shares is not None and rates.net_migrants is not None:
            more = net_shares[index] * population.sum(axis=PERSONS, keepdims=True)
            size = np.abs(rates.net_migrants)
            profile = ratio(size, size.sum(), otherwise=0.0)
            rates = rates._replace(net_migrants=rates.net_migrants + more * profile)
        return Chance(random).applied(rates, paths) if variation.chance else rates

    return steer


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
    deviation = process.spread * random.standard_normal((years, paths, 1, 1, 1))
    for year in range(1, years):
        deviation[year] += process.persistence * deviation[year - 1]
    variance = process.spread**2 * np.cumsum(process.persistence ** (2.0 * np.arange(years)))
    return deviation, variance.reshape(years, 1, 1, 1, 1)
