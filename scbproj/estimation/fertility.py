"""Fertility rates: from the present level towards a long-run one (SCB ch. 5)."""

from dataclasses import replace

import numpy as np

from scbproj.estimation import fertility_trend, parity, single_ages, smoothing, standards
from scbproj.estimation.counts import Flow
from scbproj.estimation.decisions import Decision
from scbproj.estimation.exposure import Weighting
from scbproj.estimation.modules import ParityBirths
from scbproj.estimation.population_alone import source_of
from scbproj.estimation.single_ages import ByYear
from scbproj.estimation.study import Estimated, Study, span
from scbproj.model.assumptions import BOYS_SHARE
from scbproj.model.axes import (
    FERTILE_AGES,
    USUAL_FERTILE_AGES,
    WOMEN,
    Array,
    aged,
    open_counts,
    ratio,
)
from scbproj.problems import InputError, error, note, warning


def fertility(study: Study, decision: Decision) -> Estimated:
    """The projected fertility rates, from the source that has been decided."""
    births, published = study.counts.flows.get("births"), decision.published
    if decision.source in ("given", "own_round"):
        study.explain_given("fertility", published)
        return Estimated(study.interpolated(published))

    base = births.during(decision.years) if births else None
    if base and base.modelled:
        source = source_of(study.reference, "births")
        study.problems.append(warning("estimate.births_modelled", source=source))
        study.explain("fertility", "births_modelled", source=source)
    if decision.source == "national_round":
        return Estimated(_national_at_own_level(study, base, published))

    assert births and base
    if decision.source == "parity" and (by_order := study.use(ParityBirths)):
        return Estimated(open_counts(_by_parity(study, by_order, base)))
    country = study.reference["births"] if decision.source == "history_and_country" else None
    return Estimated(open_counts(_from_history(study, births, base, country)))


def boys_share(study: Study) -> float:
    """The share of boys among births: the observed one if births are many, or else the usual."""
    if study.own_round and study.own_round.boys_share:
        return study.own_round.boys_share
    boys, births = study.counts.boys
    if births >= study.method.births_for_boys_share or (births and not study.settings.smoothing):
        return boys / births
    ratios = single_ages.levels(study.history.measures.get("sex_ratio"))
    if ratios:
        nearest = ratios[min(ratios, key=lambda year: abs(year - study.years[0]))]
        per_girl = nearest / 100 if nearest > 50 else nearest
        return per_girl / (1 + per_girl)
    study.problems.append(note("estimate.boys_share", share=BOYS_SHARE))
    return BOYS_SHARE


def shifted(rates: Array, years: Array) -> Array:
    """`(year, …, age)`: the same total fertility, at ages later by each of `years`."""
    whole_years = np.floor(years).astype(int)
    moved = np.stack(
        [
            (1 - part) * np.roll(rates, step, axis=-1) + part * np.roll(rates, step + 1, axis=-1)
            for step, part in zip(whole_years, years - whole_years, strict=True)
        ]
    )
    return single_ages.within_fertile_ages(moved)


def _from_history(study: Study, births: Flow, base: Flow, country: Flow | None) -> Array:
    """The present rates, times the path of their level, and shifted to other ages."""
    settings = study.settings
    present = _present_rates(study, base, country)
    if settings.long_run_fertility is not None:
        path = _path_to_chosen_level(study, present, settings.long_run_fertility)
    else:
        path = _default_path(study, present, births, country)
    shift = settings.mean_age_shift or 0.0
    if shift:
        study.explain("fertility", "mean_age_shift", shift=shift)
    return shifted(present, shift * study.progress().ravel()) * path


def _present_rates(study: Study, base: Flow, country: Flow | None) -> Array:
    """The rates that the projection starts from, which are those of the base years.

    With the `country`, they are its last year's rates times the area's indirectly standardised
    level. Each base year's women are then scaled by how the country's rates have changed since.
    """
    weighting = study.settings.weighting
    national = study.national("births", base.years) if country else None
    if country is None or national is None or base.years == country.years[-1:]:
        present, reason = _rates(study, base, weighting), "fertility_base"
    else:
        latest = country.last(1)
        by_year = ratio(national.events, national.at_risk, 0.0)
        over_latest = ratio(by_year, ratio(latest.events, latest.at_risk, 0.0), otherwise=1.0)
        at_risk = base.at_risk * over_latest.clip(*study.method.national_change_limits)
        years_back = np.arange(len(base.years))[::-1].reshape(-1, 1, 1, 1)
        weights = study.method.relative_discount**years_back
        as_last_year = replace(base, events=base.events * weights, at_risk=at_risk * weights)
        present, reason = _rates(study, as_last_year, weighting, latest), "fertility_beside_country"
    level = _total_fertility(study, present)
    study.explain(
        "fertility", reason, years=span(base), level=level, last=(country or base).years[-1]
    )
    return present


