"""One year's rates for every region, from the parent area's."""

from typing import Any

import numpy as np

from scbproj.features.regions.destinations import destinations, normalised
from scbproj.features.regions.region_data import OWN_RATES, Regions, Schedule
from scbproj.features.regions.regional_start import shares_of, usual_shares
from scbproj.model.axes import PERSONS, WOMEN, Array, aged
from scbproj.model.rates import Rates
from scbproj.model.rules import RISKS, ROUNDING


def regional_rates(regions: Regions, year: int, population: Array, parent: Rates) -> Rates:
    """One year's rates for all the regions.

    A rate that they share has no region axis, and is broadcast.
    """
    open_age = population.shape[-1] - 1
    usual = usual_shares(population)

    def shares(given: Schedule | None) -> Array:
        return normalised(given.at(year, open_age)) if given else usual

    changed: dict[str, Any] = {
        name: own_rates(regions, name, getattr(parent, name), year, open_age) for name in OWN_RATES
    }
    from_abroad = shares(regions.immigrant_shares)
    changed["immigrants"] = parent.immigrants * from_abroad
    if parent.movers_in is not None:
        changed["movers_in"] = parent.movers_in * shares(regions.mover_shares)
    if parent.net_migrants is not None:
        present = _cohort_shares(population, changed["fertility"], from_abroad)
        net = parent.net_migrants
        changed["net_migrants"] = net * np.where(net < 0, present, from_abroad)
    if regions.internal_risk:
        changed["internal_risk"] = regions.internal_risk.at(year, open_age) * np.ones(open_age + 2)
        changed["destinations"] = destinations(regions, year, open_age)
    return parent._replace(**changed)


def with_capped_risks(rates: Rates, population: Array) -> tuple[Rates, Array]:
    """Rates in which no cohort's risks sum above 1, and the exits that this costs each region.

    Moves between the regions give way first, since they leave the parent area as it is.
    """
    risks = [getattr(rates, name) for name in RISKS if getattr(rates, name) is not None]
    others = sum(risks[1:], risks[0])
    total = others if rates.internal_risk is None else others + rates.internal_risk
    if total.max() <= 1 + ROUNDING:
        return rates, np.zeros(len(population))
    if rates.internal_risk is not None:
        rates = rates._replace(internal_risk=np.clip(1 - others, 0, rates.internal_risk))
    return rates.capped(), (aged(population) * np.maximum(total - 1, 0)).sum(axis=PERSONS)


def own_rates(
    regions: Regions, name: str, rates: Array | None, year: int, open_age: int
) -> Array | None:
    """The parent area's rates or a region's own, times its level."""
    if rates is not None and name in regions.own:
        own = regions.own[name].at(year, open_age)
        rates = np.where(np.isnan(own), rates, own)
    if rates is not None and name in regions.levels:
        rates = rates * regions.levels[name].at(year, open_age)
    return rates


def _cohort_shares(population: Array, fertility: Array, otherwise: Array) -> Array:
    """Each region's share of each cohort, since a net outflow can take only those who are there."""
    cohorts = aged(population)
    cohorts[..., :1] = (fertility * cohorts[..., WOMEN:, :]).sum(axis=PERSONS, keepdims=True)
    return shares_of(cohorts, otherwise)
