"""Projections made from a history's earlier years, compared with the years that followed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from scbproj.estimation import single_ages
from scbproj.estimation.estimate import until
from scbproj.estimation.preparing import EVENTS
from scbproj.estimation.settings import Settings
from scbproj.estimation.single_ages import ByYear
from scbproj.evaluation import naive
from scbproj.features.regions.estimating.area_and_regions import area_study, estimate
from scbproj.features.uncertainty.path_measures import RATIOS, Measure, Measures
from scbproj.features.uncertainty.prediction_intervals import intervals
from scbproj.model.axes import Array, IntArray, ratio, runs
from scbproj.model.engine import project
from scbproj.model.history import History
from scbproj.problems import InputError, Problem, Progress, error, note, raise_errors, warning

PATHS = 1000
YEARS_BEFORE = 5
"""The observed years that a base year needs by default, and those behind the naive trend."""
MOST_ROUNDS = 20
LONGEST_HORIZON = 25

RIVALS = ("unchanged", "trend", "hamilton_perry")

_FORESIGHT = (
    "long_run_fertility",
    "long_run_childlessness",
    "long_run_immigration",
    "long_run_net_migration",
    "mean_age_shift",
)


class Scores(NamedTuple):
    """By measure, at one horizon. Errors are fractions of what was observed; NaN is no case."""

    cases: Array
    error: Array
    """The mean absolute error."""
    bias: Array
    """The mean error: above 0 where the projections were too high."""
    unchanged_error: Array
    trend_error: Array
    within_80: Array
    within_95: Array
    hamilton_perry_error: Array
    """Last, since programs may read the other columns by their places."""


@dataclass(frozen=True, eq=False)
class Backtest:
    """A case is one base year at one horizon."""

    measures: tuple[Measure, ...]
    base_years: IntArray
    """By case."""
    years: IntArray
    """By case."""
    values: dict[str, Array]
    """`(case, measure)`: `observed`, `projected`, the naive `unchanged`, `trend` and
    `hamilton_perry`, and the simulations' quantiles."""
    modelled: bool
    problems: tuple[Problem, ...]

    @property
    def horizons(self) -> list[int]:
        return sorted(set((self.years - self.base_years).tolist()))

    def errors(self, forecast: str) -> Array:
        """`(case, measure)`, as fractions of what was observed. NaN where that is 0 or unknown."""
        return ratio(self.values[forecast] - self.values["observed"], self.values["observed"])

    def scores(self, horizon: int) -> Scores:
        error = self.errors("projected")
        counted = (self.years - self.base_years == horizon)[:, None] & ~np.isnan(error)
        cases = counted.sum(axis=0).astype(float)

        def mean(values: Array) -> Array:
            return ratio(np.where(counted, values, 0.0).sum(axis=0), cases)

        def within(level: int) -> Array:
            lower, upper = self.values[f"lower_{level}"], self.values[f"upper_{level}"]
            truth = self.values["observed"]
            return mean(((lower <= truth) & (truth <= upper)).astype(float))

        rivals = {f"{name}_error": mean(abs(self.errors(name))) for name in RIVALS}
        shares = {"within_80": within(80), "within_95": within(95)}
        return Scores(cases=cases, error=mean(abs(error)), bias=mean(error), **rivals, **shares)


