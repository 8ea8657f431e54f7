"""Who lives in a stock of dwellings year by year, and the moves that it takes to keep them full."""

from collections.abc import Sequence

import numpy as np

from scbproj.features.housing.dwelling_types import DwellingType
from scbproj.model.axes import Array, open_counts, with_open_class
from scbproj.model.engine import step
from scbproj.model.rates import Rates


def stock_residents(
    completed: Array,
    types: Sequence[DwellingType],
    movers: Array,
    population: Array,
    demolished: Array | None = None,
) -> Array:
    """`(year, area, origin, sex, age 0 … w)`: who lives in all that has been completed so far.

    `completed` is `(year, area, type)`. Within an age group, those in a new building are spread
    like the year's `movers`, and those in an older one like its `population`. `demolished` is
    `(year, year of completion, area, type)`: the dwellings demolished so far.
    """
    count = len(completed)
    building_age = np.subtract.outer(np.arange(count), np.arange(count))  # (year, completed in)
    result = np.zeros((count, completed.shape[1], *population.shape[1:]))
    for index, kind in enumerate(types):
        ages = [occupancy.building_age for occupancy in kind.occupancies]
        for occupancy, is_this in zip(kind.occupancies, np.eye(len(ages)), strict=True):
            weights = np.interp(building_age, ages, is_this, left=0)
            pattern = open_counts(population) if occupancy.building_age else movers
            residents = with_open_class(occupancy.residents(pattern, population[0]))
            dwellings = weights @ completed[..., index]
            if demolished is not None:
                dwellings -= np.einsum("yc,ycr->yr", weights, demolished[..., index])
            result += np.einsum("yr,yosa->yrosa", dwellings, residents)
    return result


def vacancies(before: Array, after: Array, rates: Rates) -> Array:
    """The net moves that turn one year's residents into the next year's, on top of `rates`.

    The arrivals in `rates` are those who come to these dwellings anyway. Residents may be negative,
    where they stand for dwellings that are gone or were never built.
    """
    nobody = np.zeros(rates.death_risk.shape[-1])
    net = nobody if rates.net_migrants is None else rates.net_migrants
    # With net migrants, even 0, the step does not hold a cohort at 0 or above.
    rates = rates._replace(net_migrants=net, destinations=_nobody_returns, adjustments=())
    moves = after - step(before, rates).population

    # Those who move in also bear children in the year that they come.
    moves[..., 0] = 0
    arrivals = open_counts(moves) + (nobody if rates.movers_in is None else rates.movers_in)
    moves[..., 0] = (after - step(before, rates._replace(movers_in=arrivals)).population)[..., 0]
    return np.asarray(moves)


def _nobody_returns(leavers: Array, ages: slice) -> Array:
    return np.zeros_like(leavers)
