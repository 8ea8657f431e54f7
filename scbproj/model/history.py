"""Observed counts, and what else an office has published, as arrays."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal

import numpy as np

from scbproj.model.axes import Array

if TYPE_CHECKING:
    from scbproj.estimation import modules
    from scbproj.estimation.settings import Settings
    from scbproj.features.last_round.kept_forecast import KeptForecast
    from scbproj.features.regions.estimating.move_data import Mergers, Moves
    from scbproj.features.regions.estimating.regional_history import InternalMoves

AgeBasis = Literal["year_end", "event"]
"""Year minus birth year, as in the model, or completed years at the event."""

Span = tuple[int, int | None]
"""The first and last age of a group. An open group has no last."""

MIGRATION_SIGNS = {
    "immigration": 1,
    "emigration": -1,
    "moves_in": 1,
    "moves_out": -1,
    "net_migration": 1,
}
SIGNS = {"births": 1, "deaths": -1, **MIGRATION_SIGNS}
"""Whether each kind of event adds to the population, or takes from it."""

MEASURES = {
    "population": "persons on 31 December",
    "mid_year_population": "persons on 1 July",
    "mean_population": "the year's mean population, or person-years",
    "births": "by the mother's age and origin; the sex is the child's",
    "deaths": "persons",
    "immigration": "persons from abroad",
    "emigration": "persons to abroad",
    "moves_in": "persons from the rest of the country",
    "moves_out": "persons to the rest of the country",
    "net_migration": "persons, where only the balance is known",
    "death_rate": "deaths per person-year, observed or assumed by an office",
    "death_probability": "a life table's q(x), by exact age",
    "fertility_rate": "births per woman and year, observed or assumed by an office",
    "fertility_share": "each age group's share of total fertility, in any unit",
    "total_fertility": "children per woman; one age group, from 0",
    "sex_ratio": "boys born per girl; one age group, from 0",
}
STOCKS = ("population", "mid_year_population")
"""Counted on one day, so that age has only one meaning."""
RATES = (
    "death_rate",
    "death_probability",
    "fertility_rate",
    "fertility_share",
    "total_fertility",
    "sex_ratio",
)
"""The measures that are no counts of persons, and cannot be summed."""

OLDEST = 150
"""A higher number is no age."""
MOST_VALUES = 50_000_000
"""In one measure, with its gaps."""

NATION = "00"
"""SCB's code for the country."""

NOISE_FROM = 2025
"""From this year SCB adds noise to its counts, and has them in new tables."""
_NOISE = 5


def noise(years: Sequence[int], cells: int) -> Array:
    """A bound on the noise in a sum of cells. From 2025, SCB moves each count by a few persons."""
    return np.where(np.array(years) >= NOISE_FROM, _NOISE * np.sqrt(cells), 0.0)


