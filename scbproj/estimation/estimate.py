"""Ordinary assumptions from a history, for the analyst to inspect and overrule."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from scbproj.catalogue import Word
from scbproj.estimation import (
    duration,
    edits,
    fertility,
    immigration,
    migration,
    mortality,
    net_migration,
    recent_start,
    single_ages,
    trend_blend,
)
from scbproj.estimation.counts import SCHEDULES, Flow
from scbproj.estimation.decisions import Decisions, decide, unused_settings
from scbproj.estimation.first_year import first_year_warnings
from scbproj.estimation.levels import Level, levels
from scbproj.estimation.modules import present_in
from scbproj.estimation.observed_years import observed_years
from scbproj.estimation.parity import Cohorts
from scbproj.estimation.settings import Basis, Settings
from scbproj.estimation.study import Estimated, Study
from scbproj.model import engine, rules
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import USUAL_FERTILE_AGES, Array, open_counts, open_risks, ratio
from scbproj.model.history import History
from scbproj.model.provenance import Remarks
from scbproj.problems import Problem, warning

MISSED_ROUND = 0.01
"""The share by which the total may miss that of a followed round without a warning."""


@dataclass(frozen=True, eq=False)
class Estimate:
    assumptions: Assumptions
    """With `basis` and, where populations were counted, `past`."""
    problems: tuple[Problem, ...]
    """Warnings, and notes of every fallback."""
    levels: Mapping[str, Level]
    """Observed and assumed levels by year, for charts."""
    cohorts: Cohorts | None
    """Where fertility goes by parity."""


def estimate_area(study: Study) -> Estimate:
    """Estimate the area as a whole. Raises `InputError` where the data do not suffice."""
    history, decisions = study.history, decide(study)
    schedules = _schedules(study, decisions)
    if decisions.is_steered:
        _steer_to_trend(study, decisions, schedules)
    if decisions.starts_recent:
        for name, decision in decisions.migration.items():
            key = SCHEDULES[name]
            schedules[key] = recent_start.from_recent_level(study, name, decision, schedules[key])
    groups = immigration.by_group(study) if "immigrants" in schedules else {}
    if groups:
        schedules["immigrants"].projected[:, -1] = sum(groups.values())
    assumptions = _assumptions(study, schedules)
    if not decisions.migration_comes_from("given"):
        assumptions = net_migration.as_numbers(study, assumptions, _per_person(schedules))
    assumptions = duration.with_duration_factor(study, assumptions, groups)
    assumptions = immigration.with_returns(study, assumptions)
    outcome = engine.project(assumptions)
    shown = levels(study, assumptions, outcome)

    for key in present_in(history):
        if key not in study.modules:
            study.problems.append(warning(f"estimate.unused_{key}"))
    study.problems.extend(unused_settings(study, decisions))
    study.problems.extend(_missed_round(study, decisions, shown["population"].assumed))
    remarks = Remarks("; ".join(history.sources), history.modelled)
    assumptions = replace(
        assumptions,
        basis=_basis(study, decisions, assumptions),
        past=observed_years(study, shown),
        remarks=remarks,
    )
    assumptions = with_warnings(assumptions, study.problems)
    problems = (*study.problems, *first_year_warnings(assumptions, outcome))  # each run checks anew
    return Estimate(assumptions, problems, shown, next(iter(study.cohorts), None))


def with_warnings(assumptions: Assumptions, problems: Iterable[Problem]) -> Assumptions:
    """Store the warnings for every run to repeat, but not those of unused input."""
    unused = ("estimate.unused_", "estimate.setting_unused")
    new = (
        warning("estimate.repeated", text=Word(problem.code, problem.values))
        for problem in problems
        if problem.severity == "warning" and not problem.code.startswith(unused)
    )
    by_text = {problem.message(): problem for problem in (*assumptions.estimate_warnings, *new)}
    return replace(assumptions, estimate_warnings=tuple(by_text.values()))


def _schedules(study: Study, decisions: Decisions) -> dict[str, Estimated]:
    return {
        "fertility": fertility.fertility(study, decisions.fertility),
        "death_risk": mortality.death_risk(study, decisions.mortality, decisions.mortality_trend),
        **migration.migration(study, decisions.migration),
    }


def _per_person(schedules: Mapping[str, Estimated]) -> Array | None:
    return schedules["net_migrants"].per_person if "net_migrants" in schedules else None


def _steer_to_trend(study: Study, decisions: Decisions, schedules: dict[str, Estimated]) -> None:
    """Add to the arrivals in `schedules`, to steer the total towards its own trend.

    The addition is worked out on a plain estimate, with default fertility and mortality and the
    area's own migration. Otherwise it would cancel half of the analyst's or an office's choices.
    """
    settings, history = study.settings, study.history
    plain = Settings(
        varied=study.method,
        migration_method="own",
        migration_years=settings.migration_years,
        weighting=settings.weighting,
        smoothing=settings.smoothing,
    )
    plain_study, plain_schedules = study, schedules
    if settings.chosen() or present_in(history) or decisions.migration_comes_from("national_round"):
        plain_study = replace(
            study,
            history=replace(history, causes=None, decline=None, parity=None),
            settings=plain,
            problems=[],
            reasons={},
        )
        plain_schedules = _schedules(plain_study, decide(plain_study))
    name, extra = trend_blend.extra_arrivals(
        plain_study,
        _assumptions(replace(plain_study, problems=[]), plain_schedules),
        _per_person(plain_schedules),
    )
    steered = schedules[name].projected + extra
    schedules[name] = schedules[name]._replace(
        projected=steered if name == "net_migrants" else np.maximum(steered, 0.0)
    )
    trend_blend.explain(study, name, extra)


def until(history: History, year: int) -> History:
    """The history as it was at the end of `year`, to back-test from.

    A published projection is left out, since it was made with later knowledge. So are the
    lengths of stay, which were counted at the history's end, and the sub-areas.
    """
    settings = history.settings
    return replace(
        history,
        measures=single_ages.until(history.measures, year),
        reference=single_ages.until(history.reference, year),
        published={},
        settings=settings and replace(settings, first_year=None, last_year=None),
        causes=history.causes and history.causes.until(year),
        parity=history.parity and history.parity.until(year),
        groups=history.groups and history.groups.until(year),
        durations=None,
        sub_areas=None,
        outside_forecasts=None,
        moves=history.moves and history.moves.until(year),
    )


def _missed_round(
    study: Study, decisions: Decisions, totals: Mapping[int, float]
) -> Iterator[Problem]:
    """Warn if the area's own official round is followed, but its population is not reproduced."""
    is_followed = decisions.migration_comes_from("given", "own_round", "own_round_total")
    if study.own_round and is_followed and not study.settings.chosen():
        published = study.own_round.populations
        for year in sorted(published.keys() & totals.keys())[-1:]:
            if abs(totals[year] - published[year]) > MISSED_ROUND * published[year]:
                values = {"year": year, "found": totals[year], "wanted": published[year]}
                yield warning("estimate.round_missed", **values)


