"""Regions that sum to their parent area: each component is scaled to its total, cell by cell."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from scbproj.features.regions.regional_start import shares_of, usual_shares
from scbproj.model.axes import PERSONS, Array, open_counts, open_risks, ratio, with_open_class
from scbproj.model.rates import Exits, Rates

_EXITS = {
    "deaths": "deaths",
    "emigrants": "emigration",
    "naturalised": "naturalised",
    "moves_out": "moves_out",
}
_ARRIVALS = {"immigrants": "immigration", "movers_in": "moves_in", "net_migrants": "net_migration"}
"""What `Exits` and `Rates` call the flows of an `Outcome`."""


def scaled_to_parent(parent: Mapping[str, Array], rates: Rates, population: Array) -> Rates:
    """Rates under which the regions sum to `parent`, which is one year of that area's events."""
    arrivals: dict[str, Any] = {}
    for name, flow in _ARRIVALS.items():
        if flow in parent:
            parts = getattr(rates, name)
            arrivals[name], unplaced = _scaled(parts, parent[flow])
            if unplaced.any():
                arrivals[name] += open_counts(unplaced) * usual_shares(population)
    scaling = _ScaledToParent(parent, arrivals.get("net_migrants"))
    return rates._replace(adjustments=(*rates.adjustments, scaling), **arrivals)


@dataclass(frozen=True, eq=False)
class _ScaledToParent:
    """An `Adjustment` that scales the regions' births and exits to sum to the parent area's."""

    parent: Mapping[str, Array]
    net_migrants: Array | None

    def cohorts(self, cohorts: Array, ages: slice) -> Array:
        return cohorts

    def births(self, expected: Array) -> Array:
        births, unplaced = _scaled(expected, self.parent["births"])
        if unplaced.any():
            all_ages = expected.sum(axis=PERSONS, keepdims=True)
            births += open_counts(unplaced) * shares_of(all_ages, np.array(1 / len(expected)))
        return births

    def exits(self, cohorts: Array, expected: Exits, ages: slice) -> Exits:
        present = cohorts
        if self.net_migrants is not None:
            present = np.maximum(cohorts + self.net_migrants[..., ages], 0.0)
        wanted = self._parents_exits(ages)
        exits = {}
        for name, total in wanted.items():
            exits[name], unplaced = _scaled(getattr(expected, name), total)
            if unplaced.any():
                exits[name] += _scaled(present, unplaced)[0]

        staying = present - sum(exits.values())
        if staying.min() < -1e-10:
            exits = _within_cohorts(exits, wanted, present)
            staying = present - sum(exits.values())
        if expected.internal_out is not None:
            exits["internal_out"] = np.minimum(expected.internal_out, np.maximum(staying, 0.0))
        return expected._replace(**exits)

    def _parents_exits(self, ages: slice) -> dict[str, Array]:
        """The parent area's exits at these ages.

        Age 0 belongs to the step's second call, for the newborns.
        """
        flows = {name: self.parent[flow] for name, flow in _EXITS.items() if flow in self.parent}
        totals = {name: flow[..., ages].copy() for name, flow in flows.items()}
        for total in totals.values():
            if total.shape[-1] > 1:
                total[..., 0] = 0
        return totals


def _scaled(parts: Array, parent: Array) -> tuple[Array, Array]:
    """The parts, scaled to sum to the parent, and what is left of it where they sum to 0."""
    total = _by_outcome_age(parts.sum(axis=0))
    factor = _by_cohort(ratio(parent, total, otherwise=0.0))
    return parts * factor, np.where(total == 0, parent, 0.0)


def _within_cohorts(
    exits: dict[str, Array], wanted: Mapping[str, Array], present: Array
) -> dict[str, Array]:
    """Cap the exits at each cohort's size, and keep their sum equal to the parent area's.

    Equal risks in all regions would always do that, so each cell is moved towards them just as
    far as its worst region needs.
    """
    equal = {name: _scaled(present, total)[0] for name, total in wanted.items()}
    leaving = sum(exits.values(), np.zeros(()))
    excess = np.maximum(leaving - present - 1e-10, 0.0)
    needed = np.clip(ratio(excess, leaving - sum(equal.values()), otherwise=0.0), 0, 1).max(axis=0)
    needed[..., -2:] = needed[..., -2:].max(axis=-1, keepdims=True)  # one open class in the sums
    needed *= _by_cohort(_by_outcome_age(present.sum(axis=0))) > 0
    return {name: exits[name] + needed * (equal[name] - exits[name]) for name in exits}


def _by_outcome_age(counts: Array) -> Array:
    """Sum the ages w and w + 1 into the open class. An axis with age 0 alone stays as it is."""
    return with_open_class(counts) if counts.shape[-1] > 1 else counts


def _by_cohort(factors: Array) -> Array:
    """Extend factors at the ages 0 … w to the cohort w + 1."""
    return open_risks(factors) if factors.shape[-1] > 1 else factors
