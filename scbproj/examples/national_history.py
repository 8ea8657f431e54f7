"""A modelled history of a country like Sweden, with a data sheet for each of SCB's modules.

It is the national example's projection, with waves in fertility and immigration, rounded to whole
persons. The splits by cause, birth order, group and length of stay are made up to be plausible.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.estimation import modules
from scbproj.estimation.modules import GroupLevel, Return, Stay
from scbproj.examples import sweden
from scbproj.model.axes import FOREIGN, USUAL_FERTILE_AGES, Array
from scbproj.model.engine import project
from scbproj.model.history import History, Observed, Span
from scbproj.model.rates import Rates

YEARS = range(2010, 2025)
_AGES = np.arange(sweden.OPEN_AGE + 1)
_TIME = (np.array(YEARS) - YEARS[-1])[:, None, None, None]
_FIVE_YEAR_GROUPS = (0, 1, *range(5, 101, 5))

_FERTILITY = {2004: 1.0, 2010: 1.08, 2017: 0.98, 2024: 0.86}
_IMMIGRATION = {2004: 1.0, 2010: 1.3, 2016: 1.9, 2020: 1.1, 2024: 1.2}

# A cause's weight at the ages 0, 20, 60 and 90, and its yearly change against the others.
_CAUSES = {
    "circulatory": ((2, 5, 25, 45), -0.02),
    "cancer": ((5, 10, 45, 15), 0.002),
    "accidents": ((5, 60, 8, 3), 0.005),
    "other_causes": ((88, 25, 22, 37), 0.008),
}
# Each birth order's children per woman, and the mothers' mean age.
_ORDERS = {"1": (0.83, 28.8), "2": (0.68, 31.8), "3": (0.24, 33.8), "4": (0.09, 35.5)}


class _Group(NamedTuple):
    share: float
    growth: float
    """Of the share, a year."""
    children: float
    """How common they are, against the other groups."""
    leaving: float
    """The risk of emigrating, against the other groups."""


_GROUPS = {
    "nordic": _Group(0.1, -0.02, 0.7, 2.0),
    "european": _Group(0.27, 0.01, 0.7, 1.4),
    "high": _Group(0.18, 0.02, 0.8, 1.2),
    "medium": _Group(0.32, -0.01, 1.3, 0.6),
    "low": _Group(0.13, -0.02, 1.5, 0.5),
}
# Each length of stay's share of the foreign-born, and its relative risk of emigrating.
_STAYS: dict[Span, tuple[float, float]] = {
    (0, 0): (0.04, 4.0),
    (1, 4): (0.14, 3.0),
    (5, 9): (0.2, 1.2),
    (10, 19): (0.22, 0.5),
    (20, None): (0.4, 0.2),
}
_RETURNS = {(1, 1): 0.16, (2, 2): 0.14, (3, 5): 0.09, (6, 10): 0.04}


def history(language: Language) -> History:
    def name(key: str) -> str:
        return say(f"examples.{key}", language)

    counts = _counts()
    return History(
        measures={
            measure: _observed(values, USUAL_FERTILE_AGES if measure == "births" else None)
            for measure, values in counts.items()
        },
        title=name("history"),
        sources=(name("history_source"),),
        modelled=True,
        causes=modules.CauseDeaths(
            {name(key): part for key, part in _causes(counts["deaths"]).items()}
        ),
        parity=modules.ParityBirths(_orders(counts["births"])),
        groups=modules.GroupImmigration(
            {name(key): part for key, part in _groups(counts["immigration"]).items()}
        ),
        group_levels=modules.GroupLevels(
            (
                GroupLevel(name("european"), 22_000),
                GroupLevel(name("medium"), 14_000, family_share=0.35, lag=2),
                GroupLevel(name("low"), 5_000, family_share=0.45, lag=3),
            )
        ),
        returns=modules.ReturnRates(
            tuple(Return(range(low, high + 1), share) for (low, high), share in _RETURNS.items())
        ),
        durations=modules.Durations(
            tuple(row._replace(group=name(row.group)) for row in _stays(counts))
        ),
    )


def _counts() -> dict[str, Array]:
    """By measure, as `(year, origin, sex, age)`. The population begins a year earlier."""
    country = replace(sweden.assumptions("sv"), last_year=YEARS[-1])
    waves = {
        name: np.interp(country.years, list(knots), list(knots.values()))[:, None, None, None]
        for name, knots in (("fertility", _FERTILITY), ("immigrants", _IMMIGRATION))
    }

    def steer(year: int, population: Array, rates: Rates) -> Rates:
        return rates.scaled({name: wave[year - country.first_year] for name, wave in waves.items()})

    arrays, first = project(country, steer=steer).arrays(), country.years.index(YEARS[0])
    return {name: values[first:] for name, values in arrays.items() if name != "newborns"}


def _observed(
    values: Array, ages: range | None = None, groups: tuple[int, ...] | None = None
) -> Observed:
    """Only the `ages`, or summed to the `groups`, or else whole."""
    if groups:
        values = np.add.reduceat(values, groups, axis=-1)
    elif ages:
        values = values[..., ages.start : ages.stop]
    return Observed(
        values=values[:, None].round(),
        years=tuple(range(YEARS.stop - len(values), YEARS.stop)),
        ages=tuple(groups or ages or range(len(_AGES))),
        last_age=ages[-1] if ages else None,
    )


def _shared(whole: Array, weights: dict[str, Array]) -> dict[str, Array]:
    return {key: whole * weight / sum(weights.values()) for key, weight in weights.items()}


def _causes(deaths: Array) -> dict[str, Observed]:
    weights = {
        key: np.interp(_AGES, (0, 20, 60, 90), by_age) * np.exp(change * _TIME)
        for key, (by_age, change) in _CAUSES.items()
    }
    parts = _shared(deaths.sum(axis=1, keepdims=True), weights)
    return {key: _observed(part, groups=_FIVE_YEAR_GROUPS) for key, part in parts.items()}


def _orders(births: Array) -> dict[str, Observed]:
    weights = {
        order: children * np.exp(-(((_AGES - mean_age) / 5) ** 2) / 2)
        for order, (children, mean_age) in _ORDERS.items()
    }
    parts = _shared(births.sum(axis=1, keepdims=True), weights)
    return {order: _observed(part, USUAL_FERTILE_AGES) for order, part in parts.items()}


def _groups(immigrants: Array) -> dict[str, Observed]:
    weights = {
        key: group.share * np.exp(group.growth * _TIME) * np.where(_AGES < 18, group.children, 1)
        for key, group in _GROUPS.items()
    }
    parts = _shared(immigrants[:, FOREIGN, None], weights)
    return {key: _observed(part, groups=_FIVE_YEAR_GROUPS) for key, part in parts.items()}


def _stays(counts: dict[str, Array]) -> list[Stay]:
    """At the risks that give as many emigrants as the last year had."""
    foreign, emigrants = (counts[name][-1, FOREIGN].sum() for name in ("population", "emigration"))
    rows = [
        Stay(years, round(foreign * group.share * share), group.leaving * risk, key)
        for key, group in _GROUPS.items()
        for years, (share, risk) in _STAYS.items()
    ]
    level = emigrants / sum(row.persons * row.risk for row in rows)
    return [row._replace(risk=round(float(level * row.risk), 3)) for row in rows]
