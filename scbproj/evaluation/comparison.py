"""Why two projections differ: the difference in population, split between the components.

A component's part is its Shapley value: what it adds when it is switched from A's assumptions to
B's, averaged over every order in which the components can be switched. The parts therefore sum
to the difference. Each set of switched components is one place on a leading axis of the engine.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, product
from math import comb
from typing import Any

import numpy as np

from scbproj.catalogue import Word
from scbproj.evaluation.common_classes import coarsened, summed
from scbproj.model.assumptions import SCHEDULES, Assumptions
from scbproj.model.axes import Array, Mask
from scbproj.model.budget import shown_parts
from scbproj.model.engine import project_years
from scbproj.model.indicators import total
from scbproj.model.rates import Rates, child_shares, projected_rates
from scbproj.model.results import Results

COMPONENTS = {
    "start": ("start",),
    "fertility": ("fertility", "boys_share", "foreign_child_share"),
    "mortality": ("death_risk",),
    "immigration": ("immigrants",),
    "emigration": ("emigration_risk",),
    "net_migration": ("net_migrants",),
    "moves": ("movers_in", "move_out_risk"),
    "naturalisation": ("naturalisation_risk",),
}
"""The assumptions in each component. The emigration risks hold the factor k."""

_Side = Mapping[str, Array]
"""One projection's assumptions in the years that are compared, by name."""


@dataclass(frozen=True, eq=False)
class Comparison:
    """Differences are B's figure less A's."""

    a: Results
    b: Results
    years: range
    """The years that both have a population for: the newer one's base year, and on."""
    changed: Mapping[str, Mask]
    """For each assumption that either has, the cells that differ. Schedules start at `years[1]`."""
    parts: Mapping[str, Array]
    """`(year, age)`: each component's part of the difference."""
    obstacle: Word | None = None
    """Why the two can only be shown side by side, with nothing in `changed` and `parts`."""

    @property
    def open_age(self) -> int:
        """That of `changed` and `parts`: the lower of the two."""
        return min(self.a.effective.open_age, self.b.effective.open_age)

    @property
    def notes(self) -> list[Word]:
        """The classes that had to be taken together."""
        a, b, notes = self.a.effective, self.b.effective, []
        if self.parts and a.open_age != b.open_age:
            ages = {"a": a.open_age, "b": b.open_age, "age": self.open_age}
            notes.append(Word("comparison.open_ages", ages))
        if self.parts and a.origins != b.origins:
            notes.append(Word("comparison.origins", {"split": "A" if a.origins == 2 else "B"}))
        return notes


def compare(a: Results, b: Results) -> Comparison:
    spans = a.outcome.population_years, b.outcome.population_years
    years = range(max(span.start for span in spans), min(span.stop for span in spans))
    if len(years) < 2:
        obstacle = Word("comparison.no_years", {"a": a.effective.years, "b": b.effective.years})
        return Comparison(a, b, years, {}, {}, obstacle)

    open_age = min(a.effective.open_age, b.effective.open_age)
    origins = min(a.effective.origins, b.effective.origins)
    both = [coarsened(results.effective, open_age, origins) for results in (a, b)]
    one, other = _side(a, both[0], years), _side(b, both[1], years)
    for name in one.keys() ^ other.keys():  # a flow that only one has is 0 in the other
        for side in (one, other):
            side.setdefault(name, np.zeros_like(side["death_risk"]))
    changed: dict[str, Mask] = {}
    differs: dict[str, bool] = {}
    for part, names in COMPONENTS.items():
        for name in (name for name in names if name in one):
            changed[name] = ~np.isclose(one[name], other[name], rtol=1e-12, atol=0)
            differs[part] = differs.get(part, False) or bool(changed[name].any())

    players = [part for part in differs if differs[part]]
    switched = np.array(list(product((False, True), repeat=len(players))), dtype=bool)
    populations = _populations(both, (one, other), players, switched)
    parts = {part: np.zeros_like(populations[:, 0]) for part in differs}
    parts.update(zip(players, _shapley(populations, switched), strict=True))
    return Comparison(a, b, years, changed, parts)


def population_in(results: Results, years: range) -> Array:
    """The population in some of the years that a projection has."""
    first = years.start - results.outcome.population_years.start
    return results.outcome.population[first : first + len(years)]


