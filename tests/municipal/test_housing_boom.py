"""A building boom that has ended is taken out of the estimate."""

from dataclasses import replace

import numpy as np
import pytest

from scbproj.estimation import standards
from scbproj.estimation.settings import Settings
from scbproj.features.compute import compute
from scbproj.features.housing.dwelling_types import default_types
from scbproj.features.housing.housing_plan import Building, Housing
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.model.engine import project
from scbproj.model.history import History
from tests.cases import flat
from tests.municipal.making import observed

BOOM = dict.fromkeys((2022, 2023, 2024), 176)


def steady_town():
    """9,000 persons in 2003, whose births and moves have long kept their number still."""
    ages = np.arange(102)
    town = flat(years=200, open_age=100, start=45, movers_in=0, move_out_risk=0)
    moving = standards.migration(102)
    movers = 225 * moving * (ages < 85)
    fertility = 1.7 / 15 * ((ages >= 24) & (ages < 39))
    town = replace(
        town,
        death_risk=town.death_risk + np.minimum(2e-5 * np.exp(0.1 * ages), 0.5),
        fertility=town.fertility + fertility,
        movers_in=town.movers_in + movers,
        move_out_risk=town.move_out_risk + 4.5 * moving,
    )
    start = project(town).population[-1]
    size = 9000 / start.sum()
    arrays = {name: values[:31] for name, values in town.arrays().items() if name != "start"}
    arrays["movers_in"] = size * arrays["movers_in"]
    return replace(town, first_year=2004, last_year=2034, start=size * start, **arrays)


def building(types, years):
    rows = (Building(year, types[1].name, BOOM.get(year, 0)) for year in years)
    return Housing(tuple(rows), types)


def errors(types, measures):
    """The error in 2034 with no plan and with the true one, in a town that follows the types."""
    truth = compute(replace(steady_town(), housing=building(types, range(2003, 2035)))).outcome
    counted = {"population": observed(dict(zip(range(2003, 2025), truth.population, strict=False)))}
    for name in measures:
        counted[name] = observed(dict(zip(range(2004, 2025), getattr(truth, name), strict=False)))
    given = estimate(History(measures=counted), Settings(last_year=2034)).assumptions
    planned = replace(given, housing=building(types, range(2005, 2035)))
    totals = [compute(one).outcome.population[-1].sum() for one in (given, planned)]
    return np.array(totals) / truth.population[-1].sum() - 1


@pytest.mark.parametrize("measures", [(), ("deaths", "moves_in", "moves_out")])
def test_a_town_that_plans_nothing_does_not_keep_its_boom(measures):
    without, with_plan = errors(default_types("sv"), measures)
    assert without > 0.02
    assert -0.02 < with_plan < 0
