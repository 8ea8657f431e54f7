"""The regions' rates as they came out in the projection: each year's events over those at risk.

They hold all that acted on the regions: their own rates, the housing plan, the scenario rows, and
the scaling to the parent area. Projected as they are, they give the same figures again.
"""

from operator import itemgetter

import numpy as np

from scbproj.estimation.exposure import cohorts_at_risk
from scbproj.features.regions.destinations import destinations
from scbproj.features.regions.regional_projection import Regional
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array, mean_women, open_counts, open_risks, ratio
from scbproj.model.outcome import Outcome
from scbproj.model.rates import Destinations, Rates, child_shares


def realised_rates(parent: Assumptions, regional: Regional) -> list[Rates]:
    """The regions' rates in each projected year, as events over those at risk."""
    yearly = []
    for index, year in enumerate(parent.years):
        events = regional.outcome.map(itemgetter(index))
        rates = _rates(events, regional.outcome.population[index + 1], child_shares(parent))
        if events.internal_out is not None and events.internal_in is not None:
            assumed = destinations(regional.regions, year, parent.open_age)
            realised = _destinations(assumed, events.internal_out, events.internal_in)
            rates = rates._replace(destinations=realised)
        yearly.append(rates)
    return yearly


def _rates(year: Outcome, end: Array, shares: Array) -> Rates:
    """One year's rates, from its events and the populations at its start (in `year`) and end."""
    cohorts = cohorts_at_risk(year.population, year.newborns[..., 0])
    exposed = cohorts if year.net_migration is None else cohorts + year.net_migration / 2

    def rate(events: Array, at_risk: Array) -> Array:
        return open_risks(ratio(events, at_risk, otherwise=0.0))

    def risk(events: Array | None) -> Array | None:
        return None if events is None else rate(events, cohorts)

    def counts(persons: Array | None) -> Array | None:
        return None if persons is None else open_counts(persons)

    return Rates(
        fertility=rate(year.births, mean_women(year.population, end)),
        death_risk=rate(year.deaths, exposed),
        emigration_risk=rate(year.emigration, cohorts),
        immigrants=open_counts(year.immigration),
        naturalisation_risk=risk(year.naturalised),
        net_migrants=counts(year.net_migration),
        move_out_risk=risk(year.moves_out),
        movers_in=counts(year.moves_in),
        child_shares=shares,
        internal_risk=risk(year.internal_out),
    )


def _destinations(assumed: Destinations, left: Array, arrived: Array) -> Destinations:
    """The assumed destinations, corrected to where those who left did arrive."""
    expected, arrived = assumed(open_risks(left), slice(None)), open_risks(arrived)
    correction = ratio(arrived, expected, otherwise=0.0)
    unexpected = np.where(expected == 0, arrived, 0.0)

    def arrivals(leavers: Array, ages: slice) -> Array:
        return assumed(leavers, ages) * correction[..., ages] + unexpected[..., ages]

    return arrivals