def last_totals(compared: Comparison) -> list[float]:
    """A's and B's population in the last year that both have."""
    return [float(population_in(r, compared.years)[-1].sum()) for r in (compared.a, compared.b)]


def last_parts(compared: Comparison) -> dict[str, float]:
    """The parts of that year's difference, in whole persons."""
    parts = np.array([part[-1].sum() for part in compared.parts.values()])
    rounded = shown_parts(np.array(last_totals(compared)[0]), parts)
    return dict(zip(compared.parts, rounded.tolist(), strict=True))


def last_by_region(compared: Comparison) -> dict[str, tuple[float, float]]:
    """A's and B's population then in each region that both have, by its label in B."""
    a, b = compared.a.regional, compared.b.regional
    if not (a and b):
        return {}
    in_a, in_b = (
        total(side.outcome.population[side.outcome.population_years.index(compared.years[-1])])
        for side in (a, b)
    )
    return {
        label: (in_a[position], persons)
        for code, label, persons in zip(b.regions.codes, b.regions.labels, in_b, strict=True)
        if (position := a.regions.position(code)) is not None
    }


def _side(results: Results, assumptions: Assumptions, years: range) -> dict[str, Array]:
    """An older round starts from its own projected population in the newer one's base year."""
    rates, first = projected_rates(assumptions), years[1] - assumptions.first_year
    schedules = {name: getattr(rates, name) for name in SCHEDULES}
    side = {
        name: s[first : first + len(years) - 1] for name, s in schedules.items() if s is not None
    }
    side["start"] = summed(
        population_in(results, years)[0], assumptions.open_age, assumptions.origins
    )
    side["boys_share"] = np.array(assumptions.boys_share)
    if assumptions.origins == 2:
        side["foreign_child_share"] = np.array(assumptions.foreign_child_share)
    return side


def _populations(
    both: Sequence[Assumptions], sides: Sequence[_Side], players: Sequence[str], switched: Mask
) -> Array:
    """`(year, coalition, age)`, where `switched` says which players each coalition takes from B.

    The engine shares out births in one way at a time, so A's and B's fertility run apart.
    """
    from_b = {name: switched[:, at] for at, part in enumerate(players) for name in COMPONENTS[part]}
    newer = max(both, key=lambda assumptions: assumptions.first_year)
    count = len(sides[0]["death_risk"])
    populations = np.empty((count + 1, len(switched), newer.open_age + 1))
    fertility_of = from_b.get("fertility", np.zeros(len(switched), dtype=bool))
    for side, assumptions in enumerate(both):
        if (these := fertility_of == side).any():
            taken = {name: mask[these, None, None, None] for name, mask in from_b.items()}
            populations[:, these] = _walk(
                newer, sides, taken, child_shares(assumptions), these.sum()
            )
    return populations


def _walk(
    newer: Assumptions,
    sides: Sequence[_Side],
    from_b: Mapping[str, Mask],
    shares: Array,
    count: int,
) -> Array:
    a, b = sides

    def mixed(name: str, at: int | slice) -> Array:
        return np.where(from_b.get(name, False), b[name][at], a[name][at])

    def steer(year: int, population: Array, rates: Rates) -> Rates:
        at = year - newer.first_year
        schedules: dict[str, Any] = {name: mixed(name, at) for name in SCHEDULES if name in a}
        return rates._replace(child_shares=shares, **schedules).capped()

    start = np.broadcast_to(mixed("start", slice(None)), (count, *a["start"].shape))
    years = islice(project_years(newer, start, steer), len(a["death_risk"]))
    return np.array([start.sum(axis=(1, 2)), *(year.population.sum(axis=(1, 2)) for year in years)])


def _shapley(populations: Array, switched: Mask) -> list[Array]:
    """Each player's `(year, age)`. Coalitions with and without a player pair up in their order."""
    players = switched.shape[1]
    parts = []
    for joins in switched.T:
        weights = [1 / (players * comb(players - 1, size)) for size in switched[~joins].sum(axis=1)]
        gains = populations[:, joins] - populations[:, ~joins]
        parts.append(np.tensordot(gains, weights, axes=(1, 0)))
    return parts
