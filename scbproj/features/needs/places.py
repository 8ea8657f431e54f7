"""Places against need: the surplus or shortfall of each service, by year and area."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from scbproj.catalogue import Language
from scbproj.features.needs.needs_rows import Derivations, Line, Lines, by_name
from scbproj.features.needs.profiles import Populations, Profile
from scbproj.features.needs.service_needs import need_by_area
from scbproj.features.regions.region_data import Regions
from scbproj.model.age_groups import AgeGroup, AgeGroups
from scbproj.model.axes import PERSONS, Array, ratio
from scbproj.model.budget import whole_persons, whole_persons_by_area
from scbproj.model.names import name_key, region_key
from scbproj.problems import Problem, error, warning


class Service(NamedTuple):
    """What places are set against: a measure's rates per person, or all in an age group."""

    name: str
    rates: Sequence[Line]
    group: AgeGroup | None = None

    def label(self, language: Language) -> str:
        return self.group.label(language) if self.group else self.name


class Supply(NamedTuple):
    """One service in one area."""

    measure: str
    area: str = ""
    """A region's code or a group's name. Empty for the whole area."""
    regions: tuple[int, ...] = ()
    """The area's positions on the region axis. Empty for the whole area."""

    def holds(self, other: "Supply") -> bool:
        """Whether the other is the same service, in this area or in a part of it."""
        within = not self.regions or (other.regions and {*other.regions} <= {*self.regions})
        return self.measure == other.measure and bool(within)


@dataclass(frozen=True, eq=False)
class Places:
    """Arrays of `(year, row)`, from the base year on. A service's widest area stands first."""

    rows: tuple[Supply, ...]
    places: Array
    """NaN before the first year that the service has a row for."""
    need: Array
    whole_need: Array
    """In whole persons, as the tables show it."""
    services: Mapping[str, Service]
    listed: tuple[Supply, ...]
    """The areas that the sheet names. The other rows are sums of these."""
    areas: Populations
    rates: Mapping[str, Profile]

    @property
    def measures(self) -> list[str]:
        return list(dict.fromkeys(row.measure for row in self.rows))

    @property
    def surplus(self) -> Array:
        """In whole places. A shortfall is negative."""
        return np.asarray(np.round(self.places) - self.whole_need)

    def rows_of(self, measure: str) -> list[int]:
        return [at for at, row in enumerate(self.rows) if row.measure == measure]

    def years_short(self, row: int) -> list[int]:
        return [self.areas.years[at] for at in np.flatnonzero(self.surplus[:, row] < 0)]

    def without_places(self, row: int) -> int:
        """How many of the row's regions have need counted in it, but no row on the sheet."""
        supply = self.rows[row]
        if supply in self.listed:
            return 0
        named = {at for one in self.listed if supply.holds(one) for at in one.regions}
        return (len(supply.regions) or self.areas.shape[0] - 1) - len(named)

    def surplus_by_region(self, measure: str) -> Array:
        """`(year, region)`: a region's own surplus, or else its smallest group's, or else NaN."""
        surplus = np.full((len(self.places), self.areas.shape[0] - 1), np.nan)
        for row in sorted(self.rows_of(measure), key=lambda at: -len(self.rows[at].regions)):
            surplus[:, list(self.rows[row].regions)] = self.surplus[:, [row]]
        return surplus

    def within(self, regions: Sequence[int]) -> "Places | None":
        """Only the rows whose area lies within these regions, if there are any."""
        kept = [at for at, r in enumerate(self.rows) if r.regions and {*r.regions} <= {*regions}]
        if not kept:
            return None
        return replace(
            self,
            rows=tuple(self.rows[at] for at in kept),
            places=self.places[:, kept],
            need=self.need[:, kept],
            whole_need=self.whole_need[:, kept],
        )

    def is_short(self, index: int, population: Array) -> Array:
        """`(path, row)`: 1 where need exceeds the places in one year of simulated paths, else 0.

        `population` is the whole area's `(path, origin, sex, age)`, or the regions' `(path, region,
        origin, sex, age)`. The rows that need the other kind are NaN.
        """
        need = np.full((len(population), len(self.rows)), np.nan)
        by_region = population.ndim == 5
        for measure in self.measures:
            rate = self.rates[measure].at(index)
            rows = [r for r in self.rows_of(measure) if bool(self.rows[r].regions) == by_region]
            if by_region:
                each = np.einsum("prosa,rosa->pr", population, rate[1:])
                for row in rows:
                    need[:, row] = each[:, self.rows[row].regions].sum(axis=1)
                continue
            if any(line.region for line in self.services[measure].rates):  # their mean rate
                persons = self.areas.population(index)
                rate[0] = ratio((persons * rate)[1:].sum(axis=0), persons[0], otherwise=0.0)
            need[:, rows] = (population * rate[0]).sum(axis=PERSONS)[:, None]
        surplus = np.round(self.places[index]) - np.round(need)
        return np.where(np.isnan(surplus), np.nan, surplus < 0)


