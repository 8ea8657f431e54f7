"""Death risks: the last years' observed table, carried forward by a trend (SCB ch. 5)."""

import numpy as np

from scbproj.estimation import causes, published_life_tables, smoothing, standards
from scbproj.estimation.causes import HIGHEST_RISK
from scbproj.estimation.counts import Flow
from scbproj.estimation.decisions import Decision, Trend
from scbproj.estimation.modules import MortalityDecline
from scbproj.estimation.population_alone import source_of
from scbproj.estimation.single_ages import ByYear
from scbproj.estimation.study import Estimated, Study, span
from scbproj.model.axes import Array, open_risks, ratio, runs
from scbproj.model.lifetable import risks_from_year_end_rates
from scbproj.problems import InputError, error, note, warning


def death_risk(study: Study, decision: Decision, trend: Trend | None) -> Estimated:
    """The projected death risks, from the source that has been decided."""
    deaths, published = study.counts.flows.get("deaths"), decision.published
    if decision.source in ("given", "own_round"):
        study.explain_given("mortality", published)
        return Estimated(study.interpolated(published)[:, : study.origins])

    base = deaths.during(decision.years) if deaths else None
    if base and base.modelled:
        source = source_of(study.reference, "deaths")
        study.problems.append(warning("estimate.deaths_modelled", source=source))
        study.explain("mortality", "deaths_modelled", source=source)
    if decision.source == "national_round":
        return Estimated(_national_at_own_level(study, base, published))

    assert deaths and base and trend
    study.explain("mortality", "mortality_base", years=span(base))
    ahead = np.array(study.years) - base.middle(study.settings.weighting)
    change = causes.by_cause(study, ahead[:, None, None] * _yearly_change(study, trend), deaths)
    return Estimated(_scaled(_base_risks(study, base), np.exp(open_risks(change))[:, None]))


def _scaled(risks: Array, factor: Array) -> Array:
    """The risks when the death rates behind them are multiplied."""
    scaled: Array = 1 - (1 - risks) ** factor
    return scaled


def _national_at_own_level(study: Study, base: Flow | None, published: ByYear) -> Array:
    """The country's published risks, times the area's standardised mortality ratio by sex."""
    projected = study.interpolated(published)[:, : study.origins]
    last = min(max(published), study.years[-1])
    if base is None:
        study.problems.append(warning("estimate.national_mortality"))
        study.explain("mortality", "given", last=last)
        return projected
    weighting = study.settings.weighting
    base = base.both_origins()
    national = study.national("deaths", base.years)
    if national:
        standard = np.nan_to_num(national.pooled(weighting))
    else:
        standard = _carried_back(published, base.middle(weighting))
        study.problems.append(note("estimate.no_reference_deaths"))
    events, at_risk = base.sums(weighting)
    level = np.ones((1, 2, 1))
    for _ in range(20):  # the level is of rates, while deaths go by risks
        level *= smoothing.level(events, at_risk, _scaled(standard, level))
    expected = (at_risk * standard).sum(axis=-1, keepdims=True)
    level = smoothing.shrunk_level(level, expected, study.method.credible_events)
    men, women = level.ravel()
    study.explain("mortality", "mortality_published", years=span(base), men=men, women=women)
    if last < study.years[-1]:
        study.explain("mortality", "held_after", last=last)
    return _scaled(projected, level)


def _carried_back(published: ByYear, year: float) -> Array:
    """The published risks at ages 0 … w in a year before their first, by their early trend."""
    years = list(published)
    first = min(years, key=lambda given: abs(given - year))
    later = min(years, key=lambda given: abs(given - first - 10))
    fall = ratio(published[later], published[first], 1.0).clip(0.1, 10)
    risks = published[first] * fall ** ((year - first) / max(later - first, 1))
    carried: Array = risks[:1, :, :-1].clip(0, HIGHEST_RISK)
    return carried


