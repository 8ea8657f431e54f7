"""The observed years that an estimate carries along, to be shown before the projected ones."""

from collections.abc import Mapping
from math import isfinite

import numpy as np

from scbproj.estimation.levels import Level
from scbproj.estimation.study import Study
from scbproj.model.axes import PERSONS, SEXES
from scbproj.model.past import EVENTS, Past

PAST_YEARS = 15


def observed_years(study: Study, levels: Mapping[str, Level]) -> Past | None:
    """The last unbroken run of counted populations, if it has two or more, with their events."""
    stocks, last = study.counts.stocks, study.years[0] - 1
    first, counted = last + 1, stocks.counted_years
    while first - 1 in counted and last - first + 1 < PAST_YEARS:
        first -= 1
    if first >= last:
        return None
    years = range(first, last + 1)
    population = np.stack([stocks.at_end_of(year).sum(axis=0, keepdims=True) for year in years])
    events = {
        name: {year: n for year, n in by_year.items() if year in years and isfinite(n)}
        for name, by_year in _events(study, levels).items()
    }
    return Past(years, population, {name: by_year for name, by_year in events.items() if by_year})


def _events(study: Study, levels: Mapping[str, Level]) -> dict[str, dict[int, float]]:
    """The yearly totals of the counted events, and their rates. Modelled ones are left out."""
    observed = {
        name: dict(zip(flow.years, flow.events.sum(axis=PERSONS).tolist(), strict=True))
        for name, flow in study.observed.items()
        if name in EVENTS and not flow.modelled
    }
    if "immigration" in observed or "emigration" in observed:
        observed.pop("net_migration", None)
    if "births" in observed:
        observed["total_fertility"] = levels["total_fertility"].observed
    if "deaths" in observed:
        observed |= {f"life_expectancy_{sex}": levels[sex].observed for sex in SEXES}
    return observed