def places(sheets: Derivations, own_groups: AgeGroups | None, areas: Populations) -> Places | None:
    """Set the sheet's places against need. An area has the places of all the areas within it."""
    services: dict[str, Service] = {}
    listed: dict[Supply, list[Line]] = defaultdict(list)
    for line in sheets.places:
        service = _service(line, sheets.rates, own_groups, areas.problems)
        if service and (supply := _supply(service.name, line, areas.regions, areas.problems)):
            services.setdefault(service.name, service)
            listed[supply].append(line)
    own = {supply: _by_year(lines, areas) for supply, lines in listed.items()}
    areas.problems.extend(_possible_totals(listed))

    rows, available, needs = [], [], []
    for name, service in services.items():
        lines = [line for supply in listed if supply.measure == name for line in listed[supply]]
        first = min(line.year or 0 for line in lines)
        if first > areas.years[-1]:
            areas.problems.append(warning("places.too_late", lines[0].place, year=areas.years[-1]))
            continue
        shown = _shown_areas(name, [*listed], areas.regions)
        for row in shown:
            total = sum(by_year for supply, by_year in own.items() if row.holds(supply))
            available.append(np.where(np.array(areas.years) < first, np.nan, total))
        rows += shown
        needs.append(_need(service, shown, areas))
    if not rows:
        return None
    need, whole_need = np.concatenate(needs, axis=-1)
    rates = {name: Profile(service.rates, areas) for name, service in services.items()}
    return Places(
        tuple(rows), np.transpose(available), need, whole_need, services, (*listed,), areas, rates
    )


def _service(
    line: Line, rates: Lines, own_groups: AgeGroups | None, problems: list[Problem]
) -> Service | None:
    """The measure that a row names, or else the age group, by its name or its ages."""
    measures = by_name(rates)
    for name, rows in measures.items():
        if name_key(name) == name_key(line.name):
            return Service(name, rows)
    sets = own_groups.sets if own_groups else ()
    groups = {g for one in sets for g in one.groups if name_key(g.name) == name_key(line.name)}
    if not groups and line.ages:
        groups = {AgeGroup(*line.ages)}
    if len(groups) != 1:
        code = "places.unknown_measure" if measures else "places.no_measures"
        problems.append(error(code, line.place, name=line.name, names=list(measures)))
        return None
    group = groups.pop()
    everyone = Line(line.name, 1.0, (group.first, group.last), place=line.place)
    return Service(group.name or group.plain_span, [everyone], group)


def _supply(
    measure: str, line: Line, regions: Regions | None, problems: list[Problem]
) -> Supply | None:
    if not line.region:
        return Supply(measure)
    if regions and (position := regions.position(line.region)) is not None:
        return Supply(measure, regions.codes[position], (position,))
    for name in regions.groups if regions else ():
        if regions and region_key(name) == region_key(line.region):
            return Supply(measure, name, tuple(regions.positions(name)))
    problems.append(error("places.unknown_area", line.place, found=line.region))
    return None


def _by_year(lines: list[Line], areas: Populations) -> Array:
    """One area's places. From its year on, a row replaces the earlier one of the same name."""
    by_facility: dict[str, Array] = defaultdict(lambda: np.zeros(len(areas.years)))
    seen: dict[tuple[str, int | None], Line] = {}
    for line in sorted(lines, key=lambda line: line.year or 0):
        facility = name_key(line.facility or "")
        if (other := seen.setdefault((facility, line.year), line)) is not line:
            areas.problems.append(error("places.twice", line.place, other=other.place.cells))
        by_facility[facility][np.array(areas.years) >= (line.year or 0)] = line.value
    ever_open = {name_key(line.facility or "") for line in lines if line.value}
    areas.problems.extend(
        warning("places.closes_nothing", line.place)
        for line in lines
        if name_key(line.facility or "") not in ever_open
        and (line.facility or ever_open)  # else it says that the area has no places
        and (line.year or 0) > areas.years[0]
    )
    return np.asarray(sum(by_facility.values()))


def _possible_totals(listed: Mapping[Supply, list[Line]]) -> list[Problem]:
    """Warn of a row without a name whose area's parts have rows too: it may be their sum."""
    return [
        warning("places.added_to_parts", unnamed[0].place)
        for supply, lines in listed.items()
        if (unnamed := [line for line in lines if not line.facility])
        and any(supply.holds(other) for other in listed if other != supply)
    ]


def _shown_areas(measure: str, listed: list[Supply], regions: Regions | None) -> list[Supply]:
    """The whole area, the named areas, and each group that holds some of them and splits none."""
    named = [supply for supply in listed if supply.measure == measure and supply.regions]
    shown = {Supply(measure), *named}
    for name, codes in regions.groups.items() if regions else ():
        assert regions
        group = Supply(measure, name, tuple(map(regions.codes.index, codes)))
        touched = [one for one in named if {*one.regions} & {*group.regions}]
        if len(codes) > 1 and touched and all(map(group.holds, touched)):
            shown.add(group)
    return sorted(shown, key=lambda s: (bool(s.regions), -len(s.regions), s.regions, s.area))


def _need(service: Service, rows: list[Supply], areas: Populations) -> Array:
    """The need as `(2, year, row)`: unrounded, then in whole persons. Row 0 is the whole area."""
    need = need_by_area(service.rates, areas)
    members = np.array([np.isin(range(need.shape[1] - 1), row.regions) for row in rows])[1:]
    need = np.column_stack([need[:, 0], need[:, 1:] @ members.T])
    if service.group is None:
        return np.stack([need, np.round(need)])
    by_age = whole_persons(areas.parent.sum(axis=(-3, -2)))[:, None].astype(float)
    if areas.parts is not None:
        parts = whole_persons_by_area(areas.parts.sum(axis=(-3, -2)), members)
        by_age = np.concatenate([by_age, parts], axis=1)
    return np.stack([need, service.group.total(by_age)])
