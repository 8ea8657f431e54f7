"""The rows that the regional tables share: regions, their groups, and their sum."""

from dataclasses import dataclass

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.features.regions.regional_projection import Regional
from scbproj.model.axes import Array
from scbproj.model.budget import whole_persons, whole_persons_by_area
from scbproj.model.indicators import total
from scbproj.model.outcome import Outcome
from scbproj.model.results import Results


@dataclass(frozen=True, eq=False)
class Areas:
    """The regions, then the groups and the sum, and the parent area if that may differ from it."""

    labels: list[str]
    regions: int
    """How many of the rows are regions."""
    years: range
    """The base year and the projected years."""
    by_age: Array
    """The population as `(year, row, age)`."""
    whole: Array
    """The same in whole persons, as every table and chart shows it."""
    flows: dict[str, Array]
    """`(projected year, row)`, by the names in the catalogue's `term`."""

    @classmethod
    def of(cls, regional: Regional, parent: Outcome, language: Language) -> "Areas":
        regions, outcome = regional.regions, regional.outcome
        labels = [*regions.labels, *regions.groups, say("regions.sum", language)]
        labels += [] if regions.consistent else [say("regions.whole", language)]

        def rows(parts: Array, of_parent: Array) -> Array:
            sums = [regions.by_group(parts, 1), parts.sum(axis=1, keepdims=True)]
            return np.concatenate([parts, *sums, of_parent[:, None]], axis=1)[:, : len(labels)]

        own, parent_flows = _flows(outcome), _flows(parent)
        nothing = np.zeros(len(parent.years))
        flows = {name: rows(own[name], parent_flows.get(name, nothing)) for name in own}
        by_age = rows(*(one.population.sum(axis=(-3, -2)) for one in (outcome, parent)))
        count = len(regions.codes)
        each = np.eye(count)
        members = np.vstack([each, regions.by_group(each, 0), np.ones(count)]) > 0
        whole = whole_persons(by_age).astype(float)
        whole[:, : len(members)] = whole_persons_by_area(by_age[:, :count], members)
        return cls(labels, count, outcome.population_years, by_age, whole, flows)

    @property
    def population(self) -> Array:
        """`(year, row)`."""
        return np.asarray(self.by_age.sum(axis=-1))

    def net(self, gained: str, lost: str) -> Array:
        """`(projected year, row)`. A flow that the projection lacks is 0."""
        nothing = np.zeros_like(self.flows["births"])
        return self.flows.get(gained, nothing) - self.flows.get(lost, nothing)


def shown_by_age(results: Results) -> Array:
    """`(year, age)` in whole persons. One region's are those that it has among all the regions."""
    if results.among_regions is not None:
        return results.among_regions
    return whole_persons(results.outcome.population.sum(axis=(-3, -2))).astype(float)


def _flows(outcome: Outcome) -> dict[str, Array]:
    """Totals, with moves between the regions among the domestic ones."""
    shown_as = {"internal_in": "moves_in", "internal_out": "moves_out"}
    flows: dict[str, Array] = {}
    for name, counts in outcome.arrays().items():
        if name not in ("population", "newborns", "naturalised"):
            shown = shown_as.get(name, name)
            flows[shown] = flows.get(shown, 0) + total(counts)
    return flows
