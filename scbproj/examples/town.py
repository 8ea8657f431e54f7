"""The example municipality's past: whole persons, drawn year by year with the engine."""

from typing import NamedTuple

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.estimation import standards
from scbproj.examples import sweden
from scbproj.examples.whole_persons import Chance
from scbproj.features.housing.dwelling_types import modelled_types
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import NATIVE, Array
from scbproj.model.engine import project
from scbproj.model.history import History, Observed
from scbproj.model.outcome import Outcome
from scbproj.model.rates import Rates


class Area(NamedTuple):
    name: str
    persons: int
    weights: tuple[float, ...]
    """How common the ages in `_KNOTS` are there, against the country."""


_KNOTS = (5, 15, 24, 40, 60, 85)
AREAS = {
    "11": Area("Centrum", 9000, (0.7, 0.7, 1.3, 0.9, 1.0, 1.6)),
    "12": Area("Hamnen", 2500, (0.9, 0.7, 1.5, 1.2, 0.9, 0.7)),
    "13": Area("Norrby", 7000, (1.4, 1.4, 0.6, 1.2, 0.9, 0.6)),
    "14": Area("Söderby", 5500, (1.0, 1.1, 0.6, 0.9, 1.2, 1.2)),
    "15": Area("Skogsbygden", 400, (0.7, 0.9, 0.4, 0.8, 1.5, 1.3)),
}
HOUSE, FLAT, SENIOR = 0, 1, 3
"""Places among the modelled types of dwelling."""

FIRST_YEAR, PUBLISHED = 2016, range(2025, 2046)
_COUNTRY_FROM = 2020
_SEED = 2
_FERTILITY = {2016: 0.98, 2021: 0.84, 2023: 0.76}
"""Against the country's, as is the mortality."""
_MORTALITY = 1.05
_MOVES_OUT, _MOVES_IN, _EMIGRATION, _IMMIGRATION = 0.05, 0.045, 0.004, 0.006
"""Shares of the first population. Those who move into new dwellings come on top."""


def built(year: int) -> dict[tuple[str, int], int]:
    """The dwellings completed in a year, by area and type."""
    return {("11", FLAT): 30 + 15 * (year % 3), ("13", HOUSE): 18 + 4 * (year % 4)}


def history(language: Language, last_year: int) -> History:
    """The population is known by sub-area, and the events for the whole municipality."""
    country = sweden.assumptions(language)
    nation = project(country).map(lambda counts: counts.sum(axis=1, keepdims=True))
    drawn = _drawn(country, nation, range(FIRST_YEAR, last_year + 1))
    measures = {"population": _observed(drawn.population, FIRST_YEAR - 1, tuple(AREAS))}
    for name, counts in drawn.arrays().items():
        if name not in ("population", "newborns"):
            measures[name] = _observed(counts.sum(axis=1, keepdims=True), FIRST_YEAR)

    first, stop = (nation.years.index(year) for year in (_COUNTRY_FROM, last_year + 1))
    reference = {
        "population": _observed(
            nation.population[first : stop + 1, None].round(), _COUNTRY_FROM - 1
        ),
        "births": _observed(nation.births[first:stop, None].round(), _COUNTRY_FROM),
        "deaths": _observed(nation.deaths[first:stop, None].round(), _COUNTRY_FROM),
    }
    return History(
        measures=measures,
        reference=reference,
        published=_published(country),
        region_names={code: area.name for code, area in AREAS.items()},
        title=say("town.title", language),
        sources=(say("town.source", language),),
        modelled=True,
    )


def _drawn(country: Assumptions, nation: Outcome, years: range) -> Outcome:
    """The sub-areas are a leading axis, and exchange nobody."""
    chance = Chance(np.random.default_rng(_SEED))
    ages = np.arange(country.open_age + 2)
    weights = np.array([np.interp(ages, _KNOTS, area.weights) for area in AREAS.values()])
    sizes = np.array([area.persons for area in AREAS.values()], dtype=float)

    def spread(by_age: Array) -> Array:
        """Each area's persons, at ages as common as in `by_age` and as in the area."""
        persons = by_age * weights[:, None, None, : by_age.shape[-1]]
        return np.asarray(persons * (sizes / persons.sum(axis=(1, 2, 3)))[:, None, None, None])

    held = slice(country.years.index(years.start), country.years.index(years.stop))
    expected = spread(nation.population[held.start])
    start = chance.random.poisson(expected).astype(float)
    moving = standards.migration(len(ages)) * np.ones((len(years), 1, 2, 1))
    leaving = moving * expected.sum() / (expected * moving[0, ..., :-1]).sum()
    arriving = spread(moving[0] * standards.survivors(len(ages)) ** 4)
    types = modelled_types("sv")

    def steer(year: int, population: Array, rates: Rates) -> Rates:
        movers = _MOVES_IN * arriving
        for (code, kind), number in built(year).items():
            at = list(AREAS).index(code)
            movers[at] += number * types[kind].residents(movers[None, at], population[at])[0]
        arrivals = rates._replace(immigrants=_IMMIGRATION * arriving, movers_in=movers)
        return chance.applied(arrivals, len(AREAS))

    level = np.interp(years, list(_FERTILITY), list(_FERTILITY.values()))[:, None, None, None]
    whole = Assumptions(
        first_year=years[0],
        last_year=years[-1],
        start=start.sum(axis=0),
        fertile_ages=country.fertile_ages,
        fertility=level * country.fertility[held, NATIVE, None],
        death_risk=_MORTALITY * country.death_risk[held, NATIVE, None],
        emigration_risk=_EMIGRATION * leaving,
        move_out_risk=_MOVES_OUT * leaving,
        immigrants=np.zeros_like(leaving),
    )
    return project(whole, start=start, steer=steer)


def _published(country: Assumptions) -> dict[str, Observed]:
    held = slice(country.years.index(PUBLISHED.start), country.years.index(PUBLISHED.stop))
    at = np.s_[held, None, NATIVE, None, :, :-1]
    death_rate = -np.log1p(-country.death_risk[at])
    death_rate[..., 0] *= 2  # a newborn is at risk for half the year
    rates = {"death_rate": death_rate, "fertility_rate": country.fertility[at]}
    return {name: _observed(values.round(6), PUBLISHED.start) for name, values in rates.items()}


def _observed(values: Array, first_year: int, regions: tuple[str, ...] = ("",)) -> Observed:
    years = tuple(range(first_year, first_year + len(values)))
    return Observed(
        values=values, years=years, ages=tuple(range(values.shape[-1])), regions=regions
    )
