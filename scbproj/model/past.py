"""The observed years that are shown before a projection."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import isfinite
from typing import TYPE_CHECKING

from scbproj.model.axes import PERSONS, SEXES, Array

if TYPE_CHECKING:
    from scbproj.estimation.counts import Flow
    from scbproj.estimation.levels import Level

EVENTS = ("births", "deaths", "moves_in", "moves_out", "immigration", "emigration", "net_migration")
"""Persons in a year. `net_migration` is immigration less emigration."""
RATES = ("total_fertility", "life_expectancy_men", "life_expectancy_women")


@dataclass(frozen=True, eq=False)
class Past:
    """`population` is `(year, origin of length 1, sex, age)`, on 31 December.

    The years end no later than the base year, and may be none. The last age is open, and need not
    be the projection's open age.
    """

    years: range
    population: Array
    events: Mapping[str, Mapping[int, float]] = field(default_factory=dict)
    """Those of `EVENTS` and `RATES` that were observed, by year."""


def with_events(
    past: Past | None, flows: Mapping[str, Flow], levels: Mapping[str, Level]
) -> Past | None:
    """`past` with an estimate's observed events and rates, in the years of its population.

    Events that were modelled, since the history has none, are left out.
    """
    if past is None:
        return None
    counted = {name: flow for name, flow in flows.items() if name in EVENTS and not flow.modelled}
    observed = {
        name: dict(zip(flow.years, flow.events.sum(axis=PERSONS).tolist(), strict=True))
        for name, flow in counted.items()
    }
    if "immigration" in observed or "emigration" in observed:
        observed.pop("net_migration", None)
    if "births" in counted:
        observed["total_fertility"] = levels["total_fertility"].observed
    if "deaths" in counted:
        observed |= {f"life_expectancy_{sex}": levels[sex].observed for sex in SEXES}
    kept = {
        name: {year: n for year, n in by_year.items() if year in past.years and isfinite(n)}
        for name, by_year in observed.items()
    }
    return replace(past, events={name: by_year for name, by_year in kept.items() if by_year})
