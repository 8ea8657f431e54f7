"""Holding the regions to the whole area: each component is scaled to the whole's, cell by cell."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from scbproj.features.regions.regional_start import shares_of, usual_shares
from scbproj.model.axes import PERSONS, Array, closed, open_counts, open_risks, ratio
from scbproj.model.rates import Exits, Rates

_EXITS = {
    "deaths": "deaths",
    "emigrants": "emigration",
    "naturalised": "naturalised",
    "moves_out": "moves_out",
}
_ARRIVALS = {"immigrants": "immigration", "movers_in": "moves_in", "net_migrants": "net_migration"}
"""What `Exits` and `Rates` call the flows of an `Outcome`."""


def scaled_to_parent(whole: Mapping[str, Array], rates: Rates, population: Array) -> Rates:
    """Rates under which the regions sum to `whole`, which is one year of the whole's outcome."""
    arrivals: dict[str, Any] = {}
    for name, flow in _ARRIVALS.items():
        if flow in whole:
            parts = getattr(rates, name)
            arrivals[name], unplaced = _scaled(parts, whole[flow])
            if unplaced.any():
                arrivals[name] += open_counts(unplaced) * usual_shares(population)
    scaling = _Consistent(whole, arrivals.get("net_migrants"))
    return rates._replace(adjustments=(*rates.adjustments, scaling), **arrivals)


@dataclass(frozen=True, eq=False)
class _Consistent:
    whole: Mapping[str, Array]
    net_migrants: Array | None

    def cohorts(self, cohorts: Array, ages: slice) -> Array:
        return cohorts

    def births(self, expected: Array) -> Array:
        births, unplaced = _scaled(expected, self.whole["births"])
        if unplaced.any():
            all_ages = expected.sum(axis=PERSONS, keepdims=True)
            births += open_counts(unplaced) * shares_of(all_ages, np.array(1 / len(expected)))
        return births

    def exits(self, cohorts: Array, expected: Exits, ages: slice) -> Exits:
        present = cohorts
        if self.net_migrants is not None:
            present = np.maximum(cohorts + self.net_migrants[..., ages], 0.0)
        wanted = self._wanted(ages)
        exits = {}
        for name, total in wanted.items():
            exits[name], unplaced = _scaled(getattr(expected, name), total)
            if unplaced.any():
                exits[name] += _scaled(present, unplaced)[0]

        staying = present - sum(exits.values())
        if staying.min() < -1e-10:
            exits = _eased(exits, wanted, present)
            staying = present - sum(exits.values())
        if expected.internal_out is not None:
            exits["internal_out"] = np.minimum(expected.internal_out, np.maximum(staying, 0.0))
        return expected._replace(**exits)

    def _wanted(self, ages: slice) -> dict[str, Array]:
        """The whole's exits. Those at age 0 wait until the newborns come, on their own."""
        flows = {name: self.whole[flow] for name, flow in _EXITS.items() if flow in self.whole}
        totals = {name: flow[..., ages].copy() for name, flow in flows.items()}
        for total in totals.values():
            if total.shape[-1] > 1:
                total[..., 0] = 0
        return totals


def _scaled(parts: Array, whole: Array) -> tuple[Array, Array]:
    """The parts, scaled to sum to the whole, and what is left of it where they sum to 0."""
    total = _by_outcome_age(parts.sum(axis=0))
    factor = _by_cohort(ratio(whole, total, otherwise=0.0))
    return parts * factor, np.where(total == 0, whole, 0.0)


def _eased(
    exits: dict[str, Array], wanted: Mapping[str, Array], present: Array
) -> dict[str, Array]:
    """Exits that empty no cohort below 0, and still sum to the whole's.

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
    """Ages 0 … w + 1 as 0 … w. The newborns, who come alone, stay as they are."""
    return closed(counts) if counts.shape[-1] > 1 else counts


def _by_cohort(factors: Array) -> Array:
    """The other way, for factors."""
    return open_risks(factors) if factors.shape[-1] > 1 else factors
