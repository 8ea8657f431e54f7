"""Lee and Carter's model of mortality over time: ln m[x, t] = a[x] + b[x]·k[t] (5.1)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from scbproj.model.axes import Array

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
