"""The few totals that are kept of each path."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from scbproj.model.age_groups import EVERYONE, AgeGroup, AgeGroups, group_sets, group_totals
from scbproj.model.axes import Array
from scbproj.model.indicators import DEPENDENCY_GROUPS, dependency, total
from scbproj.model.outcome import Outcome

RATIOS = ("dependency", "young_dependency", "old_dependency")


def by_age(counts: Array) -> Array:
    """The sum over origin and sex. It is quicker than `counts.sum`."""
    return np.asarray(np.einsum("...osa->...a", counts))


class Measure(NamedTuple):
    name: str
    """`population`, `births`, or one of `RATIOS`."""
    group: AgeGroup | None = None
    """For a part of the population."""


class Measures:
    """The total, the births, the dependency ratios and some age groups, in that order."""

    def __init__(self, groups: Iterable[AgeGroup], open_age: int) -> None:
        counted = [group for group in dict.fromkeys(groups) if group.fits(open_age)]
        self.all = (
            *map(Measure, ("population", "births", *RATIOS)),
            *(Measure("population", group) for group in counted),
        )
        summed = [EVERYONE, *DEPENDENCY_GROUPS, *counted]
        self._members = group_totals(np.eye(open_age + 1), summed).T.copy()

    @classmethod
    def reported(cls, own: AgeGroups | None, open_age: int) -> "Measures":
        """The measures with the analyst's own age groups, or else the default ones."""
        sets = group_sets(own, open_age)
        return cls([group for each in sets for group in each.groups], open_age)

    def sums(self, population: Array) -> Array:
        """Sum a population into the age groups that `values` needs, as `(group, …)`."""
        return np.tensordot(self._members, by_age(population), axes=(1, -1))

    def values(self, sums: Array, births: Array) -> Array:
        """Each measure, as `(year, measure, …)`, from each year's `sums` and births."""
        everyone, young, working, old, *groups = sums.swapaxes(0, 1)
        ratios = dependency(young, working, old)
        return np.stack([everyone, births, *(ratios[name] for name in RATIOS), *groups], axis=1)

    def of_counts(self, population: Array, births: Array) -> Array:
        """Each measure, as `(year, measure)`, from each year's population and number of births."""
        return self.values(self.sums(population).T[..., None], births[:, None])[..., 0]

    def of(self, outcome: Outcome) -> Array:
        """Each measure of a single run, as `(year, measure)`. The base year has no births."""
        return self.of_counts(outcome.population, np.append(np.nan, total(outcome.newborns)))
