"""Real areas over time, as the histories that an analyst would have had in each origin year.

for case in cases(panel("norway"), sample=30):
    estimate(case.history)    # nothing after case.origin, of the area or of its country
    case.truth[case.origin + 5]    # the population by single age, both sexes together
"""

import random
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.measuring import DATA
from scbproj.estimation.estimate import until
from scbproj.model.axes import Array, ratio
from scbproj.model.history import History, Observed

OPEN_AGE = 100
YEARS_KNOWN = 26
"""No default looks further back than this, so older years are left out to save time."""
CHOOSING_COUNTRIES = ("AUT", "CAN", "CZE", "FRATNP", "HUN", "NLD", "PRT", "USA")


@dataclass(frozen=True)
class Panel:
    name: str
    title: str
    histories: Mapping[str, History]
    """Each area's whole history, with its country as the reference."""
    origins: Sequence[int]
    chosen_on: Callable[[str, int], bool] = lambda area, origin: False
    """Whether the defaults were searched for on a case. The final pick had all cases in view."""


@dataclass(frozen=True, eq=False)
class Case:
    panel: Panel
    area: str
    origin: int

    @property
    def history(self) -> History:
        """What was known at the end of the origin year."""
        known = until(self.panel.histories[self.area], self.origin)
        first = self.origin - YEARS_KNOWN
        measures, reference = (_since(part, first) for part in (known.measures, known.reference))
        return replace(known, measures=measures, reference=reference)

    @cached_property
    def truth(self) -> dict[int, Array]:
        """The population by age in every year that is complete, before and after the origin."""
        population = self.panel.histories[self.area].measures["population"]
        by_age = population.values.sum(axis=(1, 2, 3))
        yearly = zip(population.years, by_age, strict=True)
        return {year: persons for year, persons in yearly if persons.sum() > 0}

    @property
    def known(self) -> dict[int, Array]:
        """`truth` up to the origin, for the naive methods."""
        return {year: persons for year, persons in self.truth.items() if year <= self.origin}

    @property
    def size(self) -> float:
        return float(self.truth[self.origin].sum())

    @property
    def held_out(self) -> bool:
        return not self.panel.chosen_on(self.area, self.origin)


def cases(panel: Panel, sample: int | None = None, seed: int = 1) -> Iterator[Case]:
    """Each area at each origin with five years on both sides. `sample` draws so many areas."""
    for area in sampled(panel.histories, sample, seed):
        for origin in panel.origins:
            case = Case(panel, area, origin)
            if {origin - 5, origin, origin + 5} <= case.truth.keys():
                yield case


def sampled(areas: Iterable[str], sample: int | None, seed: int) -> list[str]:
    """So many of the areas, drawn at random, or all of them."""
    ordered = sorted(areas)
    if sample is None or sample >= len(ordered):
        return ordered
    return sorted(random.Random(seed).sample(ordered, sample))


def population_alone(history: History) -> History:
    """Only the population by age: no sexes, no events and no country."""
    population = history.measures["population"]
    both_sexes = replace(population, values=population.values.sum(axis=3, keepdims=True))
    return History(measures={"population": both_sexes})


@cache
def panel(name: str) -> Panel:
    return PANELS[name]()


def totals(name: str) -> dict[str, dict[int, float]]:
    """One of `TOTALS`: each area's population by year."""
    table = _read(TOTALS[name][1])
    return {
        str(area): dict(zip(rows.year, rows.population.astype(float), strict=True))
        for area, rows in table.groupby("area")
    }


def _since(measures: Mapping[str, Observed], first: int) -> dict[str, Observed]:
    years = {name: [y for y in measure.years if y >= first] for name, measure in measures.items()}
    return {n: m.part(years[n], m.regions) for n, m in measures.items() if years[n]}


def _read(path: str) -> pd.DataFrame:
    table = pd.read_csv(DATA / path, dtype={"area": str})
    return table.rename(columns={"region": "area"}).dropna(
        subset=table.columns.intersection(["age"])
    )


def _observed(rows: pd.DataFrame, column: str, **fields: Any) -> Observed:
    """One area's measure, with the oldest ages summed. Years without it are left out."""
    rows = rows.dropna(subset=column)
    years, year = np.unique(rows.year, return_inverse=True)
    sexes, sex = np.unique(rows.sex.to_numpy(str), return_inverse=True)
    values = np.zeros((len(years), 1, 1, len(sexes), OPEN_AGE + 1))
    age = np.minimum(rows.age.to_numpy(int), OPEN_AGE)
    np.add.at(values, (year, 0, 0, sex, age), rows[column].to_numpy(float))
    ages = tuple(range(OPEN_AGE + 1))
    return Observed(values=values, years=tuple(years.tolist()), ages=ages, **fields)


def _norway() -> dict[str, Observed]:
    rows = _read("panels/norway_national.csv.gz")
    return {
        "population": _observed(rows, "population"),
        "deaths": _observed(rows, "deaths", age_basis="event"),
        "fertility_rate": _observed(rows[rows.sex == "women"], "fertility_rate", age_basis="event"),
    }


