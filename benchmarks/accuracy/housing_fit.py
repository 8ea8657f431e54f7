"""Fit the housing plan's measured defaults to Statistics Sweden's completed dwellings."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from benchmarks.measuring import DATA
from scbproj.model.axes import Array

LAGS = 5
"""The year of completion, and the four after it."""


@cache
def municipalities() -> tuple[pd.DataFrame, pd.DataFrame]:
    """The population from 2010, and the dwellings completed from 2011, by area and year."""
    rows = pd.read_csv(DATA / "housing/sweden_municipal_dwellings_2011_2024.csv.gz", dtype={0: str})
    population, completed = (
        rows.pivot(index="area", columns="year", values=name)
        for name in ("population", "completed")
    )
    return population, completed.dropna(axis=1)


@dataclass(frozen=True)
class Gain:
    by_lag: Array
    """The inhabitants gained for each dwelling, in the year of completion and the later ones."""
    spread: float
    """The standard deviation of their sum between municipalities, as a share of it."""

    @property
    def persons(self) -> float:
        return float(self.by_lag.sum())


def municipal_gain() -> Gain:
    """Regress each year's growth on the completions of that year and the four before it.

    Both are per inhabitant, with fixed effects for municipality and year. A municipality weighs as
    the square root of its population, since chance moves the small ones more.
    """
    population, completed = municipalities()
    years = completed.columns.to_numpy(int)[LAGS - 1 :]
    size = population.iloc[:, :1].to_numpy()
    weights = np.sqrt(size[:, 0])

    def within(counts: pd.DataFrame) -> Array:
        rates = counts.to_numpy() / size
        rates = rates - rates.mean(axis=1, keepdims=True)
        rates = rates - np.average(rates, axis=0, weights=weights)
        return np.asarray(rates * np.sqrt(weights)[:, None])

    growth = within(population.diff(axis=1)[years])
    building = np.stack([within(completed[years - lag]) for lag in range(LAGS)], axis=-1)
    by_lag = _regress(growth.ravel(), building.reshape(-1, LAGS))
    return Gain(by_lag, _spread(growth, building @ by_lag))


def _regress(growth: Array, building: Array) -> Array:
    """The least-squares slopes, one for each column of `building`."""
    return np.asarray(np.linalg.lstsq(building, growth, rcond=None)[0], dtype=float)


def _spread(observed: Array, fitted: Array) -> float:
    """The lasting part of the areas' differences in slope.

    That is the root of the covariance between an area's slopes in the period's two halves, since
    chance in one half is unrelated to chance in the other.
    """
    (early, late), (early_weight, late_weight) = (
        [half.sum(axis=1) for half in np.array_split(products, 2, axis=1)]
        for products in ((observed - fitted) * fitted, fitted**2)
    )
    return float(np.sqrt(early @ late / (early_weight @ late_weight)))


@dataclass(frozen=True, eq=False)
class Districts:
    """Sweden's RegSO in 2021–2023, as `(area, year)`."""

    growth: Array
    """The yearly change, less that of the municipality's areas whose stock stood still."""
    added: Array
    """`(area, year, type)`: the change in the stock of houses and flats.

    The figures are by tenure. Owner-occupied dwellings stand for houses, and all others for flats.
    """


@cache
def districts() -> Districts:
    rows = pd.read_csv(DATA / "housing/regso_2020_2023.csv.gz")
    rows["flats"] = rows.dwellings_rented + rows.dwellings_cooperative + rows.dwellings_unknown
    population, houses, flats = (
        rows.pivot(index="regso", columns="year", values=name)
        for name in ("population", "dwellings_owned", "flats")
    )
    stock, change = houses + flats, population.diff(axis=1).iloc[:, 1:]
    still = (stock[2023] - stock[2020]).abs() <= 0.005 * stock[2020]
    code, size = population.index.str[:4], population[2020]
    usual = change[still].groupby(code[still]).sum()
    usual = usual.div(size[still].groupby(code[still]).sum(), axis=0).reindex(code)
    usual = usual.fillna(change[still].sum() / size[still].sum())
    growth = change.to_numpy() - usual.to_numpy() * size.to_numpy()[:, None]
    return Districts(growth, np.diff(np.stack([houses, flats], axis=-1), axis=1).astype(float))


def persons_per_new_dwelling() -> Array:
    """Houses and flats: the areas' growth over three years, regressed on the dwellings added."""
    areas = districts()
    return _regress(areas.growth.sum(axis=1), areas.added.sum(axis=1))


def district_gain_by_lag() -> Array:
    """`(lag, type)`: growth in 2022–2023, regressed on that and the last year's building."""
    areas = districts()
    added = np.concatenate([areas.added[:, 1:], areas.added[:, :-1]], axis=-1).reshape(-1, 4)
    return _regress(areas.growth[:, 1:].ravel(), added).reshape(2, 2)
