"""The chance of a shortfall of places: the share of the paths in which need exceeds them."""

from collections.abc import Iterable, Iterator

import numpy as np

from scbproj.features.needs.places import Places
from scbproj.features.uncertainty.paths import PathYear
from scbproj.model.axes import Array, ratio


class Shortfalls:
    """Counts the paths that are short, by projected year and row of places, as they are drawn."""

    def __init__(self, places: Places, years: int) -> None:
        self._places = places
        self._short = np.zeros((years, len(places.rows)))
        self._counted = np.zeros_like(self._short)

    def counting(self, years: Iterable[PathYear], paths: int) -> Iterator[PathYear]:
        """Pass the years on, and count the shortfalls in the first `paths` paths of each."""
        for index, year in enumerate(years):
            is_short = self._places.is_short(index + 1, year.population[:paths])
            self._short[index] += np.nansum(is_short, axis=0)
            self._counted[index] += np.isfinite(is_short).sum(axis=0)
            yield year

    @property
    def chances(self) -> Array:
        """`(projected year, row)`. NaN for a row whose area was not simulated."""
        return ratio(self._short, self._counted)
