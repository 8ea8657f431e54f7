"""SCB's projection for a municipality or county, as an outside forecast."""

import re
from collections.abc import Sequence

import numpy as np

from scbproj.document.key_figures import key_groups
from scbproj.features.last_round.kept_forecast import MEASURES, ByYear, KeptForecast
from scbproj.importing.series import Series
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import Array
from scbproj.model.history import Observed


def scb_forecast(
    all_series: Sequence[Series], regions: Sequence[str], credit: str = ""
) -> dict[str, KeptForecast]:
    """The projection for the area that `regions` make up, by its name. Empty without a population.

    The name has the round's year, from the date in the tables' `credit`, or else its years.
    """
    figures: dict[str, ByYear] = {}
    groups: dict[AgeGroup, ByYear] = {}
    # SCB's totals are more exact than the sum of its rounded ages, so they are read last.
    for series in sorted(all_series, key=lambda one: -len(one.observed.ages)):
        observed, codes = series.observed, _codes(series.observed, regions)
        is_everyone = observed.ages[0] == 0 and observed.last_age is None
        if not codes or series.measure not in MEASURES or not is_everyone:
            continue
        by_age = observed.part(observed.years, codes).values.sum(axis=(1, 2, 3))
        figures[series.measure] = {**figures.get(series.measure, {}), **_sums(observed, by_age)}
        for group in key_groups(observed.ages[-1]) if series.measure == "population" else ():
            if len(observed.ages) > 1 and (ages := group.among(observed.ages)):
                groups[group] = {**groups.get(group, {}), **_sums(observed, by_age[:, ages])}
    if not (years := figures.get("population")):
        return {}
    dated = re.search(r"(\d{4})-\d\d-\d\d", credit)
    name = f"SCB {dated[1]}" if dated else f"SCB {min(years)}–{max(years)}"
    return {name: KeptForecast({m: figures[m] for m in MEASURES if figures.get(m)}, groups)}


def _codes(observed: Observed, regions: Sequence[str]) -> list[str]:
    """The regions themselves, or else the municipality whose sub-areas they are."""
    if set(regions) <= set(observed.regions):
        return list(regions)
    return [
        code
        for code in observed.regions
        if len(code) == 4 and all(region.startswith(code) for region in regions)
    ]


def _sums(observed: Observed, by_age: Array) -> ByYear:
    pairs = zip(observed.years, by_age.sum(axis=-1).round(3).tolist(), strict=True)
    return {year: persons for year, persons in pairs if np.isfinite(persons)}
