"""One year's assumptions, in the form that the engine's step takes."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple, Protocol

import numpy as np

from scbproj.model.assumptions import SCHEDULES, Assumptions
from scbproj.model.axes import FOREIGN, NATIVE, Array, emigration_with_factor, ratio
from scbproj.model.rules import RISKS

Destinations = Callable[[Array, slice], Array]
"""Takes those who leave each region, at the ages in the slice, and gives those who arrive."""


class Exits(NamedTuple):
    """The ways out of a cohort in one year. `None` is a way that the assumptions do not have."""

    deaths: Array
    emigrants: Array
    naturalised: Array | None
    moves_out: Array | None
    internal_out: Array | None


class Adjustment(Protocol):
    """Turns expected events into the ones that happen: by chance, or to fit a parent area.

    `ages` is the part of the age axis in hand: all of it, and then age 0 again for the newborns.
    """

    def cohorts(self, cohorts: Array, ages: slice) -> Array: ...

    def exits(self, cohorts: Array, expected: Exits, ages: slice) -> Exits: ...

    def births(self, expected: Array) -> Array: ...


class Rates(NamedTuple):
    """Arrays that end in `(origin, sex, age 0 … w + 1)` and broadcast against the population."""

    fertility: Array
    death_risk: Array
    emigration_risk: Array
    """With the emigration factor k applied (5.2)."""
    immigrants: Array
    naturalisation_risk: Array | None
    net_migrants: Array | None
    move_out_risk: Array | None
    movers_in: Array | None
    child_shares: Array
    """`(mother's origin, child's origin, sex)`: how a birth is shared out."""
    internal_risk: Array | None = None
    """The risk of moving between the regions, which stand on the axis before origin."""
    destinations: Destinations | None = None
    adjustments: tuple[Adjustment, ...] = ()
    """Applied in turn."""

    def at_ages(self, ages: slice) -> "Rates":
        schedules: dict[str, Any] = {
            name: getattr(self, name)[..., ages]
            for name in (*SCHEDULES, "internal_risk")
            if getattr(self, name) is not None
        }
        return self._replace(**schedules)

    def scaled(self, multipliers: Mapping[str, Array]) -> "Rates":
        """These rates, with the named fields multiplied, and no cohort's risks above 1."""
        changed: dict[str, Any] = {
            name: getattr(self, name) * multiplier
            for name, multiplier in multipliers.items()
            if getattr(self, name) is not None
        }
        result = self._replace(**changed)
        return result.capped() if changed.keys() & {*RISKS, "internal_risk"} else result

    def capped(self) -> "Rates":
        """These rates, with the death risk q capped at 1 and the sum of other risks at 1 − q."""
        others = {
            name: getattr(self, name)
            for name in (*RISKS[1:], "internal_risk")
            if getattr(self, name) is not None
        }
        if self.death_risk.max() + sum(risk.max() for risk in others.values()) <= 1:
            return self
        death_risk = np.minimum(self.death_risk, 1.0)
        wanted = sum(others.values(), np.zeros(()))
        fit = np.minimum(ratio(1 - death_risk, wanted, otherwise=1.0), 1.0)
        changed: dict[str, Any] = {name: risk * fit for name, risk in others.items()}
        return self._replace(death_risk=death_risk, **changed)


def projected_rates(assumptions: Assumptions) -> Rates:
    """The rates of all the projected years, with the year as a leading axis."""
    years = assumptions.projected
    arrays = {name: values[years] for name, values in assumptions.arrays().items()}
    if "emigration_factor" in arrays:
        arrays["emigration_risk"] = emigration_with_factor(
            arrays["emigration_risk"], arrays["emigration_factor"]
        )
    schedules: dict[str, Any] = {name: arrays.get(name) for name in SCHEDULES}
    return Rates(**schedules, child_shares=child_shares(assumptions))


def yearly_rates(assumptions: Assumptions) -> Iterator[Rates]:
    """The rates of each projected year, in order."""
    rates = projected_rates(assumptions)
    present = [name for name in SCHEDULES if getattr(rates, name) is not None]
    for index in range(len(assumptions.years)):
        yield rates._replace(**{name: getattr(rates, name)[index] for name in present})


def child_shares(assumptions: Assumptions) -> Array:
    """`Rates.child_shares`: children are native, but for the citizenship option's share."""
    by_origin = np.zeros((assumptions.origins, assumptions.origins))
    by_origin[:, NATIVE] = 1
    if assumptions.origins == 2:
        by_origin[FOREIGN] = 1 - assumptions.foreign_child_share, assumptions.foreign_child_share
    by_sex = np.array([assumptions.boys_share, 1 - assumptions.boys_share])
    return np.asarray(by_origin[..., np.newaxis] * by_sex)
