"""The population on 31 December of each year, from counts on whatever dates there are."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from scbproj.estimation import single_ages, standards
from scbproj.model.axes import Array
from scbproj.model.history import Observed

DATES = {"population": 1.0, "mid_year_population": 0.5, "mean_population": 0.5}
"""How far into its year each kind of count stands, the best kind first."""


@dataclass(frozen=True, eq=False)
class Stocks:
    """Populations by date, where 2025.0 is the turn of the year from 2024."""

    by_date: Mapping[float, Array]

    @classmethod
    def of(
        cls, measures: Mapping[str, Observed], open_age: int, origins: int, *, by_region: bool
    ) -> "Stocks":
        by_date: dict[float, Array] = {}
        for name, offset in DATES.items():
            if name not in measures or measures[name].values.shape[2] < origins:
                continue
            counts = single_ages.counts(name, measures[name], open_age, by_region=by_region)
            for year, persons in counts.items():
                persons = persons if origins == 2 else persons.sum(axis=-3, keepdims=True)
                by_date.setdefault(year + offset, persons)
        return cls(dict(sorted(by_date.items())))

    @property
    def counted_years(self) -> list[int]:
        """The years whose 31 December was counted, and needs no interpolation."""
        return [int(date) - 1 for date in self.by_date if date == int(date)]

    def reaches(self, year: int) -> bool:
        """Whether the end of `year` lies among the counts, or within half a year of them."""
        dates = self.by_date
        return bool(dates) and min(dates) - 0.5 <= year + 1 <= max(dates) + 0.5

    def at_end_of(self, year: int) -> Array:
        """The population on 31 December: counted, or else interpolated, or the nearest count."""
        dates = list(self.by_date)
        position = float(np.interp(year + 1, dates, range(len(dates))))
        index, share = int(position), position % 1
        before = self.by_date[dates[index]]
        if not share:
            return before
        after = self.by_date[dates[index + 1]]
        since, until = year + 1 - dates[index], dates[index + 1] - year - 1
        if since % 1 or until % 1:
            return before + share * (after - before)
        return _along_cohorts(before, after, int(since), int(until))


def _along_cohorts(before: Array, after: Array, since: int, until: int) -> Array:
    """Interpolate between two year ends along each cohort.

    Age by age, a large cohort passing by would look like migration. Cohorts that reach the open
    class cannot be followed, and go age by age all the same.
    """
    share, open_age = since / (since + until), before.shape[-1] - 1
    persons = before + share * (after - before)
    alive = standards.survivors(open_age)
    ages = np.arange(max(open_age - until, 0))
    later = (after[..., :-1] / alive)[..., ages + until]
    earlier = (before[..., :-1] / alive)[..., np.maximum(ages - since, 0)]
    earlier = np.where(ages < since, later, earlier)
    persons[..., ages] = (earlier + share * (later - earlier)) * alive[:, ages]
    return persons
