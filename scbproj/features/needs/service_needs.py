"""Any rate times the population: labour force, pupils, places in care, and their cost."""

from dataclasses import dataclass

import numpy as np

from scbproj.features.needs.needs_rows import Line, Lines, by_name
from scbproj.features.needs.profiles import Populations, Profile
from scbproj.model.axes import PERSONS, Array
from scbproj.problems import error


@dataclass(frozen=True, eq=False)
class Needs:
    """Arrays of `(year, area, measure)`. The cost of a measure with no unit cost is NaN."""

    names: tuple[str, ...]
    numbers: Array
    costs: Array


def measures(lines: Lines, areas: Populations) -> Needs:
    named = by_name(lines)
    both = np.stack([_measure(rows, areas) for rows in named.values()], axis=-1)
    return Needs(tuple(named), both[:, :, 0], both[:, :, 1])


def _measure(lines: list[Line], areas: Populations) -> Array:
    """`(year, area, number and cost)`."""
    priced = any(line.unit_cost is not None for line in lines)
    for line in lines:
        if priced and line.unit_cost is None:
            areas.problems.append(error("derived.no_cost", line.place, name=line.name))
    rate = Profile(lines, areas)
    unit_cost = Profile(lines, areas, lambda line: line.unit_cost or 0.0) if priced else None
    figures = np.full((len(areas.years), areas.shape[0], 2), np.nan)
    for index in range(len(areas.years)):
        numbers = areas.population(index) * rate.at(index)
        figures[index, :, 0] = numbers.sum(axis=PERSONS)
        if unit_cost:
            figures[index, :, 1] = (numbers * unit_cost.at(index)).sum(axis=PERSONS)
    return areas.totalled(figures, lines)
