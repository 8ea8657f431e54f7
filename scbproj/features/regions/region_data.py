"""The parts of an area, be they a country's counties or a municipality's districts.

The assumptions for the parent area give the base. `Regions` says only how the parts differ.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from scbproj.model.axes import Array, Mask, interpolated_at
from scbproj.model.names import region_index, region_key
from scbproj.model.rules import LARGEST_COUNT, SHARES_ROUNDING
from scbproj.problems import InputError, Problem, error

OWN_RATES = ("fertility", "death_risk", "emigration_risk", "move_out_risk")
"""The parent area's schedules that a region may replace, or have at a level of its own."""
SHARES = ("pool_shares", "immigrant_shares", "mover_shares")
HIGHEST_LEVEL = 20
"""A level above this is taken for a percentage typed by mistake."""


@dataclass(frozen=True, eq=False)
class Schedule:
    """Values by region, as `(year, region, origin, sex, age band)`.

    An origin or sex axis of length 1 serves all. Destination shares have two region axes, the
    region left and the region entered.
    """

    values: Array = field(repr=False)
    ages: tuple[int, ...] = (0,)
    """Where each band starts, rising from 0. The last band is open."""
    years: tuple[int, ...] = ()
    """The years given, rising. With none, the year axis has length 1."""

    def __post_init__(self) -> None:
        shape = self.values.shape
        if (shape[0], shape[-1]) != (len(self.years) or 1, len(self.ages)) or self.ages[0] != 0:
            raise ValueError(f"values of shape {shape} do not fit their years and ages")

    def banded(self, year: int) -> Array:
        """One year's values: linear between the years given, and constant outside them."""
        if len(self.values) == 1:
            return np.asarray(self.values[0])
        return interpolated_at(year, self.years, self.values)

    def at(self, year: int, open_age: int) -> Array:
        """One year's values, ready to broadcast against the ages 0 … w + 1."""
        values = self.banded(year)
        if len(self.ages) == 1:
            return values
        return np.repeat(values, np.diff([*self.ages, open_age + 2]), axis=-1)


@dataclass(frozen=True)
class Target:
    """The range that a region's population is meant to lie in, on 31 December of a year."""

    code: str
    year: int
    low: float | None = None
    high: float | None = None


def empty_codes(codes: tuple[str, ...], start: Array, rest: str) -> list[str]:
    """The codes of regions that nobody lives in at the start, such as a planned district."""
    by_code = zip(codes, start, strict=True)
    return [code for code, persons in by_code if not persons.any() and code != rest]


