"""What the pyramid shows: the whole area in any year, and its regions as finely as fits."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.page import LongTable, Table, Value
from scbproj.document.pyramid import Bars, Pyramid, PyramidData, bars_table
from scbproj.features.regions.regional_projection import Regional
from scbproj.model.axes import SEXES
from scbproj.model.results import Results
from scbproj.report.indicator_tables import origin_words

MOST_REGIONAL_CELLS = 500_000
"""Beyond this the regions' ages are grouped, and then their years are thinned out."""


def pages(
    results: Results,
    overview: Table,
    settings: Sequence[tuple[str, Value]],
    notes: Sequence[str],
    language: Language,
) -> list[LongTable | PyramidData | Pyramid]:
    outcome, regional = results.outcome, results.regional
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
    instructions = ["pyramid.note", "pyramid.settings_note"] if settings else ["pyramid.note"]
    pyramid = Pyramid(
        title=say("pyramid.title", language),
        instruction=" ".join(say(key, language) for key in instructions),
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
