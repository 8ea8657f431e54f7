"""A history whose shares by age are steady projects steady shares, whatever is counted."""

from dataclasses import replace

import numpy as np
import pytest

from scbproj.estimation.settings import Settings
from scbproj.features.compute import compute
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.features.regions.estimating.move_data import Moves
from scbproj.features.regions.regional_start import usual_shares
from scbproj.model.axes import aged, with_open_class
from scbproj.model.history import History, Observed
from tests.regions.making import assert_sums_to

AGES = np.arange(101)
CODES = ("campus", "families", "care", "rest")
GROUPS = (0, 1, 6, 16, 19, 25, 45, 65, 80)
DEATH_RISK = np.minimum(0.0002 + 0.00002 * np.exp(0.097 * AGES), 0.5)
ALIVE = np.cumprod(1 - DEATH_RISK)


def between(first, last):
    return (first <= AGES) & (last >= AGES)


def by_sex(by_age):
    return np.repeat(by_age[..., None, None, :] / 2, 2, axis=-2)


# The campus has 85 persons aged 16–18, and 400 at each age from 19 to 24.
PERSONS = by_sex(
    np.array(
        [
            np.where(between(19, 24), 400, 85 / 3 * ALIVE / ALIVE[17]),
            ALIVE
            * np.select([between(0, 18), between(19, 29), between(30, 52)], [150, 25, 130], 40),
            ALIVE * np.where(between(80, 100), 220, 20),
            ALIVE * 400,
        ]
    )
)


def observed(values, years, regions=CODES):
    stacked = np.stack([values] * len(years))
    return Observed(values=stacked, years=tuple(years), ages=tuple(AGES.tolist()), regions=regions)


def steady_history(counted):
    """Each cohort loses 6% by moves, and gains or loses what else it takes to keep its size."""
    years = range(2015, 2025)
    cohorts = with_open_class(aged(PERSONS))
    cohorts[..., 0] = PERSONS[..., 0]
    deaths = cohorts * DEATH_RISK
    net = PERSONS - cohorts + deaths
    moves_in, moves_out = (0.06 * cohorts + np.maximum(sign * net, 0) for sign in (1, -1))
    mothers = PERSONS[:, :, 1:] * between(25, 39)
    born = PERSONS[..., 0].sum(axis=(1, 2)) / mothers.sum(axis=(1, 2, 3))
    events = {"deaths": deaths, "births": mothers * born[:, None, None, None]}
    events |= {"moves_in": moves_in, "moves_out": moves_out}
    routes = None
    if counted == "routes":  # half of each area's moves are to and from the rest of the town
        pairs = {(code, "rest"): moves_out[at] for at, code in enumerate(CODES[:3])}
        pairs |= {("rest", code): moves_in[at] for at, code in enumerate(CODES[:3])}
        inside = np.stack([*pairs.values()]) / 2
        moves_in[3] += inside.sum(axis=0)
        moves_out[3] += inside.sum(axis=0)
        routes = Moves(tuple(pairs), observed(inside, years, tuple(map(repr, pairs))))
    measures = {"population": observed(PERSONS, range(2014, 2025))}
    for name, values in events.items():
        if counted == "the town's events":
            measures[name] = observed(values.sum(axis=0, keepdims=True), years, ("",))
        elif counted != "population":
            measures[name] = observed(values, years)
    return History(measures=measures, moves=routes)


def shares(population):
    groups = np.add.reduceat(population.sum(axis=(-3, -2)), GROUPS, axis=-1)
    return groups / groups.sum(axis=-2, keepdims=True)


def projected(history):
    settings = Settings(last_year=2034, moves_inside=False)
    results = compute(estimate(history, settings).assumptions)
    assert "regions.risks_cut" not in [p.code for p in results.problems if p.severity == "warning"]
    assert_sums_to(results.regional.outcome, results.outcome)
    return results.regional.outcome.population


@pytest.mark.parametrize("counted", ["population", "the town's events", "by area", "routes"])
def test_steady_shares_stay_steady(counted):
    population = projected(steady_history(counted))
    assert population[[0, 1, 10], 0, ..., 16:19].sum(axis=(1, 2, 3)) == pytest.approx(85, rel=0.05)
    change = shares(population) / shares(PERSONS) - 1
    assert np.abs(change).max() < 0.04


def test_chance_in_the_counts_does_not_hide_the_steps():
    history, random = steady_history("the town's events"), np.random.default_rng(1)
    people = history.measures["population"]
    drawn = replace(people, values=random.poisson(people.values).astype(float))
    population = projected(replace(history, measures={**history.measures, "population": drawn}))
    assert population[1:, 0, ..., 16:19].sum() / 10 == pytest.approx(85, rel=0.2)
    np.testing.assert_allclose(shares(population[10]) / shares(PERSONS), 1, atol=0.25)


def test_newcomers_of_18_do_not_follow_the_students():
    """The campus has 28 of 600 at that age. Smoothing alone would give it a quarter of them."""
    assert 28 / 600 < usual_shares(PERSONS)[0, 0, 0, 18] < 0.1
