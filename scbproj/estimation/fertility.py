"""Fertility rates: from the present level towards a long-run one (SCB ch. 5)."""

from dataclasses import replace

import numpy as np

from scbproj.estimation import fertility_trend, parity, single_ages, smoothing, standards
from scbproj.estimation.counts import Flow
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

BASE_YEARS = {"earlier": (5000, 5), "relative_to_country": (5000, 10), "alone": (300, 5)}
"""The base years are as few as hold so many births, and at most so many years.

An area's level relative to its country's changes slowly, so it can be measured over more years.
"""
BIRTHS_FOR_BOYS_SHARE = 100_000


def fertility(study: Study) -> Estimated:
    births = study.counts.flows.get("births")
    settings = study.settings
    given = single_ages.fertility_rates(study.history.measures, study.open_age)
    published = single_ages.fertility_rates(study.history.published, study.open_age)
    if study.official and not settings.is_earlier:
        published = published or study.official.schedule("births")
    method = settings.fertility_method
    steered = settings.long_run_fertility is not None or bool(settings.mean_age_shift)
    if method == "published" and (steered or not published):
        code = "estimate.no_published" if not published else "estimate.published_steered"
        raise InputError([error(code, settings.place("fertility_method"))])
    counted = births and not births.modelled
    if births and counted and method != "published" and (by_order := study.use(ParityBirths)):
        if settings.long_run_fertility is not None:
            place = settings.place("long_run_fertility")
            raise InputError([error("estimate.parity_steered", place)])
        return Estimated(open_counts(_by_parity(study, by_order, births)), births)
    if settings.long_run_childlessness is not None:
        raise InputError([error("estimate.needs_parity", settings.place("long_run_childlessness"))])
    automatic = method == "automatic" and not steered
    if automatic and max(given, default=0) >= study.years[0]:
        study.explain("fertility", "given", last=min(max(given), study.years[-1]))
        return Estimated(study.interpolated(given), births)
    if method == "published" or (automatic and published):
        if study.own_round and len(published[max(published)]) <= study.origins:
            study.explain_given("fertility", published)
            return Estimated(study.interpolated(published), births)
        return Estimated(_customary(study, births, published), births)
    if births is None:
        raise InputError([error("estimate.no_births")])
    if method == "automatic" and published and settings.long_run_fertility is None:
        study.problems.append(warning("estimate.shift_not_round", settings.place("mean_age_shift")))
    return Estimated(open_counts(_own(study, births)), births)


def boys_share(study: Study) -> float:
    """Observed, where the births are many enough to tell it from the usual share."""
    if study.own_round and study.own_round.boys_share:
        return study.own_round.boys_share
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


def base_births(study: Study, births: Flow, *, relative_to_country: bool = False) -> Flow:
    if births.modelled:
        source = source_of(study.reference, "births")
        study.problems.append(warning("estimate.births_modelled", source=source))
        study.explain("fertility", "births_modelled", source=source)
    count = study.settings.fertility_years
    if count is None:
        kind = "relative_to_country" if relative_to_country else "alone"
        enough, most = BASE_YEARS["earlier" if study.settings.is_earlier else kind]
        backwards = births.events[::-1].sum(axis=(1, 2, 3)).cumsum()
        count = min(int((backwards < enough).sum()) + 1, most)
        while (
            relative_to_country
            and count > 1
            and not study.national("births", births.years[-count:])
        ):
            count -= 1
    return study.base("fertility", births, count)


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


def _own(study: Study, births: Flow) -> Array:
    settings, progress = study.settings, study.progress()
    present = _present(study, births)
    now = float(_together(present, _women(study)).sum())
    national = study.reference["births"] if _has_country(study, births) else None
    if settings.long_run_fertility is not None:
        if now == 0:
            place = settings.place("long_run_fertility")
            raise InputError([error("estimate.nothing_to_scale", place)])
        level = settings.long_run_fertility
        study.explain("fertility", "fertility_chosen", level=level, year=study.long_run_year)
        path = 1 + progress * (level / now - 1)
    else:
        longer = births.last(settings.long_run_years)
        mean = _rates(study, longer, "even").sum(axis=-1, keepdims=True)
        to_mean = ratio(mean, present.sum(axis=-1, keepdims=True), 1.0)
        level = float(_together(present * to_mean, _women(study)).sum())
        if settings.is_earlier:
            values = {"level": level, "year": study.long_run_year, "years": span(longer)}
            study.explain("fertility", "fertility_mean", **values)
            path = 1 + progress * (to_mean - 1)
        else:
            path = fertility_trend.path(study, national or births, to_mean)
            turn, end = fertility_trend.turning_years(study)
            at_turn = now * fertility_trend.after_trend(national or births)
            trend = "national_fertility_trend" if national else "fertility_trend"
            study.explain("fertility", trend, level=at_turn, year=turn)
            values = {"level": (now + level) / 2, "year": end, "years": span(longer)}
            study.explain("fertility", "fertility_halfway", **values, mean=level)

    shift = settings.mean_age_shift
    if shift is None and not settings.is_earlier:
        shift = fertility_trend.mean_age_shift(national or births)
    if shift:
        study.explain("fertility", "mean_age_shift", shift=shift)
    return shifted(present, (shift or 0.0) * progress.ravel()) * path


def _has_country(study: Study, births: Flow) -> bool:
    """Whether the blend can measure the area's last year relative to its country's."""
    return not study.settings.is_earlier and bool(study.national("births", births.years[-1:]))


def _present(study: Study, births: Flow) -> Array:
    """The base years' rates. With a country's data, they follow its change since then."""
    weighting, relative_to_country = study.settings.weighting, _has_country(study, births)
    base = base_births(study, births, relative_to_country=relative_to_country)
    national = study.national("births", base.years) if relative_to_country else None
    if national is None or len(base.years) == 1:
        present, reason = _rates(study, base, weighting), "fertility_base"
    else:
        by_year = ratio(national.events, national.at_risk, 0.0)
        then = ratio(by_year, by_year[-1], otherwise=1.0).clip(0.2, 5)
        as_last_year = replace(base, at_risk=base.at_risk * then)
        present = _rates(study, as_last_year, weighting, national.last(1))
        reason = "fertility_beside_country"
    level = float(_together(present, _women(study)).sum())
    study.explain("fertility", reason, years=span(base), level=level, last=base.years[-1])
    return present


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


def _rates(study: Study, base: Flow, weighting: Weighting, national: Flow | None = None) -> Array:
    """`(origin, 1, age 0 … w)`. The age profile leans on the country's, or on `national`."""
    events, at_risk = base.sums(weighting)
    ages = np.arange(study.open_age + 1)
    fertile = np.isin(ages, USUAL_FERTILE_AGES) | (
        events.any(axis=(0, 1)) & np.isin(ages, FERTILE_AGES)
    )
    standard = np.maximum(standards.fertility(len(ages)), 1e-7) * fertile
    if national := national or study.reference.get("births"):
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
    projected = study.interpolated(published)
    last = min(max(published), study.years[-1])
    if len(projected[0]) > study.origins:
        raise InputError([error("estimate.published_by_origin")])
    if births is None:
        study.problems.append(warning("estimate.national_fertility"))
        study.explain("fertility", "given", last=last)
        return projected
    weighting = study.settings.weighting
    base = base_births(study, births, relative_to_country=_has_country(study, births))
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
