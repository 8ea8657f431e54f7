"""The persons that a municipality gains from new dwellings, and when they come."""

from collections.abc import Sequence

import numpy as np

from scbproj.estimation import standards
from scbproj.features.housing.dwelling_types import DwellingType
from scbproj.features.housing.housing_stock import stock_residents, vacancies
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array, open_counts, ratio
from scbproj.model.engine import project_years, step
from scbproj.model.rates import Rates, yearly_rates
from scbproj.model.rules import RISKS


def changed_schedule(assumptions: Assumptions) -> str:
    """The field that the gain is added to: the moves in, or else the net migrants."""
    return "net_migrants" if assumptions.movers_in is None else "movers_in"


def usual_movers(assumptions: Assumptions) -> Array:
    """`(projected year, origin, sex, age)`: the movers whom new residents are like.

    Net migration does not tell who comes, so the population is weighted by a standard curve.
    """
    if assumptions.movers_in is not None:
        return assumptions.movers_in[assumptions.projected]
    movers = open_counts(assumptions.start * standards.migration(assumptions.open_age + 1))
    return np.repeat(movers[None], len(assumptions.years), axis=0)


def lagged(dwellings: Array, types: Sequence[DwellingType], before: Array) -> Array:
    """Spread `(year, …, type)` completed dwellings over the years in which their gain comes.

    The first year's share comes at once, and the same share of the rest in each later year.
    `before` is the result for the year before the first.
    """
    share = np.array([kind.first_year_share for kind in types])
    result = np.zeros_like(dwellings)
    for index, completed in enumerate(dwellings):
        before = result[index] = share * completed + (1 - share) * before
    return result


def extra_dwellings(
    built: Array, base_level: Array, before: Array, planned: int, types: Sequence[DwellingType]
) -> Array:
    """`(year, type)`: the lagged dwellings beyond those that the assumed migration holds.

    `before` is the lagged building of the last past year. After the first `planned` years, what is
    built is the base level, and the difference only fades.
    """
    held = base_level.copy()
    held[planned:] = lagged(base_level[planned:], types, held[planned - 1] if planned else before)
    return lagged(built, types, before) - held


def wanted_migrants(
    extra: Array, types: Sequence[DwellingType], residents: Array, assumptions: Assumptions
) -> Array:
    """`(year, origin, sex, age)`: the migrants that `(year, type)` lagged extra dwellings bring.

    `residents` are those of one new dwelling, by year and type.
    """
    gained = extra * np.array([kind.gained_share for kind in types])
    first = np.einsum("yt,ytosa->yosa", gained, residents)
    return np.asarray(first + _replacements(gained, types, residents, assumptions))


def _replacements(
    gained: Array, types: Sequence[DwellingType], first_residents: Array, assumptions: Assumptions
) -> Array:
    """Those who come from outside to refill the `gained` dwellings, for the types that say so."""
    refilled = gained * np.array([kind.replaced_from_outside for kind in types])
    movers = usual_movers(assumptions)
    result = np.zeros_like(movers)
    if not refilled.any():
        return result
    population = np.stack([year.population for year in project_years(assumptions)]).clip(min=0)
    residents = stock_residents(refilled[:, None], types, movers, population)[:, 0]
    before = np.zeros_like(assumptions.start)
    for index, rates in enumerate(yearly_rates(assumptions)):
        first = np.tensordot(refilled[index], first_residents[index], axes=1)
        alone = rates._replace(immigrants=0 * first, movers_in=first, net_migrants=None)
        needed = open_counts(vacancies(before, residents[index], alone))
        if rates.movers_in is not None:
            # An age that has too few movers to lose leaves fewer vacancies for the other ages.
            fewer, more = needed.clip(-movers[index], 0), needed.clip(min=0)
            needed = fewer + more * ratio(needed.sum() - fewer.sum(), more.sum(), 0.0).clip(min=0)
        result[index], before = needed, residents[index]
    return result


def possible_migrants(wanted: Array, assumptions: Assumptions) -> Array:
    """Limit a fall in migration, so that neither the moves in nor a cohort goes below 0."""
    if assumptions.movers_in is not None:
        return np.maximum(wanted, -assumptions.movers_in[assumptions.projected])
    added = wanted.copy()

    def with_added(year: int, population: Array, rates: Rates) -> Rates:
        at, net = year - assumptions.first_year, rates.net_migrants
        assert net is not None
        staying = 1 - sum(risk for name in RISKS if (risk := getattr(rates, name)) is not None)
        for _ in ("mothers", "infants"):  # the births depend on the mothers who are left
            cohorts = step(population, rates._replace(net_migrants=net + added[at])).cohorts
            added[at] = np.maximum(wanted[at], -cohorts * staying - net)
        return rates._replace(net_migrants=net + added[at])

    if (wanted < 0).any():
        list(project_years(assumptions, steer=with_added))
    return added
