"""Where those who leave a region arrive. Every way keeps their number, by origin, sex and age."""

import numpy as np

from scbproj.features.regions.region_data import Regions
from scbproj.model.axes import Array
from scbproj.model.rates import Destinations


def destinations(regions: Regions, year: int, open_age: int) -> Destinations:
    """The function that shares a year's movers among the regions that they enter; evenly by
    default.
    """
    if regions.destinations:
        shares = regions.destinations
        return _by_region_left(normalised(shares.banded(year)), shares.ages, open_age)
    if regions.pool_shares:
        return _pool(normalised(regions.pool_shares.at(year, open_age)))
    count = len(regions.codes)
    return _each_other if count <= 2 else _pool(np.full((count, 1, 1, 1), 1 / count))


def normalised(shares: Array) -> Array:
    """Rescale destination shares to sum to exactly 1, since typed shares are rounded."""
    return np.asarray(shares / shares.sum(axis=-4, keepdims=True))


def _each_other(leavers: Array, ages: slice) -> Array:
    """Destinations for two regions: those who leave one enter the other."""
    return np.flip(leavers, axis=-4).copy()


def _pool(shares: Array) -> Destinations:
    """Gilje and Nordbotten's migrant pool. A region's share may include its own leavers."""

    def arrivals(leavers: Array, ages: slice) -> Array:
        pool = leavers.sum(axis=-4, keepdims=True)
        return np.asarray(pool * (shares if shares.shape[-1] == 1 else shares[..., ages]))

    return arrivals


def _by_region_left(shares: Array, bands: tuple[int, ...], open_age: int) -> Destinations:
    """Rogers's model, from shares as `(left, entered, origin, sex, age band)`."""
    matrices = np.ascontiguousarray(shares.transpose(4, 2, 3, 1, 0))
    band_of_age = np.searchsorted(bands, range(open_age + 2), side="right") - 1

    def arrivals(leavers: Array, ages: slice) -> Array:
        columns = np.moveaxis(leavers, (-3, -2, -4), (0, 1, 2))
        arrived = np.empty(columns.shape)
        for band in sorted(set(band_of_age[ages])):
            first, stop = np.searchsorted(band_of_age[ages], (band, band + 1))
            part = columns[..., first:stop]
            moved = matrices[band] @ part.reshape(*part.shape[:3], -1)
            arrived[..., first:stop] = moved.reshape(part.shape)
        return np.moveaxis(arrived, (0, 1, 2), (-3, -2, -4))

    return arrivals
