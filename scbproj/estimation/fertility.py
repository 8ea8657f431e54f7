"""Fertility rates: from the present level towards a long-run one (SCB ch. 5)."""

import numpy as np

from scbproj.estimation import parity, single_ages, smoothing, standards
from scbproj.estimation.counts import Flow
from scbproj.estimation.exposure import Weighting
from scbproj.estimation.modules import ParityBirths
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

ENOUGH_BIRTHS = 5000
"""The base years are as few as hold this many births, and at most `MOST_BASE_YEARS`."""
MOST_BASE_YEARS = 5
BIRTHS_FOR_BOYS_SHARE = 100_000


def fertility(study: Study) -> Estimated:
    births = study.counts.flows.get("births")
    settings = study.settings
    given = single_ages.fertility_rates(study.history.measures, study.open_age)
    published = single_ages.fertility_rates(study.history.published, study.open_age)
    method = settings.fertility_method
    steered = settings.long_run_fertility is not None or settings.mean_age_shift != 0
    if method == "published" and (steered or not published):
        code = "estimate.no_published" if not published else "estimate.published_steered"
        raise InputError([error(code, settings.place("fertility_method"))])
    if births and method != "published" and (by_order := study.use(ParityBirths)):
        if settings.long_run_fertility is not None:
            place = settings.place("long_run_fertility")
            raise InputError([error("estimate.parity_steered", place)])
        return Estimated(open_counts(_by_parity(study, by_order, births)), births)
    if settings.long_run_childlessness is not None:
        raise InputError([error("estimate.needs_parity", settings.place("long_run_childlessness"))])
    automatic = method == "automatic" and not steered
    if automatic and max(given, default=0) >= study.years[0]:
        study.explain("fertility", "given", last=min(max(given), study.years[-1]))
        return Estimated(study.held(given), births)
    if method == "published" or (automatic and published):
        return Estimated(_customary(study, births, published), births)
    if births is None:
        raise InputError([error("estimate.no_births")])
    return Estimated(open_counts(_own(study, births)), births)


def boys_share(study: Study) -> float:
    """Observed, where the births are many enough to tell it from the usual share."""
    boys, births = study.counts.boys
    if births >= BIRTHS_FOR_BOYS_SHARE or (births and not study.settings.smoothing):
        return boys / births
    ratios = single_ages.levels(study.history.measures.get("sex_ratio"))
    if ratios:
        nearest = ratios[min(ratios, key=lambda year: abs(year - study.years[0]))]
        per_girl = nearest / 100 if nearest > 50 else nearest
        return per_girl / (1 + per_girl)
    study.problems.append(note("estimate.boys_share", share=BOYS_SHARE))
    return BOYS_SHARE


def base_births(study: Study, births: Flow) -> Flow:
    count = study.settings.fertility_years
    if count is None:
        backwards = births.events[::-1].sum(axis=(1, 2, 3)).cumsum()
        count = min(int((backwards < ENOUGH_BIRTHS).sum()) + 1, MOST_BASE_YEARS)
    return study.base("fertility", births, count)


def shifted(rates: Array, years: Array) -> Array:
    """`(year, …, age)`: the same total fertility, at ages later by each of `years`."""
    whole = np.floor(years).astype(int)
    moved = np.stack(
        [
            (1 - part) * np.roll(rates, step, axis=-1) + part * np.roll(rates, step + 1, axis=-1)
            for step, part in zip(whole, years - whole, strict=True)
        ]
    )
    return single_ages.within_fertile_ages(moved)


def _own(study: Study, births: Flow) -> Array:
    settings, progress = study.settings, study.progress()
    base = base_births(study, births)
    present = _rates(study, base, settings.weighting)
    total = present.sum(axis=-1, keepdims=True)
    now = float(_together(present, _women(study)).sum())
    study.explain("fertility", "fertility_base", years=span(base), level=now)
    if settings.long_run_fertility is None:
        longer = births.last(settings.long_run_years)
        factor = ratio(_rates(study, longer, "even").sum(axis=-1, keepdims=True), total, 1.0)
        level = float(_together(present * factor, _women(study)).sum())
        values = {"level": level, "year": study.long_run_year, "years": span(longer)}
        study.explain("fertility", "fertility_mean", **values)
    elif now == 0:
        raise InputError([error("estimate.nothing_to_scale", settings.place("long_run_fertility"))])
    else:
        level = settings.long_run_fertility
        factor = np.full_like(total, level / now)
        study.explain("fertility", "fertility_chosen", level=level, year=study.long_run_year)
    if settings.mean_age_shift:
        study.explain("fertility", "mean_age_shift", shift=settings.mean_age_shift)
    rates = shifted(present, settings.mean_age_shift * progress.ravel())
    return rates * (1 + progress * (factor - 1))


def _by_parity(study: Study, data: ParityBirths, births: Flow) -> Array:
    """Each origin keeps its base years' ratio to all women's rates."""
    base, weighting = base_births(study, births), study.settings.weighting
    rates = _rates(study, base, weighting)
    together = _together(rates, base.sums(weighting)[1])
    return parity.by_parity(study, data, births, len(base.years)) * ratio(rates, together, 1.0)


def _together(rates: Array, women: Array) -> Array:
    """Both origins' rates as one, with these women as weights."""
    weights = women + 1e-9
    mean: Array = (rates * weights).sum(axis=0, keepdims=True) / weights.sum(axis=0)
    return mean


def _women(study: Study) -> Array:
    """The start population's, at their ages in the first projected year."""
    return aged(study.start)[:, WOMEN:, :-1]


def _rates(study: Study, base: Flow, weighting: Weighting) -> Array:
    """`(origin, 1, age 0 … w)`."""
    events, at_risk = base.sums(weighting)
    ages = np.arange(study.open_age + 1)
    fertile = np.isin(ages, USUAL_FERTILE_AGES) | (
        events.any(axis=(0, 1)) & np.isin(ages, FERTILE_AGES)
    )
    standard = np.maximum(standards.fertility(len(ages)), 1e-7) * fertile
    if national := study.reference.get("births"):
        standard = smoothing.smoothed(*national.last(len(base.years)).sums(), standard)
    births, women = base.both_origins().sums(weighting)
    smooth = smoothing.smoothed(smoothing.tempered(births, women, standard), women, standard)
    if len(events) == 2:
        smooth = smoothing.smoothed(smoothing.tempered(events, at_risk, smooth), at_risk, smooth)
    return (
        smooth
        if study.settings.smoothing
        else np.where(at_risk > 0, ratio(events, at_risk), smooth)
    )


def _customary(study: Study, births: Flow | None, published: ByYear) -> Array:
    """The office's assumptions for the country, at the area's own level."""
    projected = study.held(published)
    last = min(max(published), study.years[-1])
    if len(projected[0]) > study.origins:
        raise InputError([error("estimate.published_by_origin")])
    if births is None:
        study.problems.append(warning("estimate.national_fertility"))
        study.explain("fertility", "given", last=last)
        return projected
    weighting = study.settings.weighting
    base = base_births(study, births)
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
    level = smoothing.credible(smoothing.level(events, at_risk, standard), expected)
    overall = float(np.average(level, weights=expected + 1e-9))
    study.explain("fertility", "fertility_published", years=span(base), level=overall)
    if last < study.years[-1]:
        study.explain("fertility", "held_after", last=last)
    return projected * level
