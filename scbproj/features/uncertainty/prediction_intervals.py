"""How sure a projection is: random paths around its assumptions, and the intervals they span."""

from dataclasses import dataclass, replace
from math import ceil, floor
from typing import NamedTuple

import numpy as np

from scbproj.features.regions.regional_projection import Regional
from scbproj.features.uncertainty.path_measures import Measures
from scbproj.features.uncertainty.paths import Observer, simulate
from scbproj.features.uncertainty.regional_paths import RegionalPaths
from scbproj.features.uncertainty.shortfalls import Shortfalls
from scbproj.features.uncertainty.variation import Variation, regional_variation, variation_of
from scbproj.model.age_groups import (
    COMPULSORY_SCHOOL,
    ELDERLY,
    EVERYONE,
    PRESCHOOL,
    UPPER_SECONDARY,
    VERY_OLD,
    group_sets,
)
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array
from scbproj.model.results import Results
from scbproj.problems import InputError, Problem, Progress, error, note, warning

SIMULATIONS = range(1, 100_001)
SEEDS = range(2**32)
DEFAULT_SEED = 1
QUANTILES = {"lower_95": 0.025, "lower_80": 0.1, "median": 0.5, "upper_80": 0.9, "upper_95": 0.975}

MOST_REGIONAL_WORK = 1_500_000
"""Regions and groups, times projected years, times paths. Beyond it the regions get fewer paths."""
FEWEST_REGIONAL_PATHS = 200
"""Where the limit leaves room for fewer, the regions are not simulated."""
KEY_GROUPS = (PRESCHOOL, COMPULSORY_SCHOOL, UPPER_SECONDARY, *ELDERLY, VERY_OLD)
"""The report speaks of these, so they get intervals whichever groups the analyst has listed."""
_FEW_PATHS = 500


@dataclass(frozen=True, eq=False)
class RegionalIntervals:
    """The quantiles of the regions and then their groups, each as `(year, measure, area)`."""

    count: int
    """The regions follow so many of the parent area's first paths."""
    projected: Array
    quantiles: dict[str, Array]


@dataclass(frozen=True, eq=False)
class Intervals:
    """The quantiles of the simulated paths, for each reported measure."""

    count: int
    seed: int
    variation: Variation
    measures: Measures
    quantiles: dict[str, Array]
    """`(year, measure)`, from the base year on, by the names in `QUANTILES`."""
    regions: RegionalIntervals | None = None
    scope: tuple[Problem, ...] = ()
    """How the regions were treated, if there are any."""
    shortfall: Array | None = None
    """`(projected year, row of places)`: the chance that need exceeds the places."""

    @property
    def limits_80(self) -> dict[str, tuple[Array, Array]]:
        """Each year's 80% limits of the total and of each age group, by its span of ages."""
        lower, upper = self.quantiles["lower_80"], self.quantiles["upper_80"]
        return {
            (measure.group or EVERYONE).span: (lower[:, index], upper[:, index])
            for index, measure in enumerate(self.measures.all)
            if measure.name == "population"
        }


class _Run(NamedTuple):
    """What the simulations of an area and of its regions have in common."""

    measures: Measures
    seed: int
    progress: Progress | None = None
    observe: Observer | None = None


def with_simulations(
    results: Results, count: int, seed: int | None = None, progress: Progress | None = None
) -> Results:
    """The results with their intervals. `progress` is told the paths done."""
    seed = _checked(count, seed)
    parent = results.part_of or results
    measures = _reported_measures(results.effective)
    regional_count = min(count, _most_paths(parent.regional)) if parent.regional else 0
    places = results.needs.places if results.needs else None
    # A region that is simulated alone cannot tell the places' rows, which name several.
    can_count = regional_count or not results.part_of
    shortfalls = Shortfalls(places, len(results.outcome.years)) if places and can_count else None
    run = _Run(measures, seed, progress, shortfalls.counting if shortfalls else None)
    if regional_count and results.part_of:
        found = _of_one_region(results.region, parent, regional_count, run)
    elif regional_count:
        found = _with_regions(parent, count, regional_count, run)
    else:
        found = _of_one_area(results.effective, results.given, count, run)
    found = replace(
        found,
        scope=_scope(results, count, regional_count),
        shortfall=shortfalls.chances if shortfalls else None,
    )
    return replace(results, intervals=found, problems=(*results.problems, *_remarks(found, count)))


def intervals(
    assumptions: Assumptions,
    measures: Measures,
    count: int,
    seed: int | None = None,
    progress: Progress | None = None,
) -> Intervals:
    """The intervals of one area's assumptions, as they stand."""
    run = _Run(measures, _checked(count, seed), progress)
    return _of_one_area(assumptions, assumptions, count, run)


