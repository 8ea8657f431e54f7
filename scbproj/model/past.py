"""The observed years that are shown before a projection."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from scbproj.model.axes import Array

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