def _path_to_chosen_level(study: Study, present: Array, level: float) -> Array:
    """Each year's level as a multiple of the present one, on a straight line to `level`."""
    now = _total_fertility(study, present)
    if now == 0:
        place = study.settings.place("long_run_fertility")
        raise InputError([error("estimate.nothing_to_scale", place)])
    study.explain("fertility", "fertility_chosen", level=level, year=study.long_run_year)
    return 1 + study.progress() * (level / now - 1)


def _default_path(study: Study, present: Array, births: Flow, country: Flow | None) -> Array:
    """Each year's level as a multiple of the present one, on its way to the long-run mean."""
    method, longer = study.method, births.last(study.settings.long_run_years)
    by_origin = _rates(study, longer, "even").sum(axis=-1, keepdims=True)
    to_mean = ratio(by_origin, present.sum(axis=-1, keepdims=True), 1.0)
    now, mean = _total_fertility(study, present), _total_fertility(study, present * to_mean)
    long_run = {"level": now + method.fertility_reversion * (mean - now), "years": span(longer)}
    if not method.carries_fertility_trend:
        study.explain("fertility", "fertility_mean", **long_run, year=study.long_run_year)
        return 1 + study.progress() * method.fertility_reversion * (to_mean - 1)

    years = method.fertility_trend_years
    at_turn = now * float(fertility_trend.damped_trend(country or births, np.array(years), method))
    trend = "national_fertility_trend" if country else "fertility_trend"
    study.explain("fertility", trend, level=at_turn, year=study.years[0] + years - 1)
    end = study.long_run_year + years
    study.explain("fertility", "fertility_halfway", **long_run, year=end, mean=mean)
    return fertility_trend.path(study, country or births, to_mean)


def _by_parity(study: Study, data: ParityBirths, base: Flow) -> Array:
    """The cohort-parity model's rates. Each origin keeps its base years' ratio to all women's."""
    weighting = study.settings.weighting
    rates = _rates(study, base, weighting)
    together = _together(rates, base.sums(weighting)[1])
    births = study.observed["births"]  # cohorts are followed through every year
    return parity.by_parity(study, data, births, len(base.years)) * ratio(rates, together, 1.0)


def _together(rates: Array, women: Array) -> Array:
    """Both origins' rates as one, with these women as weights."""
    weights = women + 1e-9
    mean: Array = (rates * weights).sum(axis=0, keepdims=True) / weights.sum(axis=0)
    return mean


def _total_fertility(study: Study, rates: Array) -> float:
    return float(_together(rates, _women(study)).sum())


def _women(study: Study) -> Array:
    """The women of the start population, at their ages in the first projected year."""
    return aged(study.start)[:, WOMEN:, :-1]


def _rates(study: Study, base: Flow, weighting: Weighting, national: Flow | None = None) -> Array:
    """`(origin, 1, age 0 … w)`: the fertility rates of these years, graduated.

    The standard is `national`, or else the country's rates, or else a model schedule.
    """
    stiffness, credible_events = study.method.fertility_stiffness, study.method.credible_events
    events, at_risk = base.sums(weighting)
    ages = np.arange(study.open_age + 1)
    fertile = np.isin(ages, USUAL_FERTILE_AGES) | (
        events.any(axis=(0, 1)) & np.isin(ages, FERTILE_AGES)
    )
    standard = np.maximum(standards.fertility(len(ages)), 1e-7) * fertile
    if national := national or study.reference.get("births"):
        standard = smoothing.smoothed(*national.last(len(base.years)).sums(), standard, stiffness)
    smooth = base.graduated(weighting, standard, credible_events, stiffness)
    if study.settings.smoothing:
        return smooth
    return np.where(at_risk > 0, ratio(events, at_risk), smooth)


def _national_at_own_level(study: Study, base: Flow | None, published: ByYear) -> Array:
    """The country's published rates, times the area's indirectly standardised level by origin."""
    projected = study.interpolated(published)
    last = min(max(published), study.years[-1])
    if base is None:
        study.problems.append(warning("estimate.national_fertility"))
        study.explain("fertility", "given", last=last)
        return projected
    weighting = study.settings.weighting
    national = study.national("births", base.years)
    first = published[min(published, key=lambda year: abs(year - base.middle(weighting)))][..., :-1]
    if national and len(first) == 1:
        standard = np.nan_to_num(national.pooled(weighting))
    else:
        standard = first
        study.problems.append(note("estimate.no_reference_births"))
    events, at_risk = base.sums(weighting)
    if len(events) < len(standard):
        standard = _together(standard, _women(study))
    expected = (at_risk * standard).sum(axis=-1, keepdims=True)
    level = smoothing.level(events, at_risk, standard)
    level = smoothing.shrunk_level(level, expected, study.method.credible_events)
    overall = float(np.average(level, weights=expected + 1e-9))
    study.explain("fertility", "fertility_published", years=span(base), level=overall)
    if last < study.years[-1]:
        study.explain("fertility", "held_after", last=last)
    return projected * level
