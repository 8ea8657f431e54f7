"""What the step adds to SCB's model. Without its optional assumption, each changes nothing."""

import numpy as np

from scbproj.catalogue import Word
from scbproj.model.axes import FOREIGN, NATIVE, SEXES, Array
from scbproj.model.rates import Exits, Rates
from scbproj.problems import InputError, Problem


def exposed_to_death(cohorts: Array, rates: Rates) -> Array:
    """Net migrants are present for half the year on average."""
    return cohorts if rates.net_migrants is None else cohorts + rates.net_migrants / 2


def all_exits(cohorts: Array, deaths: Array, emigrants: Array, rates: Rates, ages: slice) -> Exits:
    """The paper's two exits and the added ones, each a risk times the cohort, and then adjusted."""
    risks = (rates.naturalisation_risk, rates.move_out_risk, rates.internal_risk)
    exits = Exits(deaths, emigrants, *(None if risk is None else cohorts * risk for risk in risks))
    for adjustment in rates.adjustments:
        exits = adjustment.exits(cohorts, exits, ages)
    return exits


def with_naturalisation(end: Array, exits: Exits) -> Array:
    if exits.naturalised is None:
        return end
    end = end - exits.naturalised
    end[..., NATIVE, :, :] += exits.naturalised[..., FOREIGN, :, :]
    return end


def with_domestic_moves(end: Array, exits: Exits, rates: Rates) -> Array:
    """Moves to and from the rest of the country follow the rules of emigration and immigration."""
    if exits.moves_out is not None:
        end = end - exits.moves_out
    return end if rates.movers_in is None else end + rates.movers_in


def with_moves_between_regions(
    end: Array, exits: Exits, rates: Rates, ages: slice
) -> tuple[Array, Array | None]:
    """The cohorts, and those among them who came from another region."""
    if exits.internal_out is None or rates.destinations is None:
        return end, None
    arrivals = rates.destinations(exits.internal_out, ages)
    return end - exits.internal_out + arrivals, arrivals


def with_net_migration(end: Array, rates: Rates) -> Array:
    """Only a net outflow can take a cohort below 0. Risks that sum to 1 may leave -1e-16."""
    if rates.net_migrants is not None:
        return end + rates.net_migrants
    return end if end.min() >= 0 else np.maximum(end, 0.0)


def adjusted_cohorts(cohorts: Array, rates: Rates, ages: slice) -> Array:
    for adjustment in rates.adjustments:
        cohorts = adjustment.cohorts(cohorts, ages)
    return cohorts


def adjusted_births(births: Array, rates: Rates) -> Array:
    for adjustment in rates.adjustments:
        births = adjustment.births(births)
    return births


def refuse_negative(population: Array, deaths: Array, year: int) -> None:
    """Raise if net migration took more persons than a cohort had. Rounding errors become 0."""
    below = (population < -1e-9) | (deaths[..., :-1] < -1e-9)
    below[..., -1] |= deaths[..., -1] < -1e-9
    if below.any():
        *_, origin, sex, age = (int(index) for index in np.argwhere(below)[0])
        who = Word(f"term.{SEXES[sex]}")
        cohort = {"year": year, "age": age, "who": who, "origin": origin, "sex": sex}
        raise InputError([Problem("error", "model.below_zero", values=cohort)])
    np.maximum(population, 0.0, out=population)
