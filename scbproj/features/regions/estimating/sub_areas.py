"""Sub-areas whose population is counted apart from the whole's, and often in less detail."""

from dataclasses import replace

import numpy as np

from scbproj.estimation import single_ages
from scbproj.estimation.estimate import with_warnings
from scbproj.estimation.settings import Settings
from scbproj.estimation.stocks import Stocks
from scbproj.features.regions.estimating.regional_estimate import with_regions
from scbproj.features.regions.estimating.regional_history import prepared
from scbproj.features.regions.regional_start import shares_of
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import PERSONS, Array, ratio
from scbproj.model.history import History, Observed
from scbproj.model.past import Past
from scbproj.problems import Problem, note, warning


def with_sub_areas(
    history: History, parent: Assumptions, settings: Settings
) -> tuple[Assumptions, list[Problem]]:
    """`parent`, with regions estimated from `history.sub_areas`."""
    given = history.sub_areas
    assert given is not None
    population, problems = completed(given, history, parent.first_year - 1)
    parent = with_warnings(parent, problems)
    if population is None:
        return parent, problems
    own = prepared(History(measures={"population": population}, region_names=history.region_names))
    assert own.inside
    parent, found = with_regions(own, own.inside, parent, settings)
    past = parent.past and _without_filled_years(parent.past, given)
    return replace(parent, past=past), problems + found


def _without_filled_years(past: Past, given: Observed) -> Past:
    """The observed years, less those that were filled in for a sub-area and not counted."""
    rows, areas = np.nonzero(~np.isnan(given.values).any(axis=PERSONS))
    counted = {(given.regions[at], given.years[row]) for row, at in zip(rows, areas, strict=True)}
    regions = {
        (code, group): {year: by_year[year] for year in by_year if (code, year) in counted}
        for (code, group), by_year in past.regions.items()
    }
    return replace(past, regions=regions)


def completed(
    given: Observed, history: History, base_year: int
) -> tuple[Observed | None, list[Problem]]:
    """The latest count's sub-areas by sex, with no gaps in the years up to `base_year`."""
    whole = Stocks.of(history.measures, given.ages[-1], 1, by_region=False)
    values = given.values.sum(axis=2, keepdims=True)
    is_counted = ~np.isnan(values).any(axis=PERSONS)
    rows = [
        row
        for row, year in enumerate(given.years)
        if year <= base_year and year in whole.counted_years and is_counted[row].any()
    ]
    if not rows or is_counted[rows[-1]].sum() < 2 or not single_ages.covers_all_ages(given):
        return None, [warning("regional.sub_areas_unused", year=base_year)]
    areas = np.flatnonzero(is_counted[rows[-1]])
    years, values = [given.years[row] for row in rows], values[rows][:, areas]

    problems = []
    if lacking := [given.regions[at] for at in areas if not is_counted[rows, at].all()]:
        names = [history.region_names.get(code, code) for code in lacking]
        problems.append(note("regional.sub_areas_filled", names=names))
    wholes = [np.add.reduceat(whole.at_end_of(year), given.ages, axis=-1) for year in years]
    if values.shape[-2] == 1:
        problems.append(note("regional.sexes_split"))
        by_sex = np.stack(wholes)[:, None]
        values = values * ratio(by_sex, by_sex.sum(axis=-2, keepdims=True), otherwise=0.5)
    for row in reversed(range(len(years) - 1)):
        values[row] = _filled(values[row], wholes[row], values[row + 1])
    if years[-1] < base_year:
        problems.append(warning("regional.sub_areas_late", last=years[-1], year=base_year))
        latest = np.add.reduceat(whole.at_end_of(base_year), given.ages, axis=-1)
        carried = _filled(np.full(values[-1].shape, np.nan), latest, values[-1])
        years, values = [*years, base_year], np.concatenate([values, carried[None]])
    regions = tuple(given.regions[at] for at in areas)
    population = replace(given, values=values, years=tuple(years), regions=regions)
    return replace(population, unknown_age=None), problems


def _filled(counts: Array, whole: Array, nearest: Array) -> Array:
    """One year's counts, where the areas that lack one share what the others leave of the whole.

    At each age they share it as in the `nearest` year.
    """
    lacks = np.isnan(counts).any(axis=PERSONS)
    filled = counts.copy()
    if lacks.any():
        rest = np.maximum(whole - counts[~lacks].sum(axis=0), 0)
        filled[lacks] = rest * shares_of(nearest[lacks], np.array(1 / lacks.sum()))
    return filled
