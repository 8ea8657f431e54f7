"""Expand a sheet's rows to a value for each year, area, origin, sex and age."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from operator import attrgetter

import numpy as np

from scbproj.catalogue import Word
from scbproj.features.needs.needs_rows import Line
from scbproj.features.regions.region_data import Regions
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import SEXES, Array, Mask, origin_names
from scbproj.model.names import region_index, region_key
from scbproj.model.results import Results
from scbproj.problems import Problem, error

Cells = tuple[slice, slice, slice, slice]
_ALL = slice(None)


@dataclass(frozen=True, eq=False)
class Populations:
    """The projected population of the parent area and its regions, and the problems found.

    On an `area` axis, the parent area stands first and its regions after it.
    """

    years: range
    parent: Array
    """`(year, origin, sex, age)`, from the base year."""
    parts: Array | None = None
    """`(year, region, origin, sex, age)`."""
    regions: Regions | None = None
    problems: list[Problem] = field(default_factory=list)

    @classmethod
    def of(cls, results: Results) -> "Populations":
        outcome, regional = results.outcome, results.regional
        parts = (regional.outcome.population, regional.regions) if regional else (None, None)
        return cls(outcome.population_years, outcome.population, *parts)

    def population(self, index: int) -> Array:
        """`(area, origin, sex, age)` in one of the years."""
        parent = self.parent[index][None]
        return parent if self.parts is None else np.concatenate([parent, self.parts[index]])

    @property
    def shape(self) -> tuple[int, ...]:
        return self.population(0).shape

    @property
    def failed(self) -> bool:
        """Whether an error has been found, so that later checks would only repeat it."""
        return any(problem.severity == "error" for problem in self.problems)

    def label(self, area: int) -> str | Word:
        return self.regions.labels[area - 1] if area and self.regions else Word("derived.whole")

    def first(self, cells: Mask, index: int) -> dict[str, object]:
        """Describe the first marked cell of `(area, origin, sex, age)`, for a message."""
        area, _, sex, age = (int(at) for at in np.argwhere(cells)[0])
        who = Word(f"term.{SEXES[sex]}")
        return {"area": self.label(area), "who": who, "age": age, "year": self.years[index]}

    def totalled(self, figures: Array, lines: Iterable[Line]) -> Array:
        """Make the parent area's figures the sum of its regions', if any row is for a region."""
        if any(line.region for line in lines):
            figures[:, 0] = figures[:, 1:].sum(axis=1)
        return figures


class Profile:
    """One measure's values by year, area, origin, sex and age. Persons without a row get 0.

    Values are interpolated linearly between the years given, and constant outside them.
    A row for one region overrules a row for all. Other rows must not overlap.
    """

    def __init__(
        self,
        lines: Sequence[Line],
        areas: Populations,
        value: Callable[[Line], float] = attrgetter("value"),
    ) -> None:
        self._shape = areas.shape
        regions = areas.regions
        index = region_index(regions.codes, regions.names) if regions else {}
        alike: dict[str, tuple[Cells, list[Line]]] = {}
        for line in sorted(lines, key=lambda line: line.region is not None):
            if cells := _cells(line, index, self._shape, areas.problems):
                alike.setdefault(repr(cells), (cells, []))[1].append(line)

        self._series: list[tuple[Cells, Array]] = []
        self.given = np.zeros(self._shape, dtype=bool)
        """The cells that some row covers."""
        covered_by = np.full((2, *self._shape), -1)
        for number, (cells, series) in enumerate(alike.values()):
            earlier = covered_by[int(cells[0] != _ALL)][cells]
            if earlier.max() >= 0:
                areas.problems.append(_overlap(series[0], [*alike.values()][earlier.max()][1][0]))
            earlier[:] = number
            self.given[cells] = True
            self._series.append((cells, _by_year(series, value, areas)))

    def at(self, index: int) -> Array:
        """`(area, origin, sex, age)` in one of the years."""
        values = np.zeros(self._shape)
        for cells, by_year in self._series:
            values[cells] = by_year[index]
        return values


def _cells(
    line: Line, regions: dict[str, int], shape: tuple[int, ...], problems: list[Problem]
) -> Cells | None:
    """The slices of `(area, origin, sex, age)` that a row covers, or `None` if it is faulty."""
    _, origins, _, ages = shape
    group = AgeGroup(*line.ages or (0, None))
    found = []
    if line.region and region_key(line.region) not in regions:
        found.append(error("derived.unknown_region", line.place, found=line.region))
    if line.origin and origins == 1:
        found.append(error("derived.one_origin", line.place))
    if not group.fits(ages - 1):
        found.append(error("derived.open_class", line.place, ages=group.span, age=ages - 1))
    if found:
        problems += found
        return None
    return (
        _one(regions[region_key(line.region)] + 1) if line.region else _ALL,
        _one(origin_names(2).index(line.origin)) if line.origin else _ALL,
        _one(SEXES.index(line.sex)) if line.sex else _ALL,
        group.ages,
    )


def _one(index: int) -> slice:
    return slice(index, index + 1)


def _by_year(series: list[Line], value: Callable[[Line], float], areas: Populations) -> Array:
    """Interpolate the rows for the same persons to a value for each year."""
    by_year: dict[int | None, Line] = {}
    for line in series:
        if by_year and (line.year is None or None in by_year or line.year in by_year):
            areas.problems.append(_overlap(line, by_year.get(line.year, series[0])))
        else:
            by_year[line.year] = line
    points = sorted((year or 0, value(line)) for year, line in by_year.items())
    return np.asarray(np.interp(areas.years, *np.transpose(points)))


def _overlap(line: Line, other: Line) -> Problem:
    return error("derived.overlap", line.place, other=other.place.cells)