@dataclass(frozen=True, eq=False, kw_only=True)
class Regions:
    """The regions that a projection is split into. Codes and a start population are enough."""

    codes: tuple[str, ...]
    start: Array = field(repr=False)
    """`(region, origin, sex, age)`. An origin or sex axis of length 1 holds the sum of both."""
    start_ages: tuple[int, ...] = ()
    """Where each age group starts, if `start` is not by single ages 0 … w. The last is open."""
    graduated: bool = False
    """The start's single ages were graduated from counts by age group. The results say so."""
    rest: str = ""
    """The code of a region that starts with all of the parent area that the others leave over."""
    names: Mapping[str, str] = field(default_factory=dict)
    """By code, for the regions that also have a name."""
    groups: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The codes in each group of regions, such as a school district. Groups may overlap."""
    consistent: bool = True
    """Whether the start population and every component are scaled to sum to the parent area's."""
    own: Mapping[str, Schedule] = field(default_factory=dict)
    """Rates that replace the parent area's, by the names in `OWN_RATES`. NaN replaces nothing."""
    levels: Mapping[str, Schedule] = field(default_factory=dict)
    """Factors on those rates, by the same names."""
    internal_risk: Schedule | None = None
    """The risk of moving between the regions. Without it they are closed to each other."""
    pool_shares: Schedule | None = None
    """Where those who move go, wherever they came from."""
    destinations: Schedule | None = None
    """Where they go from each region. Two regions need no shares: each has only the other."""
    immigrant_shares: Schedule | None = None
    """Where the parent area's immigrants settle; by default, where their like already live."""
    mover_shares: Schedule | None = None
    """The same for those who move in from the rest of the country."""
    targets: tuple[Target, ...] = ()

    def __post_init__(self) -> None:
        problems = self._shape_problems() or self._value_problems()
        if problems:
            raise InputError(problems)

    @property
    def labels(self) -> tuple[str, ...]:
        """`0114 Upplands Väsby`, or the code alone for a region without a name."""
        return tuple(f"{code} {self.names.get(code, '')}".strip() for code in self.codes)

    @property
    def empty(self) -> list[str]:
        return empty_codes(self.codes, self.start, self.rest)

    def position(self, typed: str) -> int | None:
        """Where a region stands on the region axis, from its code, its name or both."""
        return self._index.get(region_key(typed))

    @cached_property
    def _index(self) -> dict[str, int]:
        return region_index(self.codes, self.names)

    def positions(self, typed: str) -> list[int]:
        """Those of a region, or else of the group with that name; none if there is neither."""
        if (position := self.position(typed)) is not None:
            return [position]
        groups = {region_key(name): codes for name, codes in self.groups.items()}
        return [self.codes.index(code) for code in groups.get(region_key(typed), ())]

    def by_group(self, values: Array, axis: int) -> Array:
        """Counts by region along `axis`, summed to counts by group."""
        members = np.array([np.isin(self.codes, codes) for codes in self.groups.values()])
        members = members.reshape(len(self.groups), len(self.codes))
        return np.moveaxis(np.tensordot(members.astype(float), values, (1, axis)), 0, axis)

    def schedules(self) -> dict[str, Schedule]:
        """Every schedule present. A level is named like `fertility_level`."""
        plain = {name: getattr(self, name) for name in ("internal_risk", *SHARES, "destinations")}
        levels = {f"{name}_level": schedule for name, schedule in self.levels.items()}
        return {**self.own, **levels, **{n: s for n, s in plain.items() if s is not None}}

    def _shape_problems(self) -> list[Problem]:
        count = len(self.codes)
        if len({region_key(code) for code in self.codes}) < count or not all(self.codes):
            return [error("regions.codes")]
        grouped = {code for codes in self.groups.values() for code in codes}
        named = {*self.names, *grouped, *(target.code for target in self.targets), self.rest}
        if unknown := sorted(named - {*self.codes, ""}):
            return [error("regions.unknown", found=unknown[0])]
        ages = len(self.start_ages) or self.start.shape[-1]
        if self.start.ndim != 4 or self.start.shape[::3] != (count, ages):
            wanted = f"({count}, 1|2, 1|2, {ages})"
            return [error("model.shape", name="start", found=str(self.start.shape), wanted=wanted)]
        if self.pool_shares and self.destinations:
            return [error("regions.pool_and_destinations")]
        if self.internal_risk and not (self.pool_shares or self.destinations or count <= 2):
            return [error("regions.no_destinations")]
        problems = [error("regions.rate", name=n) for n in {*self.own, *self.levels} - {*OWN_RATES}]
        for name, schedule in self.schedules().items():
            found = schedule.values.shape
            regions = (count, count) if name == "destinations" else (count,)
            sexes = 1 if name.startswith("fertility") else 2
            if found[1:-3] != regions or found[-3] > 2 or found[-2] > sexes:
                wanted = str((found[0], *regions, 2, sexes, found[-1]))
                problems.append(error("model.shape", name=name, found=str(found), wanted=wanted))
        return problems

    def _value_problems(self) -> list[Problem]:
        arrays = {name: schedule.values for name, schedule in self.schedules().items()}
        problems = []
        for name, values in {"start": self.start, **arrays}.items():
            highest = HIGHEST_LEVEL if name.endswith("level") else 1.0
            highest = LARGEST_COUNT if name == "start" else highest
            known = values[~np.isnan(values)] if name in self.own else values
            if not ((known >= 0) & (known <= highest)).all():
                problems.append(error("regions.range", name=name, highest=highest))
            elif name in (*SHARES, "destinations") and unbalanced(values).any():
                problems.append(error("regions.unbalanced", name=name))
        return problems


def unbalanced(shares: Array) -> Mask:
    """Where the sum over the regions entered is too far from 1."""
    return np.asarray(np.abs(shares.sum(axis=-4) - 1) > SHARES_ROUNDING)
