"""The fit behind the intervals' constants: the error in migration, and the shift in fertility.

The parts of the error are independent and small, so their variances add up on a log scale. Each
case is therefore simulated once for each part, and any constants can then be scored at no cost.
The fit makes the 80% interval's score least: its width, plus ten times the distance to an outcome
outside it (Gneiting and Raftery 2007). Each panel, horizon and age group weighs the same.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from benchmarks.accuracy import coverage, panels
from benchmarks.accuracy.coverage import GROUPS
from benchmarks.accuracy.panels import Case
from scbproj.features.uncertainty.migration_error import (
    FITTED,
    NO_ERROR,
    Calibration,
    MigrationError,
    migration_error,
)
from scbproj.features.uncertainty.paths import simulate_paths
from scbproj.features.uncertainty.variation import (
    COMPONENTS,
    Process,
    Variation,
    assumed_net_flows,
    variation_of,
)
from scbproj.model.age_groups import group_totals, persons_by_group
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array
from scbproj.model.engine import project

YEARS, PATHS = 10, 100
AREAS = 100
"""Of each panel, unless a sample is asked for."""
UNIT = 0.001
"""The standard deviation that each part is simulated with."""
HALF_OF_80 = 1.2816
"""Half the 80% interval of a normal distribution, in standard deviations."""
STEPS = Calibration(0.0005, 0.0005, 0.0005, 0.025, 0.05, 0.05)
SHIFT_STEP = 0.01
"""The constants are rounded to these."""


class Variances(NamedTuple):
    """One case. The arrays end in `(year ahead, group)`, on a log scale, and NaN is unknown."""

    panel: str
    persons: float
    net_flows: float
    error: Array
    other: Array
    """From all that is not fitted here."""
    per_unit: Array
    """From each part of `MigrationError` and then the shift, at a standard deviation of 1."""


def variances(case: Case, seed: int) -> Variances:
    years = range(case.origin + 1, case.origin + YEARS + 1)
    truth = {year: persons for year, persons in case.truth.items() if year <= years[-1]}
    assumptions = coverage.estimated(case.history, case.origin, truth)
    default = variation_of(assumptions)
    unshifted = {name: one._replace(shift=0.0) for name, one in default.processes.items()}
    other = replace(default, processes=unshifted, migration_error=NO_ERROR)
    parts = [Variation({}, migration_error=MigrationError(*UNIT * one)) for one in np.eye(4)]
    # A spread of 0 would switch the component off.
    parts.append(Variation({"fertility": Process(UNIT**2, 0.0, shift=UNIT)}))

    unknown = np.full_like(truth[case.origin], np.nan)
    outcome = group_totals(np.array([truth.get(year, unknown) for year in years]), GROUPS)
    projected = _padded(persons_by_group(project(assumptions).population[1:], GROUPS))
    return Variances(
        case.panel.name,
        case.size,
        assumed_net_flows(assumptions),
        np.log1p(projected) - np.log1p(outcome),
        _variance(assumptions, other, seed),
        np.array([_variance(assumptions, part, seed) for part in parts]) / UNIT**2,
    )


def _variance(assumptions: Assumptions, variation: Variation, seed: int) -> Array:
    _, years = simulate_paths(assumptions, variation, PATHS, np.random.default_rng(seed))
    persons = np.array([persons_by_group(year.population, GROUPS) for year in years])
    return _padded(np.log1p(persons).var(axis=1))


def _padded(by_year: Array) -> Array:
    return np.pad(by_year, ((0, YEARS - len(by_year)), (0, 0)), constant_values=np.nan)


def score(cases: Sequence[Variances], constants: Sequence[float]) -> float:
    """The geometric mean of the interval scores. The shift is the last of the `constants`."""
    *of_migration, shift = constants
    by_panel: dict[str, list[Array]] = {}
    for case in cases:
        parts = migration_error(case.persons, case.net_flows, 1.0, Calibration(*of_migration))
        variance = case.other + np.tensordot(np.square([*parts, shift]), case.per_unit, axes=1)
        half = HALF_OF_80 * np.sqrt(variance)
        each = 2 * half + 10 * np.maximum(np.abs(case.error) - half, 0)
        by_panel.setdefault(case.panel, []).append(each)
    return float(np.exp(np.mean([np.log(np.nanmean(each, axis=0)) for each in by_panel.values()])))


def fitted(cases: Sequence[Variances], start: Sequence[float]) -> list[float]:
    """Move one constant a step at a time, for as long as any step lowers the score."""
    best, least = list(start), score(cases, start)
    while True:
        before = least
        for at, step in enumerate((*STEPS, SHIFT_STEP)):
            for change in (step, -step):
                tried = [*best[:at], round(best[at] + change, 6), *best[at + 1 :]]
                if (found := score(cases, tried)) < least:
                    best, least = tried, found
        if least == before:
            return best


def report(sample: int | None, seed: int) -> Iterator[str]:
    """Markdown lines: the constants in use beside the fitted ones."""
    drawn = (panels.cases(panels.panel(name), sample or AREAS, seed) for name in panels.PANELS)
    chosen = [case for cases in drawn for case in cases if coverage.is_calibrated_on(case)]
    cases = [variances(case, seed + number) for number, case in enumerate(chosen)]
    in_use = [*FITTED, COMPONENTS["fertility"].shift]
    best = fitted(cases, in_use)
    yield f"## The intervals' constants, fitted on {len(cases)} cases"
    rows = [*zip([*Calibration._fields, "shift"], in_use, best, strict=True)]
    scores = (f"{score(cases, constants):.4f}" for constants in (in_use, best))
    yield from coverage.table(["constant", "in use", "fitted"], [*rows, ["score", *scores]])