def _base_risks(study: Study, base: Flow) -> Array:
    """`(origin, sex, age 0 … w + 1)`: the base years' death risks, graduated."""
    weighting, method = study.settings.weighting, study.method
    events, at_risk = base.sums(weighting)
    smooth = base.graduated(
        weighting, _standard(study, base), method.credible_events, method.mortality_stiffness
    )
    infants = events[..., :1], at_risk[..., :1]  # their deaths say little of other ages'
    own = ratio(smoothing.shrunk(*infants, smooth[..., :1], method.credible_events), infants[1])
    smooth[..., :1] = np.where(np.isnan(own), smooth[..., :1], own)
    smooth = published_life_tables.with_tail(smooth.clip(0, HIGHEST_RISK), at_risk, method)

    empty = at_risk <= 0
    empty[1:, :, 0] = False  # nobody is born foreign
    if empty.any():
        study.problems.append(note("estimate.nobody_at_risk", ages=runs(np.nonzero(empty)[-1])))
    if study.settings.smoothing:
        if ((events == 0) & (at_risk > 0)).any():
            ages = runs(np.nonzero((events == 0) & (at_risk > 0))[-1])
            study.problems.append(note("estimate.no_deaths_at", ages=ages))
        return smooth
    plain = open_risks(ratio(events, at_risk))
    return np.where(np.isnan(plain), smooth, np.minimum(plain, HIGHEST_RISK))


def _standard(study: Study, base: Flow) -> Array:
    """The standard risks by age for graduation: the country's, or else a model schedule."""
    if study.method.open_class_ages:
        model = standards.death_risks(study.open_age)[None]
    else:
        model = risks_from_year_end_rates(standards.death_rates(study.open_age + 2))
        model = np.delete(model, -2, axis=-1)[None]
        model[..., 0] = standards.INFANT_DEATH_RISK
    national = study.reference.get("deaths")
    if national is None:
        return model
    deaths, at_risk = national.last(len(base.years)).sums()
    return smoothing.smoothed(deaths, at_risk, model, study.method.mortality_stiffness)


def _yearly_change(study: Study, trend: Trend) -> Array:
    """`(sex, age 0 … w)`: the yearly change in the logarithm of the death rates."""
    method, ages = study.method, study.open_age + 1
    if trend.source == "constant":
        study.explain("mortality", "mortality_constant")
        return np.zeros((2, ages))
    if trend.source == "given_fall" and (decline := study.use(MortalityDecline)):
        study.explain("mortality", "mortality_decline")
        return np.log1p(-_given_fall(decline, ages))
    if trend.source == "usual_fall":
        study.explain("mortality", "usual_fall")
        needed = {"years": method.fewest_trend_years, "n": method.fewest_trend_deaths}
        study.problems.append(note("estimate.usual_fall", **needed))
        fall = standards.yearly_fall(method.usual_fall, ages)
        if method.open_class_ages:
            fall[-1] = standards.open_class_fall(method.usual_fall, study.open_age)
        return np.tile(np.log1p(-fall), (2, 1))
    is_own = trend.source == "own_deaths"
    flows = study.counts.flows if is_own else study.reference
    deaths = flows["deaths"].during(trend.years).standardised()
    study.explain("mortality", "lee_carter" if is_own else "national_trend", years=span(deaths))
    rates = causes.death_rates(deaths.events[:, 0], deaths.at_risk[:, 0])
    return causes.yearly_change(study, deaths, rates)


def _given_fall(decline: MortalityDecline, count: int) -> Array:
    """`(sex, age)`: the analyst's yearly fall. A row for one sex overrules one for both."""
    fall = np.full((2, count), np.nan)
    for row in sorted(decline.rows, key=lambda row: (row.age, row.sex is not None)):
        fall[slice(None) if row.sex is None else row.sex, row.age :] = row.fall
    if np.isnan(fall).any():
        raise InputError([error("estimate.decline_from_zero", decline.rows[0].place)])
    return fall
