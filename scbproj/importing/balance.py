"""Holds an observed population against the events that should explain its change."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from scbproj.catalogue import Word
from scbproj.model.axes import Array, Mask, aged, runs, with_open_class
from scbproj.model.history import SIGNS, History, Observed, noise
from scbproj.problems import Problem, warning

_LATE_SHARE = 0.002
_LATE_PERSONS = 10
"""Late registration explains this share of a population, and this many persons more."""


@dataclass(frozen=True, eq=False)
class Balance:
    """Arrays are `(year, region)`, and NaN where a count is missing."""

    years: tuple[int, ...]
    regions: tuple[str, ...]
    opening: Array
    events: Mapping[str, Array]
    closing: Array
    tolerance: Array
    by_cohort: Array | None
    """The residual as `(year, region, sex, age)`, where all is counted by age at the year's end."""

    @property
    def residual(self) -> Array:
        change = sum(SIGNS[name] * persons for name, persons in self.events.items())
        return self.closing - self.opening - change

    @property
    def beyond(self) -> Mask:
        return np.abs(self.residual) > self.tolerance

    def problems(self) -> list[Problem]:
        if not self.beyond.any():
            return []
        excess = np.where(self.beyond, np.abs(self.residual) / self.tolerance, 0)
        row, column = np.unravel_index(np.argmax(excess), excess.shape)
        region = Word("import.in_region", {"region": self.regions[column]})
        return [
            warning(
                "import.unbalanced",
                years=runs(np.array(self.years)[self.beyond.any(axis=1)]),
                year=self.years[row],
                residual=self.residual[row, column],
                region=region if len(self.regions) > 1 else "",
            )
        ]


def balance_of(history: History) -> Balance | None:
    """`None` where no year has both its populations, births, deaths and some migration."""
    population = history.measures.get("population")
    events = {name: history.measures[name] for name in SIGNS if name in history.measures}
    if population is None or not {"births", "deaths"} < events.keys():
        return None
    if any(observed.period > 1 for observed in events.values()):
        return None
    if {"immigration", "moves_in"} & events.keys():
        events.pop("net_migration", None)
    years = [year for year in population.years if year - 1 in population.years]
    years = [year for year in years if all(year in observed.years for observed in events.values())]
    regions = [
        r for r in population.regions if all(r in observed.regions for observed in events.values())
    ]
    if not (years and regions):
        return None
    before = population.part([year - 1 for year in years], regions)
    after = population.part(years, regions)
    events = {name: observed.part(years, regions) for name, observed in events.items()}
    cells = sum(observed.values[0, 0].size for observed in (before, after, *events.values()))
    late = _LATE_SHARE * _persons(after) + _LATE_PERSONS
    balance = Balance(
        tuple(years),
        tuple(regions),
        _persons(before),
        {name: _persons(observed) for name, observed in events.items()},
        _persons(after),
        late + noise(years, cells)[:, None],
        _by_cohort(before, after, events),
    )
    return None if np.isnan(balance.residual).all() else balance


def _persons(observed: Observed) -> Array:
    persons: Array = observed.values.sum(axis=(2, 3, 4))
    if observed.unknown_age is not None:
        persons += observed.unknown_age.sum(axis=(2, 3))
    return persons


def _by_cohort(before: Observed, after: Observed, events: Mapping[str, Observed]) -> Array | None:
    single_ages = after.ages == tuple(range(len(after.ages))) and after.last_age is None
    others = {name: observed for name, observed in events.items() if name != "births"}
    if not single_ages or not all(
        (observed.spans, observed.age_basis, observed.values.shape[3])
        == (after.spans, "year_end", after.values.shape[3])
        for observed in others.values()
    ):
        return None
    residual: Array = (after.values - with_open_class(aged(before.values))).sum(axis=2)
    for name, observed in others.items():
        residual -= SIGNS[name] * observed.values.sum(axis=2)
    births = events["births"]
    born = births.values.sum(axis=(2, 4))
    born += 0 if births.unknown_age is None else births.unknown_age.sum(axis=2)
    residual[..., 0] -= born if born.shape == residual.shape[:-1] else np.nan
    return residual