def _of_one_area(effective: Assumptions, given: Assumptions, count: int, run: _Run) -> Intervals:
    """Simulate one area. `given` are its assumptions before any housing plan and scenario rows."""
    variation = variation_of(effective, given)
    totals = simulate(
        effective, variation, run.measures, count, run.seed, run.progress, run.observe
    )
    return Intervals(count, run.seed, variation, run.measures, _quantiles(totals))


def _reported_measures(assumptions: Assumptions) -> Measures:
    """The age groups that the run lists, and then those of `KEY_GROUPS` that they lack."""
    sets = group_sets(assumptions.age_groups, assumptions.open_age)
    listed = [group for each in sets for group in each.groups]
    spans = {group.span for group in listed}
    added = [group for group in KEY_GROUPS if group.span not in spans]
    return Measures([*listed, *added], assumptions.open_age)


def _checked(count: int, seed: int | None) -> int:
    """The seed to use. Raises if it or the count is out of range."""
    seed = DEFAULT_SEED if seed is None else seed
    for name, value, allowed in (("simulations", count, SIMULATIONS), ("seed", seed, SEEDS)):
        if not isinstance(value, int | np.integer) or int(value) not in allowed:
            raise InputError([error("uncertainty.not_whole", name=name, allowed=allowed)])
    return seed


def _area_years(regional: Regional) -> int:
    regions = regional.regions
    return (len(regions.codes) + len(regions.groups)) * len(regional.outcome.years)


def _most_paths(regional: Regional) -> int:
    most = MOST_REGIONAL_WORK // _area_years(regional)
    return most if most >= FEWEST_REGIONAL_PATHS else 0


def _with_regions(parent: Results, count: int, regional_count: int, run: _Run) -> Intervals:
    """The parent area's intervals, and its regions' within them."""

    def counting_from(before: int) -> _Run:
        if (progress := run.progress) is None:
            return run
        return run._replace(
            progress=lambda done, _: progress(before + done, count + regional_count)
        )

    found = _of_one_area(parent.effective, parent.given, count, counting_from(0))
    return replace(found, regions=_regional(parent, regional_count, counting_from(count)))


def _of_one_region(label: str, parent: Results, count: int, run: _Run) -> Intervals:
    """One region's or group's intervals, taken from the simulation of all the regions."""
    assert parent.regional is not None
    regions = parent.regional.regions
    area = [*regions.labels, *regions.groups].index(label)
    among_all = _regional(parent, count, run).quantiles
    quantiles = {name: values[..., area] for name, values in among_all.items()}
    variation = variation_of(parent.effective, parent.given)
    return Intervals(count, run.seed, variation, run.measures, quantiles)


def _regional(parent: Results, count: int, run: _Run) -> RegionalIntervals:
    assert parent.regional is not None
    shared = variation_of(parent.effective, parent.given)
    own = regional_variation(parent.effective, parent.regional.outcome)
    paths = RegionalPaths(parent.effective, parent.regional, shared, own, run.measures)
    quantiles = _quantiles(paths.simulate(count, run.seed, run.progress, run.observe))
    return RegionalIntervals(count, paths.projected(), quantiles)


def _quantiles(totals: Array) -> dict[str, Array]:
    """The quantiles over the paths, which are the last axis. `totals` is sorted in place.

    Each is taken of the paths' own totals, so those of the parts do not add up.
    """
    totals.sort()
    return {name: _quantile(totals, share) for name, share in QUANTILES.items()}


def _quantile(ordered: Array, share: float) -> Array:
    """As `np.quantile` along the last axis, but with no second pass over what is sorted."""
    place = share * (ordered.shape[-1] - 1)
    below, above = ordered[..., floor(place)], ordered[..., ceil(place)]
    return np.where(np.isnan(ordered[..., -1]), np.nan, below + place % 1 * (above - below))


def _scope(results: Results, count: int, regional_count: int) -> tuple[Problem, ...]:
    regional = (results.part_of or results).regional
    if regional is None:
        return ()
    if not regional_count:
        code = "uncertainty.region_alone" if results.part_of else "uncertainty.whole_area"
        most = MOST_REGIONAL_WORK // FEWEST_REGIONAL_PATHS
        return (note(code, found=_area_years(regional), most=most),)
    notes = [note(f"uncertainty.regions_{'scaled' if regional.regions.consistent else 'free'}")]
    if results.part_of:
        notes.append(note("uncertainty.one_region"))
    if regional_count < count:
        notes.append(note("uncertainty.fewer_paths", count=regional_count, most=MOST_REGIONAL_WORK))
    return tuple(notes)


def _remarks(found: Intervals, asked: int) -> list[Problem]:
    remarks = [note("uncertainty.paths", count=found.count, seed=found.seed)]
    remarks += [*found.variation.notes(), *found.scope]
    if asked < _FEW_PATHS:
        remarks.append(warning("uncertainty.few_paths", count=asked, least=_FEW_PATHS))
    return remarks
