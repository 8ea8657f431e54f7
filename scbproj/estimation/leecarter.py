"""Lee and Carter's model of mortality over time: ln m[x, t] = a[x] + b[x]·k[t] (5.1)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from scbproj.model.axes import Array, ratio

Drift = Literal["range", "end_points"]


@dataclass(frozen=True, eq=False)
class LeeCarter:
    """One sex's fit, with Σb = 1 and Σk = 0."""

    years: Array
    a: Array
    b: Array
    k: Array

    def drift(self, kind: Drift = "range") -> float:
        """k's yearly change: its range with the trend's sign (SCB's note 16), or end to end."""
        span = self.years[-1] - self.years[0]
        if kind == "end_points":
            return float((self.k[-1] - self.k[0]) / span)
        return float(np.sign(self.k @ (self.years - self.years.mean())) * np.ptp(self.k) / span)

    def yearly_change(self, kind: Drift = "range") -> Array:
        """The yearly change in ln m, by age."""
        return self.b * self.drift(kind)


def fit(death_rates: Array, years: Array) -> LeeCarter:
    """An unweighted fit, by singular values, to positive rates by `(year, age)`."""
    logarithms = np.log(death_rates)
    a = logarithms.mean(axis=0)
    by_year, sizes, by_age = np.linalg.svd(logarithms - a, full_matrices=False)
    total = by_age[0].sum() or 1.0
    return LeeCarter(years, a, by_age[0] / total, by_year[:, 0] * sizes[0] * total)


def yearly_changes(death_rates: Array, years: Sequence[int], kind: Drift) -> Array:
    """`(sex, age)`: the yearly change in ln m, from positive rates by `(year, sex, age)`."""
    times = np.array(years, dtype=np.float64)
    return np.stack([fit(rates, times).yearly_change(kind) for rates in death_rates.swapaxes(0, 1)])


def pooled_changes(
    deaths: Array, person_years: Array, years: Sequence[int], kind: Drift, enough: int
) -> Array:
    """As `yearly_changes`, with neighbouring ages pooled until they have `enough` deaths a year.

    An unweighted fit to single ages with few deaths finds their chance, and not the trend. A
    group's rate is its deaths over those expected at its ages' mean rates.
    """
    expected = person_years * ratio(deaths.sum(axis=0), person_years.sum(axis=0), 0.0)
    times, changes = np.array(years, dtype=np.float64), []
    for seen, usual in zip(deaths.swapaxes(0, 1), expected.swapaxes(0, 1), strict=True):
        starts = _groups(seen.mean(axis=0), enough)
        found, wanted = (np.add.reduceat(counts, starts, axis=-1) for counts in (seen, usual))
        change = fit(positive_rates(found, wanted), times).yearly_change(kind)
        changes.append(np.repeat(change, np.diff([*starts, seen.shape[-1]])))
    return np.stack(changes)


def _groups(deaths: Array, enough: int) -> list[int]:
    """Where each group of ages starts, so that all have `enough` deaths if any can."""
    starts, in_group = [0], 0.0
    for age, count in enumerate(deaths):
        in_group += count
        if in_group >= enough and deaths[age + 1 :].sum() >= enough:
            starts.append(age + 1)
            in_group = 0.0
    return starts


def positive_rates(deaths: Array, at_risk: Array) -> Array:
    """Death rates by `(year, …)`, with zeros replaced so that their logarithm can be taken.

    A year without deaths counts half a death, or the age's mean rate if that is lower. An age
    that never has any gets one rate throughout, and so shows no trend.
    """
    usual = ratio(deaths.sum(axis=0), at_risk.sum(axis=0), otherwise=0.0)
    usual = np.where(usual > 0, usual, 1e-6)
    stand_in = np.fmin(ratio(np.full_like(at_risk, 0.5), at_risk), usual)
    return np.where((deaths > 0) & (at_risk > 0), ratio(deaths, at_risk), stand_in)
