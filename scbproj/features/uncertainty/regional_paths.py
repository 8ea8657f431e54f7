"""Paths of all the regions together, each within the same path of the parent area.

The regions share the parent area's deviations. Each also has its own lasting error in migration,
its own level of moves to and from the others, and its own chance. Regions that must sum to the
parent area are then scaled to its path, cell by cell.
"""

from __future__ import annotations  # numpy.random is then loaded only when paths are drawn

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from scbproj.features.regions.regional_projection import Regional
from scbproj.features.uncertainty.deviations import Deviations, draw_factors, draw_migration_errors
from scbproj.features.uncertainty.path_measures import Measures
from scbproj.features.uncertainty.paths import (
    BLOCK,
    Observer,
    PathYear,
    blocks,
    deviating_years,
    simulate_paths,
    yearly_sums,
)
from scbproj.features.uncertainty.realised_rates import realised_rates
from scbproj.features.uncertainty.variation import RegionalVariation, Variation
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array
from scbproj.model.indicators import total
from scbproj.model.rates import Rates
from scbproj.problems import Progress

REGION = -4
BATCH = 250
"""Regions times paths that go through the engine at once. Changing it changes what a seed gives."""


@dataclass(frozen=True, eq=False)
class RegionalPaths:
    """All that the regions' paths are made from."""

    parent: Assumptions
    """After the housing plan and the scenario rows."""
    regional: Regional
    shared: Variation
    own: RegionalVariation
    measures: Measures

    def projected(self) -> Array:
        """The measures of the projection itself, as `(year, measure, area)`."""
        outcome = self.regional.outcome
        years = (
            PathYear(population[np.newaxis], births[np.newaxis])
            for population, births in zip(
                outcome.population[1:], total(outcome.births), strict=True
            )
        )
        return self._values(years)[..., 0]

    def simulate(
        self,
        count: int,
        seed: int,
        progress: Progress | None = None,
        observe: Observer | None = None,
    ) -> Array:
        """Simulate the regions, as `(year, measure, area, path)`.

        Path n lies within the parent's path n.
        """
        totals = np.empty((*self.projected().shape, count))
        for paths, years in self._batches(count, seed):
            seen = observe(years, len(paths)) if observe else years
            totals[..., paths.start : paths.stop] = self._values(seen)[..., : len(paths)]
            if progress:
                progress(paths.stop, count)
        return totals

    def _values(self, years: Iterator[PathYear]) -> Array:
        """The measures of the regions and then their groups, as `(year, measure, area, path)`."""
        regions, start = self.regional.regions, self.regional.outcome.population[0]
        with_groups = (
            np.concatenate([counts, regions.by_group(counts, -1)], axis=-1)
            for counts in yearly_sums(self.measures, start, years)
        )
        return self.measures.values(*with_groups).swapaxes(-2, -1)

    def _batches(self, count: int, seed: int) -> Iterator[tuple[range, Iterator[PathYear]]]:
        """Simulate a few paths at a time. Gives their numbers, and their projected years."""
        regions = self.regional.regions
        rates = realised_rates(self.parent, self.regional)
        size = max(BATCH // len(regions.codes), 1)
        for paths, random in blocks(count, seed):
            shared, parent_years = simulate_paths(self.parent, self.shared, BLOCK, random)
            parents = list(parent_years)
            for first in range(0, len(paths), size):
                batch = slice(first, min(first + size, BLOCK))
                years = self._years(rates, shared, batch, random)
                if regions.consistent:
                    years = _scaled_to_parents(years, parents, batch)
                yield paths[batch], years

    def _years(
        self, rates: Sequence[Rates], shared: Deviations, batch: slice, random: np.random.Generator
    ) -> Iterator[PathYear]:
        def of_batch(drawn: Array) -> Array:
            return np.expand_dims(drawn[:, batch], REGION)

        start, own, years = self.regional.outcome.population[0], self.own, len(rates)
        leading = (batch.stop - batch.start, len(start))
        factors = {name: of_batch(factor) for name, factor in shared.factors.items()}
        net_shares = None if shared.net_shares is None else of_batch(shared.net_shares)
        errors = of_batch(shared.migration_errors)
        errors = errors + draw_migration_errors(own.migration_errors, years, leading[0], random)
        if rates[0].internal_risk is not None:
            factors["internal_risk"] = draw_factors(own.moves_out, years, leading, random)
            weights = draw_factors(own.moves_in, years, leading, random)
            rates = [_with_attraction(*each) for each in zip(rates, weights, strict=True)]
        return deviating_years(
            self.parent,
            np.broadcast_to(start, (leading[0], *start.shape)),
            Deviations(factors, net_shares, errors),
            random if own.chance else None,
            rates,
        )


def _with_attraction(rates: Rates, weights: Array) -> Rates:
    """Weight each region's share of those who move between the regions, and keep their total."""
    destinations = rates.destinations
    assert destinations is not None

    def arrivals(leavers: Array, ages: slice) -> Array:
        return _summing_to(leavers.sum(axis=REGION), destinations(leavers, ages) * weights)

    return rates._replace(destinations=arrivals)


def _scaled_to_parents(
    years: Iterator[PathYear], parents: Sequence[PathYear], batch: slice
) -> Iterator[PathYear]:
    """The regions' years, scaled to sum to the parent area's."""
    for (population, births), parent in zip(years, parents, strict=True):
        population[:] = _summing_to(parent.population[batch], population)
        yield PathYear(population, _summing_to(parent.births[batch], births))


def _summing_to(parent: Array, parts: Array) -> Array:
    """`parts`, as `(path, region, …)`, scaled to sum to `parent`. Zeros share it evenly."""
    parts = parts + (parts.sum(axis=1, keepdims=True) == 0)
    return np.asarray(parts * (parent / parts.sum(axis=1))[:, np.newaxis])