@dataclass(frozen=True, eq=False, kw_only=True)
class Observed:
    """One measure, as `values[year, region, origin, sex, age]`. NaN is missing, and never 0.

    An origin or sex axis of length 1 means that the measure is not split that way.
    """

    values: Array = field(repr=False)
    years: tuple[int, ...]
    """Rising, perhaps with gaps. A period is named by its first year."""
    ages: tuple[int, ...]
    """Where each age group starts, rising. A group reaches up to the next one."""
    last_age: int | None = None
    """The last age in the last group; `None` where that group is open."""
    regions: tuple[str, ...] = ("",)
    """Codes, or names where there are no codes; one empty text for an unnamed area."""
    age_basis: AgeBasis = "year_end"
    period: int = 1
    """Years in each period: `2020-2025` is 2020 with 5. Counts are totals over the period."""
    unknown_age: Array | None = field(default=None, repr=False)
    """`(year, region, origin, sex)`: counts of unknown age, which are not in `values`."""

    def __post_init__(self) -> None:
        years, regions, origins, sexes, ages = self.values.shape
        if (years, regions, ages) != (len(self.years), len(self.regions), len(self.ages)):
            raise ValueError(f"values of shape {self.values.shape} do not fit their labels")
        if origins not in (1, 2) or sexes not in (1, 2):
            raise ValueError("the origin and sex axes must have length 1 or 2")

    @property
    def spans(self) -> list[Span]:
        lasts = [*(age - 1 for age in self.ages[1:]), self.last_age]
        return list(zip(self.ages, lasts, strict=True))

    def part(self, years: Sequence[int], regions: Sequence[str]) -> Observed:
        """These of its years and regions."""
        rows = [self.years.index(year) for year in years]
        at = np.ix_(rows, [self.regions.index(region) for region in regions])
        return replace(
            self,
            values=self.values[at],
            years=tuple(years),
            regions=tuple(regions),
            unknown_age=None if self.unknown_age is None else self.unknown_age[at],
        )

    def totals(self) -> Array:
        """Each year's sum of the values that are present, with those of unknown age."""
        totals: Array = np.nansum(self.values, axis=(1, 2, 3, 4))
        if self.unknown_age is not None:
            totals += np.nansum(self.unknown_age, axis=(1, 2, 3))
        return totals


def with_leading_zeros(codes: Collection[str], names: Mapping[str, str]) -> dict[str, str]:
    """Each region's one spelling: 764 is `0764` if that is there, and has no other name.

    Only one zero is put back, since county 10 is not Greater Stockholm, `0010`.
    """

    def restored(code: str) -> str:
        longer = f"0{code}"
        named = {names[spelling].casefold() for spelling in (code, longer) if names.get(spelling)}
        has_lost = longer in codes and code.isdigit() and not code.startswith("0")
        return longer if has_lost and len(named) < 2 else code

    return {code: restored(code) for code in codes}


def unbroken(spans: Iterable[Span]) -> list[Span]:
    """Groups that do not overlap, in order, and with a group of its own in each gap."""
    result: list[Span] = []
    for span in sorted(spans, key=lambda span: span[0]):
        reached = result[-1][1] if result else None
        if reached is not None and reached + 1 < span[0]:
            result.append((reached + 1, span[0] - 1))
        result.append(span)
    return result


@dataclass(frozen=True, eq=False, kw_only=True)
class History:
    """What is known of an area's past, by the names in `MEASURES`."""

    measures: Mapping[str, Observed]
    """The area itself, or its regions, which never overlap."""
    reference: Mapping[str, Observed] = field(default_factory=dict)
    """The country that the area lies in, to borrow age profiles from."""
    published: Mapping[str, Observed] = field(default_factory=dict)
    """An office's own projection for that country: `death_rate`, `fertility_rate`, and so on."""
    monthly: Mapping[int, Observed] = field(default_factory=dict)
    """The population in each month, 1–12. It is kept for reference, and is no year-end count."""
    sub_areas: Observed | None = None
    """The population of the area's parts, where `measures` has the area undivided."""
    outside_forecasts: Mapping[str, KeptForecast] | None = None
    """Others' forecasts for the area, by name. They are for comparison, and change no estimate."""
    region_names: Mapping[str, str] = field(default_factory=dict)
    title: str = ""
    sources: tuple[str, ...] = ()
    """Each table's name, label and date, for credit."""
    modelled: bool = False
    """The counts are made by a model, as in the examples, and must be labelled so."""

    settings: Settings | None = None
    """The analyst's choices for the estimate."""

    # The data that switch on the modules of SCB's chapter 5.
    causes: modules.CauseDeaths | None = None
    parity: modules.ParityBirths | None = None
    groups: modules.GroupImmigration | None = None
    decline: modules.MortalityDecline | None = None
    group_levels: modules.GroupLevels | None = None
    returns: modules.ReturnRates | None = None
    durations: modules.Durations | None = None

    # What a history of several regions may have in addition to its counts.
    moves: Moves | None = None
    mergers: Mergers | None = None
    inside: InternalMoves | None = None