def _sweden() -> dict[str, Observed]:
    births = _read("sweden/births_by_mother_age_1968_2024.csv")
    deaths = _read("sweden/deaths_exposure_1969_2020.csv")
    return {
        "population": _observed(_read("sweden/population_1968_2025.csv"), "value"),
        "births": _observed(births, "value"),
        "deaths": _observed(deaths, "deaths", age_basis="event"),
    }


def _norwegian(rows: pd.DataFrame) -> dict[str, History]:
    country = _norway()
    return {
        str(area): History(measures={"population": _observed(own, "population")}, reference=country)
        for area, own in rows.groupby("area")
    }


_NORWEGIAN_ORIGINS = (2010, 2012, 2014, 2015, 2018, 2020)


def _municipalities() -> Panel:
    """Those with a change of borders or a gap are left out."""
    rows, areas = _read("panels/norway_municipalities.csv.gz"), _read("panels/norway_areas.csv")
    every_other = set(sorted(areas.area)[::2])
    histories = _norwegian(rows[rows.area.isin(areas.area[areas.flag.isna()])])
    title = "Norwegian municipalities"
    return Panel("norway", title, histories, _NORWEGIAN_ORIGINS, lambda a, _: a in every_other)


def _districts() -> Panel:
    """Stavanger and Trondheim changed their borders, and are left out."""
    rows = _read("panels/norway_city_districts.csv.gz")
    histories = _norwegian(rows[rows.area.str.contains("oslo|bergen")])
    return Panel("districts", "Districts of Oslo and Bergen", histories, _NORWEGIAN_ORIGINS)


def _counties() -> Panel:
    country = _sweden()
    measures: dict[str, dict[str, Observed]] = {}
    for name in ("population", "births", "deaths"):
        basis = "event" if name == "deaths" else "year_end"
        for area, rows in _read(f"sweden/county_{name}_1968_2015.csv.gz").groupby("area"):
            measures.setdefault(str(area), {})[name] = _observed(rows, "value", age_basis=basis)
    histories = {area: History(measures=own, reference=country) for area, own in measures.items()}
    origins = range(1981, 2010, 2)
    return Panel("counties", "Swedish counties", histories, origins, lambda _, year: year <= 1995)


def _swedish_municipalities() -> Panel:
    """Their ages are known for 2010–2019, so only the next years can be scored."""
    country, histories = _sweden(), {}
    for area, rows in _read("panels/sweden_municipalities_2010_2019.csv.gz").groupby("area"):
        measures = {
            "population": _observed(rows, "population"),
            "deaths": _observed(rows[rows.year > 2010], "deaths", age_basis="event"),
        }
        histories[str(area)] = History(measures=measures, reference=country)
    every_other = set(sorted(histories)[::2])
    return Panel("sweden", "Swedish municipalities", histories, (), lambda a, _: a in every_other)


def _linkoping() -> Panel:
    """Each age's moves are split into domestic and foreign alike for men and women."""
    rows, kinds = _read("panels/linkoping.csv.gz"), _read("panels/linkoping_moves_by_kind.csv.gz")
    women = rows[rows.sex == "women"]
    children = [women.assign(sex="men", born=women.boys_born), women.assign(born=women.girls_born)]
    measures = {
        "population": _observed(rows, "population"),
        "births": _observed(pd.concat(children), "born"),
        "deaths": _observed(rows, "deaths"),
    }
    for column, domestic, foreign, foreign_column in (
        ("all_in", "moves_in", "immigration", "immigrants"),
        ("all_out", "moves_out", "emigration", "emigrants"),
    ):
        moves = _observed(rows, column)
        at_home, abroad = (_observed(kinds, kind).values for kind in (domestic, foreign_column))
        share = ratio(abroad, at_home + abroad, otherwise=0.0)
        measures[foreign] = replace(moves, values=moves.values * share)
        measures[domestic] = replace(moves, values=moves.values * (1 - share))
    history = History(measures=measures, reference=_sweden())
    return Panel("linkoping", "Linköping", {"0580": history}, range(1981, 2021))


def _countries() -> Panel:
    histories = {}
    for area, rows in _read("panels/countries.csv.gz").groupby("area"):
        measures = {
            "population": _observed(rows, "population"),
            "births": _observed(rows, "births", age_basis="event"),
            "deaths": _observed(rows, "deaths", age_basis="event"),
        }
        histories[str(area)] = History(measures=measures)
    origins = range(1976, 2010, 3)
    return Panel("countries", "Countries", histories, origins, lambda a, _: a in CHOOSING_COUNTRIES)


PANELS: dict[str, Callable[[], Panel]] = {
    "norway": _municipalities,
    "districts": _districts,
    "sweden": _swedish_municipalities,
    "counties": _counties,
    "linkoping": _linkoping,
    "countries": _countries,
}
TOTALS = {
    "sweden-totals": ("Swedish municipalities", "panels/sweden_municipal_totals.csv.gz"),
    "australia-totals": ("Australian small areas", "panels/australia_sa2_totals.csv.gz"),
}
"""Panels without ages, which `estimate` cannot use. They test the trend that it steers towards."""
