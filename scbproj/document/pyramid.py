"""A population pyramid for each area and year, as plain data."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.page import Column, Table, Value, year_column
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import SEXES, Array, origin_names


@dataclass(frozen=True, eq=False)
class Bars:
    """`population` is `(area, year, sex, origin, age band)`."""

    areas: Sequence[str]
    years: Sequence[int]
    bands: Sequence[int]
    """The first age in each band. The last band is the open class."""
    population: Array

    @property
    def band_widths(self) -> Array:
        return np.append(np.diff(self.bands), 1.0)

    @property
    def longest(self) -> Array:
        """Each area's longest bar in any year."""
        return np.asarray((self.population.sum(axis=3) / self.band_widths).max(axis=(1, 2, 3)))


@dataclass(frozen=True, eq=False, kw_only=True)
class Pyramid:
    """The sheet `Pyramid`: the settings, the chart and the overview."""

    title: str
    instruction: str
    notes: Sequence[str]
    settings: Sequence[tuple[str, Value]]
    overview: Table
    whole: Bars
    regions: Bars | None
    series: Sequence[str]
    """A name for each sex and origin."""
    sheet: str = "pyramid"


@dataclass(frozen=True, eq=False)
class PyramidData:
    """The sheet whose formulas pick out the year and the area that `pyramid` shows."""

    pyramid: Pyramid
    sheet: str = "pyramid_data"
    hidden: bool = False


def bars_table(bars: Bars, language: Language) -> Table:
    """A row for each area, year, sex and origin, and a column for each band of ages."""
    origins = origin_names(bars.population.shape[3])
    words = ([say(f"term.{name}", language) for name in names] for names in (SEXES, origins))
    areas, years, sexes, origin = zip(*product(bars.areas, bars.years, *words), strict=True)
    columns = [
        Column(say("term.region", language), areas, "text"),
        year_column(years, language),
        Column(say("term.sex", language), sexes, "text"),
        Column(say("term.origin", language), origin, "text"),
    ]
    lasts = [*(first - 1 for first in bars.bands[1:]), None]
    values = bars.population.reshape(-1, len(bars.bands)).T
    for first, last, persons in zip(bars.bands, lasts, values, strict=True):
        columns.append(Column(AgeGroup(first, last).span, persons))
    return Table(columns)
