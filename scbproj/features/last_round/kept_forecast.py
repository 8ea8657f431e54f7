"""What is kept of a forecast to compare with: the last round's, or an outside one."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from scbproj.document.key_figures import key_figures, key_groups
from scbproj.model.age_groups import AgeGroup, persons_by_group
from scbproj.model.axes import Array
from scbproj.model.indicators import total
from scbproj.model.past import EVENTS, RATES
from scbproj.model.results import Results

MEASURES = ("population", *EVENTS, *RATES)

ByYear = Mapping[int, float]


@dataclass(frozen=True, eq=False)
class KeptForecast:
    figures: Mapping[str, ByYear]
    """By the names in `MEASURES`. The population is always there."""
    groups: Mapping[AgeGroup, ByYear] = field(default_factory=dict)
    """The population in some age groups."""
    regions: Mapping[str, ByYear] = field(default_factory=dict)
    """The population of each region, by its code."""

    @property
    def years(self) -> range:
        """The years that it projected, if its population begins with its base year."""
        return range(min(self.figures["population"]) + 1, max(self.figures["population"]) + 1)


def last_round_of(old: Results, new_first_year: int) -> KeptForecast | None:
    """What a new round keeps of `old`. If it only renews the same year, it keeps what `old` had."""
    if new_first_year == old.given.first_year:
        return old.given.last_round

    def by_year(values: Array) -> ByYear:
        pairs = zip(old.outcome.population_years, values.round(3).tolist(), strict=True)
        return {year: value for year, value in pairs if np.isfinite(value)}

    figures = key_figures(old.effective, old.outcome)
    known = {name: by_year(figures[name]) for name in MEASURES if name in figures}
    groups = key_groups(old.given.open_age)
    by_group = persons_by_group(old.outcome.population, groups).T
    regions = {}
    if old.regional:
        by_region = total(old.regional.outcome.population).T
        regions = dict(zip(old.regional.regions.codes, map(by_year, by_region), strict=True))
    return KeptForecast(
        {name: values for name, values in known.items() if values},
        dict(zip(groups, map(by_year, by_group), strict=True)),
        regions,
    )