def backtest(
    history: History,
    base_years: Sequence[int] = (),
    progress: Progress | None = None,
    this_year: int | None = None,
) -> Backtest:
    """Estimate from what was known at the end of each base year, project, and compare.

    The base years are by default the last ones that have enough years before them.
    """
    settings = replace(history.settings or Settings(), first_year=None, last_year=None)
    measures, truth, populations = _observed(history, settings, this_year)
    problems = [note("backtest.paths", count=PATHS)]
    by_group = history.group_levels
    if by_group or settings.chosen().intersection(_FORESIGHT):
        problems.append(warning("backtest.foresight"))
    if history.published:
        problems.append(warning("backtest.published"))
        if settings.fertility_method == "published":
            settings = replace(settings, fertility_method="automatic")
        if settings.mortality_method == "published":
            settings = replace(settings, mortality_method="automatic")
        if settings.migration_method == "published":
            settings = replace(settings, migration_method="automatic")

    wanted = _base_years(history, list(truth), base_years)
    rounds, refusals = {}, {}
    for done, base_year in enumerate(wanted, 1):
        years = [year for year in truth if base_year < year <= base_year + LONGEST_HORIZON]
        try:
            values = _round(history, settings, measures, base_year, years)
            values |= _naive(measures, truth, populations, base_year, years)
            rounds[base_year] = years, values | {"observed": np.array([truth[y] for y in years])}
        except InputError as refused:
            refusals[base_year] = refused.problems
        if progress:
            progress(done, len(wanted))
    if refusals and (base_years or not rounds):
        raise InputError([error("backtest.failed", years=runs(refusals)), *refusals[max(refusals)]])
    if refusals:
        problems.append(warning("backtest.skipped", years=runs(refusals)))

    kept = [index for index, measure in enumerate(measures.all) if measure.name not in RATIOS]
    all_years, all_values = zip(*rounds.values(), strict=True)
    return Backtest(
        measures=tuple(measures.all[index] for index in kept),
        base_years=np.repeat(list(rounds), [len(years) for years in all_years]),
        years=np.concatenate(all_years),
        values={n: np.concatenate([v[n] for v in all_values])[:, kept] for n in all_values[0]},
        modelled=history.modelled,
        problems=tuple(problems),
    )


def _observed(
    history: History, settings: Settings, this_year: int | None
) -> tuple[Measures, ByYear, ByYear]:
    """The measures' values, and the population by age, on each 31 December that was counted."""
    study = area_study(history, settings, this_year)
    stocks, measures = study.counts.stocks, Measures.reported(None, study.open_age)
    years = [year for year in stocks.counted_years if year < study.years[0]]
    if len(years) < 2:
        raise InputError([error("backtest.too_few_years")])
    births = {}
    if "births" in history.measures:
        births = single_ages.counts("births", history.measures["births"], study.open_age)
    populations = {year: stocks.at_end_of(year).sum(axis=(0, 1)) for year in years}
    values = measures.of_counts(
        np.stack([stocks.at_end_of(year) for year in years]),
        np.array([births[year].sum() if year in births else np.nan for year in years]),
    )
    return measures, dict(zip(years, values, strict=True)), populations


def _base_years(history: History, counted: list[int], asked: Sequence[int]) -> list[int]:
    possible = [year for year, later in pairwise(counted) if later - year <= LONGEST_HORIZON]
    raise_errors(
        error("backtest.not_a_base_year", year=year, years=runs(possible))
        for year in asked
        if year not in possible
    )
    events = [history.measures[name].years[0] for name in history.measures.keys() & EVENTS]
    earliest = max(counted[0], *events, 0) + YEARS_BEFORE
    chosen = sorted(set(asked)) or [year for year in possible if year >= earliest][-MOST_ROUNDS:]
    if not chosen:
        raise InputError([error("backtest.too_short", count=YEARS_BEFORE, years=runs(possible))])
    return chosen


def _round(
    history: History,
    settings: Settings,
    measures: Measures,
    base_year: int,
    years: list[int],
) -> dict[str, Array]:
    """The projection and its intervals in these years, from what was known in the base year."""
    own = replace(settings, first_year=base_year + 1, last_year=years[-1])
    assumptions = estimate(until(history, base_year), own).assumptions
    forecasts = {"projected": measures.of(project(assumptions))}
    forecasts |= intervals(assumptions, measures, PATHS).quantiles
    horizons = np.array(years) - base_year
    return {name: values[horizons] for name, values in forecasts.items()}


def _naive(
    measures: Measures, truth: ByYear, populations: ByYear, base_year: int, years: list[int]
) -> dict[str, Array]:
    """The `RIVALS` in these years. Hamilton and Perry's method has no births."""
    horizons = [year - base_year for year in years]
    known = {year: values for year, values in truth.items() if year <= base_year}
    by_age = {year: populations[year] for year in known}
    # The method's open class must not cut through an age group that is reported.
    limits = [
        limit for m in measures.all if m.group for limit in (m.group.first, (m.group.last or 0) + 1)
    ]
    by_cohort = naive.hamilton_perry(by_age, horizons, max([naive.OPEN_AGE, *limits]))
    no_births = np.full(len(years), np.nan)
    return {
        "unchanged": naive.constant(known, horizons),
        "trend": naive.linear(known, horizons, YEARS_BEFORE),
        "hamilton_perry": measures.of_counts(by_cohort[:, None, None], no_births),
    }
