"""What the pyramid shows: the whole area in any year, and its regions as finely as fits."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from scbproj.analysis.regions import Regional
from scbproj.analysis.results import Results
from scbproj.catalogue import Language, say
from scbproj.model.axes import SEXES, Array, origin_names
from scbproj.model.groups import AgeGroup
from scbproj.tables.indicators import origin_words
from scbproj.tables.page import Column, LongTable, Table, Value, year_column

MOST_REGIONAL_CELLS = 500_000
"""Beyond this the regions' ages are grouped, and then their years are thinned out."""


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


def pages(
    results: Results,
    overview: Table,
    settings: Sequence[tuple[str, Value]],
    notes: Sequence[str],
    language: Language,
) -> list[LongTable | PyramidData | Pyramid]:
    outcome, regional = results.outcome, results.option(Regional)
    whole = Bars(
        [say("pyramid.whole", language)],
        outcome.population_years,
        range(results.given.open_age + 1),
        outcome.population.swapaxes(1, 2)[None],
    )
    regions = _regional_bars(regional) if regional else None
    names = [say(f"term.{sex}", language) for sex in SEXES]
    if results.given.origins == 2:
        names = [", ".join(pair) for pair in product(names, origin_words(results, language))]
    pyramid = Pyramid(
        notes=[*notes, *_summarised(whole, regions, language)],
        settings=settings,
        overview=overview,
        whole=whole,
        regions=regions,
        series=names,
    )
    sheets = [LongTable("pyramid_regions", bars_table(regions, language))] if regions else []
    return [*sheets, PyramidData(pyramid), pyramid]


def _regional_bars(regional: Regional) -> Bars:
    regions, population = regional.regions, regional.outcome.population
    areas, years = [*regions.labels, *regions.groups], regional.outcome.population_years
    open_age = population.shape[-1] - 1
    per_band = len(areas) * population[0, 0, ..., 0].size
    for width, step in ((1, 1), (5, 1), (5, 5), (5, 10), (5, len(years))):
        bands = [*range(0, open_age, width), open_age]
        kept = [year for year in years if year % step == 0 or year in (years[0], years[-1])]
        if per_band * len(bands) * len(kept) <= MOST_REGIONAL_CELLS:
            break
    banded = np.add.reduceat(population[np.subtract(kept, years[0])], bands, axis=-1)
    with_groups = np.concatenate([banded, regions.by_group(banded, axis=1)], axis=1)
    return Bars(areas, kept, bands, with_groups.transpose(1, 0, 3, 2, 4))


def _summarised(whole: Bars, regions: Bars | None, language: Language) -> list[str]:
    notes = []
    if regions and len(regions.bands) < len(whole.bands):
        notes.append(say("pyramid.banded", language))
    if regions and len(regions.years) < len(whole.years):
        notes.append(say("pyramid.thinned", language, years=[str(y) for y in regions.years]))
    return notes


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
