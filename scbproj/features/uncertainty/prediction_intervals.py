"""How sure a projection is: random paths around its assumptions, and the intervals they span."""

from dataclasses import dataclass, replace
from math import ceil, floor

import numpy as np

from scbproj.features.uncertainty.path_measures import Measures
from scbproj.features.uncertainty.paths import simulate
from scbproj.features.uncertainty.variation import Variation, variation_of
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array
from scbproj.model.results import Results
from scbproj.problems import InputError, Problem, Progress, error, note, warning

SIMULATIONS = range(1, 100_001)
SEEDS = range(2**32)
DEFAULT_SEED = 1
QUANTILES = {"lower_95": 0.025, "lower_80": 0.1, "median": 0.5, "upper_80": 0.9, "upper_95": 0.975}

_FEW_PATHS = 500


@dataclass(frozen=True, eq=False)
class Intervals:
    """What the paths span, for each reported measure."""

    count: int
    seed: int
    variation: Variation
    measures: Measures
    quantiles: dict[str, Array]
    """`(year, measure)`, from the base year on, by the names in `QUANTILES`."""


def with_simulations(
    results: Results, count: int, seed: int | None = None, progress: Progress | None = None
) -> Results:
    """The results with their intervals. `progress` is told the paths done."""
    measures = Measures.reported(results.effective.age_groups, results.effective.open_age)
    found = intervals(results.effective, measures, count, seed, progress, results.given)
    problems = (*results.problems, *_remarks(found, results))
    return replace(results, intervals=found, problems=problems)


def intervals(
    assumptions: Assumptions,
    measures: Measures,
    count: int,
    seed: int | None = None,
    progress: Progress | None = None,
    given: Assumptions | None = None,
) -> Intervals:
    """Each quantile is taken of the paths' own totals, so those of the parts do not add up."""
    seed = DEFAULT_SEED if seed is None else seed
    for name, value, allowed in (("simulations", count, SIMULATIONS), ("seed", seed, SEEDS)):
        if not isinstance(value, int | np.integer) or int(value) not in allowed:
            raise InputError([error("uncertainty.not_whole", name=name, allowed=allowed)])
    variation = variation_of(assumptions, given)
    totals = simulate(assumptions, variation, measures, count, seed, progress)
    totals.sort()
    quantiles = {name: _quantile(totals, share) for name, share in QUANTILES.items()}
    return Intervals(count, seed, variation, measures, quantiles)


def _quantile(ordered: Array, share: float) -> Array:
    """As `np.quantile` along the last axis, but with no second pass over what is sorted."""
    place = share * (ordered.shape[-1] - 1)
    below, above = ordered[..., floor(place)], ordered[..., ceil(place)]
    return np.where(np.isnan(ordered[..., -1]), np.nan, below + place % 1 * (above - below))


def _remarks(found: Intervals, results: Results) -> list[Problem]:
    remarks = [note("uncertainty.paths", count=found.count, seed=found.seed)]
    remarks += found.variation.notes()
    if found.count < _FEW_PATHS:
        remarks.append(warning("uncertainty.few_paths", count=found.count, least=_FEW_PATHS))
    if results.given.regions:
        remarks.append(note("uncertainty.whole_area"))
    return remarks
