"""Score the housing plan: forecasts that are given the true building, against those with no plan.

The fit behind the measured defaults, and the sub-area rule against real districts, are shown too.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from benchmarks.accuracy import housing_districts, housing_fit, panels
from benchmarks.accuracy.housing_districts import RULES, table
from benchmarks.measuring import DATA
from scbproj.estimation.settings import Settings
from scbproj.features.housing import dwelling_types
from scbproj.features.housing.housing_effect import with_housing
from scbproj.features.housing.housing_plan import Building, Housing
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.model.axes import Array
from scbproj.model.engine import project
from scbproj.model.indicators import total

LINKOPING_AIM = 0.85
LINKOPING_ORIGINS = np.arange(1981, 2016)
"""The accuracy benchmark's origins that have ten years of outcome."""
SWEDISH_ORIGINS = (2015, 2017, 2019)
"""The municipalities' ages are known for 2010–2019, and their totals up to 2024."""

Completed = Mapping[int, Sequence[float]]
"""The houses and the flats completed in each year."""


def report(sample: int | None, seed: int) -> Iterator[str]:
    yield from _fit()
    yield ""
    yield "## The true building given: root mean square error, over that with no plan"
    all_origins = linkoping(LINKOPING_ORIGINS.tolist())
    parts = {
        f"Linköping, from 1981–2015 (aim {LINKOPING_AIM})": all_origins,
        "Linköping, from 1981–1989": all_origins[LINKOPING_ORIGINS < 1990],
        "Linköping, from 1990–2015": all_origins[LINKOPING_ORIGINS >= 1990],
        "Linköping, from 2016–2020": linkoping(range(2016, 2021), years=5),
        "twelve cities": cities(),
        "twelve cities, common error removed": _less_common(cities()),
        "municipalities, common error removed": _less_common(municipalities(sample, seed)),
    }
    rows = [
        [name, rule, *(f"{ratio:.2f}" if ratio else "" for ratio in ratios)]
        for name, errors in parts.items()
        for rule, ratios in zip(RULES, scores(errors), strict=True)
    ]
    yield from table(["cases", "types", "yearly", "total, 5 years", "total, 10 years"], rows)
    yield ""
    yield "Yearly is net migration, but growth for the municipalities, whose moves are not known."
    yield ""
    yield from housing_districts.report()


def scores(errors: Array) -> Array:
    """`(rule, measure)`: yearly, and the total at 5 and 10 years, which is 0 if out of reach."""
    yearly, totals = np.moveaxis(errors**2, -2, 0)
    squares = [yearly.mean(axis=(0, 1, -1)), *totals.mean(axis=(0, 1)).T[4::5]]
    ratios = np.sqrt([square[1:] / square[0] for square in squares])
    return np.pad(ratios, ((0, 3 - len(ratios)), (0, 0))).T


def linkoping(origins: Sequence[int], years: int = 10) -> Array:
    """`(origin, area, no plan or rule, yearly or total, year)`: errors, per inhabitant."""
    panel = panels.panel("linkoping")
    counts = {
        name: pd.Series(measure.values.sum(axis=(1, 2, 3, 4)), measure.years)
        for name, measure in panel.histories["0580"].measures.items()
    }
    net = counts["moves_in"] + counts["immigration"] - counts["moves_out"] - counts["emigration"]
    dwellings = pd.read_csv(DATA / "housing/linkoping_completed_1968_2025.csv.gz", index_col="year")
    completed = _by_type(dwellings.completed, _share_of_houses(_cities().loc[["0580"]]))
    cases = (panels.Case(panel, "0580", origin) for origin in origins)
    return np.array([[_errors(one, years, completed, counts["population"], net)] for one in cases])


@cache
def cities() -> Array:
    """The same errors for twelve cities, whose completions are known by type."""

    def errors(area: str, origin: int) -> Array:
        own, case = _cities().loc[area], panels.Case(panels.panel("sweden"), area, origin)
        completed = dict(zip(own.index, own[["houses", "flats"]].to_numpy(), strict=True))
        return _errors(case, 5, completed, own.population, own.net_migration)

    areas = _cities().index.unique("area")
    return np.array([[errors(area, origin) for area in areas] for origin in SWEDISH_ORIGINS])


