"""Random paths through the engine, a block at a time."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise, repeat

import numpy as np

from scbproj.features.uncertainty.chance import Chance
from scbproj.features.uncertainty.path_measures import Measures
from scbproj.features.uncertainty.variation import COMPONENTS, Process, Variation
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import PERSONS, Array, ratio
from scbproj.model.engine import step
from scbproj.model.rates import Rates, projected_rates
from scbproj.model.rules import RISKS

Progress = Callable[[int, int], None]
"""Takes the number of paths done, and the number wanted."""

BLOCK = 250
"""Paths that share a stream of random numbers. Changing it changes what every seed gives.

A block is small enough for its arrays to stay in the processor's cache.
"""
_MOST_THREADS = 4
_SHORT_BUFFER = 64
_PRIMER = 2_000_000
"""Once an array this long has been freed, glibc keeps the blocks' memory from year to year."""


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
    np.empty(_PRIMER)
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
    sums = [measures.sums(assumptions.start[None]).repeat(BLOCK, axis=1)]
    births = [np.full(BLOCK, np.nan)]
    for population, born in stray(assumptions, variation, BLOCK, random):
        sums.append(measures.sums(population))
        births.append(born)
    return measures.values(np.array(sums), np.array(births))


def stray(
    assumptions: Assumptions, variation: Variation, paths: int, random: np.random.Generator
) -> Iterator[tuple[Array, Array]]:
    """Each projected year's population and births, with the paths as the leading axis."""
    factors, net_shares = _draws(variation.processes, len(assumptions.years), paths, random)
    projected = projected_rates(assumptions).for_mothers(assumptions.fertile_ages)
    staying: Iterable[Array | None] = repeat(None)
    if not variation.chance and projected.staying(projected.death_risk.shape) is not None:
        staying = _staying(projected, factors, paths)
        factors = {name: factor for name, factor in factors.items() if name not in RISKS}

    population = np.broadcast_to(assumptions.start, (paths, *assumptions.start.shape))
    for index, (rates, share) in enumerate(zip(projected.by_year(), staying, strict=False)):
        rates = rates.scaled({schedule: factor[index] for schedule, factor in factors.items()})
        if net_shares is not None:
            rates = _with_more_net_migrants(rates, net_shares[index], population)
        if variation.chance:
            rates = Chance(random).applied(rates, paths)
        year = step(population, rates, share)
        population, births = year.population, np.einsum("posa->p", year.newborns)
        if rates.net_migrants is not None:  # no more can leave than there are
            population, births = np.maximum(population, 0.0), np.maximum(births, 0.0)
        yield population, births


def _staying(projected: Rates, factors: Mapping[str, Array], paths: int) -> Iterator[Array]:
    """Each year's `rates.scaled(factors).staying(...)`, as one matrix product, which is quicker."""
    years, *cells = projected.death_risk.shape
    terms, weights = [np.ones_like(projected.death_risk)], [np.ones((years, paths, 1, 1, 1))]
    for name in RISKS:
        if getattr(projected, name) is not None:
            terms.append(-getattr(projected, name))
            weights.append(factors.get(name, weights[0]))
    by_path = np.stack(weights, axis=2).reshape(years, paths, len(terms))
    by_cell = np.stack(terms, axis=1).reshape(years, len(terms), -1)
    lowest = (by_path.max(axis=1, keepdims=True) @ by_cell).min(axis=(1, 2))
    for year in range(years):
        share = by_path[year] @ by_cell[year]
        if lowest[year] < 1e-9:
            share[share < 0] = 0
        yield share.reshape(paths, *cells)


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
