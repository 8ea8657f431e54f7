"""The dwellings that each area has, and how many persons that makes in each."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from scbproj.catalogue import Word
from scbproj.features.housing.housing_plan import Existing, Housing, unknown_areas
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array, ratio
from scbproj.model.indicators import total
from scbproj.model.names import region_key
from scbproj.model.results import Results
from scbproj.problems import Place, Problem, error, note, raise_errors, warning

PLAUSIBLE = (0.9, 4.5)
"""Persons per dwelling in an area, from student rooms to large families."""
LARGE_CHANGE = 0.15
"""How far a population may depart from what its dwellings hold, before it draws a warning."""


def dwellings_at_start(assumptions: Assumptions) -> Array | None:
    """By region, with NaN for one that is not listed; or one figure, for the parent area.

    An earlier count is brought up to date with the plan's rows for the years since.
    """
    plan, regions = assumptions.housing, assumptions.regions
    if plan is None or not plan.existing:
        return None
    raise_errors(_errors(plan, assumptions))
    by_region = regions if all(row.area for row in plan.existing) else None
    base_year = assumptions.first_year - 1

    def key(area: str) -> int | str | None:
        return by_region.position(area) if by_region else region_key(area)

    result = np.full(len(by_region.codes) if by_region else 1, np.nan)
    by_year = sorted(plan.existing, key=lambda row: row.year or base_year)
    completed = defaultdict(list)
    for row in plan.rows:
        completed[key(row.area)].append(row)
    for area, latest in {key(row.area): row for row in by_year}.items():
        rows = completed[area] if latest.area else plan.rows
        counted = latest.year or base_year
        since = sum(row.expected for row in rows if counted < row.year <= base_year)
        at = (by_region and by_region.position(latest.area)) or 0
        result[at] = np.nan_to_num(result[at]) + latest.number + since
    return result


def _errors(plan: Housing, assumptions: Assumptions) -> Iterator[Problem]:
    regions, base_year = assumptions.regions, assumptions.first_year - 1
    yield from unknown_areas(plan, regions)
    seen: dict[object, Existing] = {}
    for row in plan.existing:
        position = regions.position(row.area) if regions else None
        area = region_key(row.area) if position is None else position
        if not row.area and any(other.area for other in plan.existing):
            yield error("housing.existing_without_area", row.place)
        elif (row.year or base_year) > base_year:
            yield error("housing.counted_later", row.place, year=base_year)
        elif (first := seen.setdefault((area, row.year or base_year), row)) is not row:
            yield error("housing.counted_twice", row.place, other=first.place.cells)


@dataclass(frozen=True, eq=False)
class Dwellings:
    """Arrays of `(year, area)` from the base year on."""

    labels: tuple[str, ...]
    """The regions that have a count, and then an empty label if the parent area has one."""
    number: Array
    waiting: Array
    """Those of the `number` that are completed, but get their first residents next year."""
    persons: Array
    room: Array
    """The persons that the dwellings have room for: those at the start, plus the type's persons
    for each dwelling built, less the area's persons per dwelling for each older one demolished."""
    place: Place

    @property
    def persons_per_dwelling(self) -> Array:
        return ratio(self.persons, np.where(self.number >= 1, self.number, 0))


def dwellings_of(results: Results) -> Dwellings | None:
    """Each area's dwellings and persons by year. Unplaced dwellings are spread by population."""
    assumptions, regional = results.effective, results.regional
    start = dwellings_at_start(assumptions)
    if start is None or assumptions.housing is None:
        return None
    parent = total(results.outcome.population)[:, None]
    labels, persons, codes = [""], parent, [""]
    if regional and all(row.area for row in assumptions.housing.existing):
        labels, codes = [*regional.regions.labels], [*regional.regions.codes]
        persons = total(regional.outcome.population)
        start = np.where(np.isnan(start) & (persons[0] < 1), 0.0, start)

    number, room = np.tile(start, (len(parent), 1)), np.tile(persons[0], (len(parent), 1))
    waiting = np.zeros_like(number)
    if effect := assumptions.housing_effect:
        in_area = np.equal.outer(np.array(effect.areas), np.array(codes)).astype(float)
        in_area[~in_area.any(axis=1)] = ratio(persons[0], persons[0].sum(), otherwise=1.0)
        built = np.einsum("yat,ar->yrt", effect.built.cumsum(axis=0), in_area)
        number[1:] += built.sum(axis=-1)
        gone = np.einsum("yat,ar->yrt", effect.older_demolished.cumsum(axis=0), in_area)
        completed = np.concatenate([effect.earlier[-1:], effect.built + effect.demolished])
        unfilled = np.einsum("yat,ar->yrt", effect.unfilled(completed), in_area)
        waiting = unfilled.sum(axis=-1)
        filled = built + gone + unfilled[0] - unfilled[1:]
        room[1:] += filled @ np.array([kind.persons for kind in effect.types])
        room[1:] -= gone.sum(axis=-1) * ratio(persons[0], start, otherwise=0.0)
    arrays = [number, waiting, persons, room]
    if any(labels):
        labels.append("")
        arrays = [np.c_[a, a.sum(axis=1)] for a in arrays]
    known = ~np.isnan(arrays[0][0])
    place = Place(assumptions.housing.existing[0].place.sheet)
    counted = tuple(label for label, has_count in zip(labels, known, strict=True) if has_count)
    number, waiting, persons, room = (array[:, known] for array in arrays)
    return Dwellings(counted, number, waiting, persons, room, place)


def dwelling_problems(results: Results) -> Iterator[Problem]:
    """Each area's first year with implausible persons per dwelling, and areas without a count."""
    dwellings = dwellings_of(results)
    if dwellings is None:
        return
    years, place = results.outcome.population_years, dwellings.place
    per_dwelling = dwellings.persons_per_dwelling
    low, high = PLAUSIBLE
    departure = ratio(dwellings.persons, dwellings.room, otherwise=1.0) - 1
    per_filled = ratio(
        dwellings.persons, (dwellings.number - dwellings.waiting).round().clip(min=0)
    )
    effect = results.effective.housing_effect
    if effect and not effect.planned_years:  # nothing is said yet on what will be built
        departure[:] = 0
    faults = {
        "housing.demolished_too_many": dwellings.number < -0.5,
        "housing.without_dwellings": (dwellings.number < 1) & (dwellings.persons > 20),
        "housing.implausible": (per_filled < low) | (per_dwelling > high),
        "housing.crowded": (departure > LARGE_CHANGE) & (dwellings.number >= 1),
        "housing.thinned": (departure < -LARGE_CHANGE) & (dwellings.number >= 1),
    }
    if dwellings.labels[-1] == "":  # a warning on the parent area is not repeated by region
        for fault in ("housing.crowded", "housing.thinned"):
            faults[fault][:, :-1] &= not faults[fault][:, -1].any()
    for at, label in enumerate(dwellings.labels):
        code = next((code for code, found in faults.items() if found[:, at].any()), None)
        if code:
            first = int(faults[code][:, at].argmax())
            values = {
                "area": label or Word("housing.whole"),
                "year": years[first],
                "value": per_dwelling[first, at],
                "percent": 100 * abs(departure[first, at]),
            }
            yield warning(code, place, **values)
    if results.regional and dwellings.labels != ("",):
        labels = results.regional.regions.labels
        if missing := [label for label in labels if label not in dwellings.labels]:
            yield note("housing.not_counted", place, names=missing)