def municipalities(sample: int | None, seed: int) -> Array:
    """The same errors for all municipalities, with the twelve cities' share of houses."""
    population, dwellings = housing_fit.municipalities()

    def errors(area: str, origin: int) -> Array:
        completed = _by_type(dwellings.T[area], _share_of_houses(_cities()))
        case = panels.Case(panels.panel("sweden"), area, origin)
        return _errors(case, 5, completed, population.T[area])

    areas = panels.sampled(population.index, sample, seed)
    return np.array([[errors(area, origin) for area in areas] for origin in SWEDISH_ORIGINS])


def _errors(
    case: panels.Case,
    count: int,
    completed: Completed,
    population: pd.Series,
    net_migration: pd.Series | None = None,
) -> Array:
    """Estimate from the case's history, and project with no plan and with each of `RULES`."""
    given = estimate(case.history, Settings(last_year=case.origin + count)).assumptions
    years, errors = list(given.years), []
    for types in (None, *RULES.values()):
        rows = [
            Building(year, kind.name, number)
            for year, numbers in completed.items()
            for kind, number in zip(types or (), numbers, strict=False)
        ]
        outcome = project(with_housing(replace(given, housing=Housing(tuple(rows), types or ()))))
        totals = total(outcome.population)
        yearly = np.diff(totals) - population.diff()[years]
        if net_migration is not None:
            natural = total(outcome.newborns) - total(outcome.deaths)
            yearly = np.diff(totals) - natural - net_migration[years]
        errors.append([yearly, totals[1:] - population[years]])
    return np.asarray(np.array(errors) / case.size)


def _less_common(errors: Array) -> Array:
    """Take away the areas' mean error in each year, which is the country's surprise."""
    return np.asarray(errors - errors.mean(axis=1, keepdims=True))


@cache
def _cities() -> pd.DataFrame:
    rows = pd.read_csv(DATA / "panels/sweden_12_cities_quarterly.csv.gz", dtype={"area": str})
    return rows.groupby(["area", "year"]).agg(
        population=("population", "last"),
        net_migration=("net_migration", "sum"),
        houses=("completed_houses", "sum"),
        flats=("completed_flats", "sum"),
    )


def _share_of_houses(rows: pd.DataFrame) -> float:
    """The mean of the cities' shares."""
    sums = rows.groupby("area").sum()
    return float((sums.houses / (sums.houses + sums.flats)).mean())


def _by_type(dwellings: pd.Series, houses: float) -> Completed:
    return dict(zip(dwellings.index, np.outer(dwellings, [houses, 1 - houses]), strict=True))


def _fit() -> Iterator[str]:
    gain, houses = housing_fit.municipal_gain(), _share_of_houses(_cities())
    house, flat = dwelling_types.MEASURED_PERSONS.values()
    fitted_house, fitted_flat = housing_fit.persons_per_new_dwelling()
    share = gain.persons / (houses * house + (1 - houses) * flat)
    first = gain.by_lag[0] / gain.persons
    rows = {
        "persons in a house": (fitted_house, house),
        "persons in a flat": (fitted_flat, flat),
        f"gain, with {houses:.0%} houses": (share, dwelling_types.MEASURED_GAIN),
        "share in first year": (first, dwelling_types.MEASURED_FIRST_YEAR_SHARE),
        "spread": (gain.spread, dwelling_types.MEASURED_SPREAD),
    }
    yield "## Housing: the measured defaults"
    yield from table(["", "fitted", "default"], ([n, *_shown(v)] for n, v in rows.items()))
    by_house, by_flat = housing_fit.district_gain_by_lag().T
    lags = {"municipalities": gain.by_lag, "RegSO, houses": by_house, "RegSO, flats": by_flat}
    shown = ([name, ", ".join(_shown(persons))] for name, persons in lags.items())
    yield from table(["", "inhabitants for each dwelling, from the year of completion"], shown)


def _shown(numbers: Iterable[float]) -> list[str]:
    return [f"{number:.2f}" for number in numbers]
