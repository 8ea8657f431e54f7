"""Costs in a unit that can be read, and the demographic pressure on them."""

from typing import NamedTuple

import numpy as np

from scbproj.catalogue import Language, Word, say
from scbproj.document.page import Style
from scbproj.features.needs.service_needs import Needs
from scbproj.model.axes import Array, ratio

_LEAST_IN_MILLIONS = 200e6
"""Smaller costs in all are given in thousands, so that a year's change can be seen."""


class Costs(NamedTuple):
    """The whole area's, as `(year, service)`, in `unit`. Several services have their sum last."""

    names: list[str]
    amounts: Array
    demographic: Array
    """At the base year's rates and unit costs."""
    unit: Word
    style: Style
    """Shows a full amount in that unit."""

    @classmethod
    def of(cls, needs: Needs, language: Language) -> "Costs | None":
        """The costs of the measures that have a unit cost, or `None` if none has."""
        priced = np.flatnonzero(~np.isnan(needs.costs[0, 0]))
        if not priced.size:
            return None
        names = [needs.names[at] for at in priced]
        both = np.stack([needs.costs, needs.demographic_costs])[:, :, 0, priced]
        if len(names) > 1:
            names.append(say("term.total", language))
            both = np.concatenate([both, both.sum(axis=-1, keepdims=True)], axis=-1)
        in_millions = both[0, :, -1].max() >= _LEAST_IN_MILLIONS
        key, size = ("derived.millions", 1e6) if in_millions else ("derived.thousands", 1e3)
        style: Style = "millions" if in_millions else "thousands"
        unit = Word(key, {"currency": needs.currency or Word("derived.kronor"), "count": size})
        return cls(names, both[0] / size, both[1] / size, unit, style)

    @property
    def added(self) -> Array:
        """The demographic change in cost since the base year."""
        return np.asarray(self.demographic - self.demographic[0])

    @property
    def yearly_pressure(self) -> Array:
        """`(projected year, service)`: the demographic cost's relative change in each year."""
        return ratio(self.demographic[1:], self.demographic[:-1]) - 1

    def mean_pressure(self, years: int) -> Array:
        """By service: the mean of that change over the first so many years, compounded."""
        return np.asarray(ratio(self.demographic[years], self.demographic[0]) ** (1 / years) - 1)
