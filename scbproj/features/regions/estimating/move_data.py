"""The optional data of a regional history, each a field of `History`."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import prod
from typing import NamedTuple, Self

import numpy as np

from scbproj.estimation import single_ages
from scbproj.model.axes import SEXES, origin_names
from scbproj.model.history import Observed
from scbproj.problems import NOWHERE, InputError, Place, error, raise_errors

Route = tuple[str, str]
"""The region left and the region entered. An empty one is not known."""

MOST_DESTINATIONS = 60
"""More regions than this share a pool: their routes would be too many to read, and too thin."""
MOST_VALUES = 50_000_000
MOST_REPORTED = 10
OLDEST = 105
"""Movers who are older count as this old."""


class Merger(NamedTuple):
    old: str
    new: str
    place: Place = NOWHERE


@dataclass(frozen=True)
class Mergers:
    rows: tuple[Merger, ...]


@dataclass(frozen=True, eq=False)
class Moves:
    """Moves between the history's regions: `counts` has a route at each place on its region axis.

    Either every route has both ends, or each has one and counts a region's moves in or out.
    """

    routes: tuple[Route, ...]
    counts: Observed
    places: Mapping[str, Place] = field(default_factory=dict)
    """Where each region is first named."""

    def until(self, year: int) -> Self | None:
        kept = single_ages.until({"moves": self.counts}, year)
        return replace(self, counts=kept["moves"]) if kept else None


class Mover(NamedTuple):
    """One move by one person. An empty region is anywhere outside the history's regions."""

    person: str
    year: int
    left: str
    entered: str
    born: int
    sex: str | None = None
    origin: str | None = None
    place: Place = NOWHERE


def transitions(records: Iterable[Mover]) -> Counter[Mover]:
    """Those who ended a year in another region than they began it in, with no person named.

    The order of a person's moves need not be known: the region left once more than it was entered
    is where the year began, and the other way round for its end.
    """
    by_person: dict[tuple[str, int], list[Mover]] = defaultdict(list)
    for record in records:
        by_person[record.person, record.year].append(record)
    moved: Counter[Mover] = Counter()
    problems = []
    for moves in by_person.values():
        left, entered = Counter(m.left for m in moves), Counter(m.entered for m in moves)
        began, ended = list((left - entered).elements()), list((entered - left).elements())
        last = moves[-1]
        if last.born > last.year:
            problems.append(error("regional.unborn", last.place, born=last.born, year=last.year))
        elif len({(move.born, move.sex, move.origin) for move in moves}) > 1:
            problems.append(error("regional.two_persons", last.place, year=last.year))
        elif len(began) > 1:
            problems.append(error("regional.broken_chain", last.place, year=last.year))
        elif began and began[0] and ended[0]:
            moved[last._replace(person="", left=began[0], entered=ended[0], place=NOWHERE)] += 1
    raise_errors(problems[:MOST_REPORTED])
    return moved


def by_one_end(moved: Mapping[Mover, int]) -> Counter[Mover]:
    """Each region's moves out and in, which are all that a pool needs."""
    totals: Counter[Mover] = Counter()
    for move, count in moved.items():
        totals[move._replace(entered="")] += count
        totals[move._replace(left="")] += count
    return totals


def tabulated(moved: Mapping[Mover, int], years: Iterable[int], place: Place) -> Moves:
    """Count movers by single age at the year's end, and by sex and origin if all have them."""
    years = tuple(sorted(set(years)))
    routes = tuple(sorted({(move.left, move.entered) for move in moved}))
    ages = tuple(range(OLDEST + 1))
    origins = origin_names(2) if all(move.origin for move in moved) else (None,)
    sexes = SEXES if all(move.sex for move in moved) else (None,)
    axes: tuple[Sequence[object], ...] = (years, routes, origins, sexes, ages)
    if prod(map(len, axes)) > MOST_VALUES:
        raise InputError([error("regional.too_many_routes", place, count=len(routes))])
    positions = [{label: at for at, label in enumerate(labels)} for labels in axes]
    values = np.zeros([*map(len, axes)])
    for move, count in moved.items():
        age = min(move.year - move.born, OLDEST)
        labels = (move.year, (move.left, move.entered), move.origin, move.sex, age)
        cell = tuple(at.get(label, 0) for at, label in zip(positions, labels, strict=True))
        values[cell] += count
    counts = Observed(values=values, years=years, ages=ages, regions=tuple(map(repr, routes)))
    return Moves(routes, counts)
