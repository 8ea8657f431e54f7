"""Chance in the events themselves, which matters where people are few."""

from dataclasses import dataclass

import numpy as np

from scbproj.model.axes import Array, ratio
from scbproj.model.rates import Exits, Rates


@dataclass(frozen=True)
class Chance:
    """An `Adjustment` that draws whole persons: Poisson births and arrivals, and binomial exits."""

    random: np.random.Generator

    def applied(self, rates: Rates, paths: int) -> Rates:
        """These rates with the year's arrivals drawn, and the other events left to chance."""

        def arrivals(expected: Array) -> Array:
            return self._poisson(np.broadcast_to(expected, (paths, *expected.shape[-3:])))

        movers_in = None if rates.movers_in is None else arrivals(rates.movers_in)
        return rates._replace(
            immigrants=arrivals(rates.immigrants),
            movers_in=movers_in,
            adjustments=(*rates.adjustments, self),
        )

    def cohorts(self, cohorts: Array, ages: slice) -> Array:
        """Rounded at random, so that 2.3 persons are 3 in three paths of ten."""
        return np.floor(cohorts + self.random.random(cohorts.shape))

    def exits(self, cohorts: Array, expected: Exits, ages: slice) -> Exits:
        """Each exit is drawn among those that the exits before it have left."""
        left, expected_left = cohorts.astype(np.int64), cohorts
        drawn = {}
        for name, leavers in expected._asdict().items():
            if leavers is not None:
                risk = ratio(leavers, expected_left, otherwise=0.0).clip(0, 1)
                count = self.random.binomial(left, risk)
                left, expected_left = left - count, expected_left - leavers
                drawn[name] = count.astype(np.float64)
        return expected._replace(**drawn)

    def births(self, expected: Array) -> Array:
        return self._poisson(expected)

    def _poisson(self, expected: Array) -> Array:
        return np.asarray(self.random.poisson(np.maximum(expected, 0.0)), dtype=np.float64)
