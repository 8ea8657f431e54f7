"""Any rate times the population: labour force, pupils, places in care, and their cost."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from scbproj.features.needs.needs_rows import Line, Lines, by_name
from scbproj.features.needs.profiles import Populations, Profile
from scbproj.model.axes import PERSONS, Array
from scbproj.model.names import name_key
from scbproj.problems import error


@dataclass(frozen=True, eq=False)
class Needs:
    """Arrays of `(year, area, measure)`. The cost of a measure with no unit cost is NaN."""

    names: tuple[str, ...]
    numbers: Array
    costs: Array
    demographic_costs: Array
    """At the base year's rates and unit costs, so that only the population changes them."""
    currency: str = ""


def measures(lines: Lines, areas: Populations) -> Needs:
    """Each measure's need and cost."""
    named = by_name(lines)
    numbers = np.stack([need_by_area(rows, areas) for rows in named.values()], axis=-1)
    costs, demographic = np.stack([_costs(rows, areas) for rows in named.values()], axis=-1)
    currencies = [line for line in lines if line.currency]
    currency = (currencies[0].currency or "") if currencies else ""
    for line in currencies:
        if name_key(line.currency or "") != name_key(currency):
            areas.problems.append(error("derived.currency", line.place, currency=currency))
    return Needs(tuple(named), numbers, costs, demographic, currency)


def need_by_area(lines: Sequence[Line], areas: Populations) -> Array:
    """`(year, area)`: the population times one measure's rates."""
    return _weighted(Profile(lines, areas).at, lines, areas)


def _costs(lines: list[Line], areas: Populations) -> Array:
    """`(cost and demographic cost, year, area)` of one measure."""
    unpriced = [line for line in lines if line.unit_cost is None]
    if len(unpriced) == len(lines):
        return np.full((2, len(areas.years), areas.shape[0]), np.nan)
    areas.problems.extend(error("derived.no_cost", line.place, name=line.name) for line in unpriced)
    rate, unit_cost = Profile(lines, areas), Profile(lines, areas, lambda line: line.unit_cost or 0)
    in_base_year = rate.at(0) * unit_cost.at(0)
    costs = _weighted(lambda index: rate.at(index) * unit_cost.at(index), lines, areas)
    return np.stack([costs, _weighted(lambda _: in_base_year, lines, areas)])


def _weighted(
    per_person: Callable[[int], Array], lines: Sequence[Line], areas: Populations
) -> Array:
    """`(year, area)`: each year's population times that year's value per person."""
    years = range(len(areas.years))
    sums = [(areas.population(index) * per_person(index)).sum(axis=PERSONS) for index in years]
    return areas.totalled(np.array(sums), lines)