def _assumptions(study: Study, schedules: Mapping[str, Estimated]) -> Assumptions:
    """Assemble the schedules, each with its observed years before the projected ones."""
    shape = (len(study.years), study.origins, 2, study.open_age + 2)
    projected = {"emigration_risk": np.zeros(shape), "immigrants": np.zeros(shape)}
    for name, schedule in schedules.items():
        own = (*shape[:2], *schedule.projected.shape[2:])
        projected[name] = np.broadcast_to(schedule.projected, own).copy()
    _leave_room_for_deaths(projected)
    measures = {"fertility": "births", "death_risk": "deaths"}
    measures |= {schedule: measure for measure, schedule in SCHEDULES.items()}
    observed = {name: study.observed.get(measures[name]) for name in schedules}
    past = {name: _observed(study, name, observed.get(name), projected[name]) for name in projected}
    earlier = max(len(values) for values in past.values())
    arrays: dict[str, Any] = {}
    for name, values in projected.items():
        absent = np.full((earlier - len(past[name]), *values.shape[1:]), np.nan)
        arrays[name] = np.concatenate([absent, past[name], values])
    ages = [*np.nonzero(np.nan_to_num(arrays["fertility"]))[-1], *USUAL_FERTILE_AGES]
    return Assumptions(
        first_year=study.years[0],
        last_year=study.years[-1],
        start=study.start,
        earlier_years=earlier,
        fertile_ages=range(min(ages), max(ages) + 1),
        boys_share=fertility.boys_share(study),
        title=study.history.title,
        plus_minus="net_migrants" in arrays,
        **arrays,
    )


def _leave_room_for_deaths(schedules: dict[str, Array]) -> None:
    """Scale the risks of leaving down where they sum above 1 with deaths, as in a tiny cohort."""
    leaving = [schedules[name] for name in rules.RISKS[1:] if name in schedules]
    fit = np.minimum(ratio(1 - schedules["death_risk"], np.sum(leaving, axis=0), 1.0), 1.0)
    for risk in leaving:
        risk *= fit


def _observed(study: Study, name: str, flow: Flow | None, projected: Array) -> Array:
    """The observed rates, unsmoothed, in the unbroken run of years that ends in the base year.

    Where nobody was at risk, the first projected year's value stands in.
    """
    if flow is None or flow.modelled:
        return projected[:0]
    rates = ratio(flow.events, flow.at_risk)
    rates = open_risks(rates.clip(0, 1)) if name in rules.RISKS else open_counts(rates)
    rates = np.where(np.isnan(rates), projected[:1], rates)
    usable = np.array(flow.years) == np.arange(study.years[0] - len(rates), study.years[0])
    if name == "fertility":
        low, high = rules.TOTAL_FERTILITY
        total = rates.sum(axis=-1)
        usable &= ((total == 0) | ((total >= low) & (total <= high))).all(axis=(1, 2))
    return rates[len(rates) - int(usable[::-1].cumprod().sum()) :]


def _basis(study: Study, decisions: Decisions, assumptions: Assumptions) -> Basis:
    reasons = {}
    for topic, sentences in study.reasons.items():
        joined = sentences[0]
        for sentence in sentences[1:]:
            joined = Word("reasons.joined", {"first": joined, "second": sentence})
        reasons[topic] = joined
    return Basis(
        settings=study.settings,
        base_years=decisions.base_years(),
        weighting=study.settings.weighting,
        reasons=reasons,
        migration_weights=recent_start.past_weights(study, decisions),
        revision=study.method.revision,
        modules=tuple(study.modules),
        choices_made=study.settings.choices(),
        fingerprints=edits.fingerprints(assumptions),
    )
