"""Death risks: the last years' observed table, carried forward by a trend (SCB ch. 5)."""

import numpy as np

from scbproj.estimation import causes, published_life_tables, single_ages, smoothing, standards
from scbproj.estimation.causes import HIGHEST_RISK
from scbproj.estimation.counts import Flow
from scbproj.estimation.modules import MortalityDecline
from scbproj.estimation.population_alone import source_of
from scbproj.estimation.single_ages import ByYear
from scbproj.estimation.study import Estimated, Study, span
from scbproj.model.axes import Array, open_risks, ratio, runs
from scbproj.model.lifetable import risks_from_year_end_rates
from scbproj.problems import InputError, error, note, warning

SHORTEST_TREND = 10
"""Years that Lee and Carter's model needs before it is chosen unasked."""
DEATHS_FOR_TREND = 50_000
"""Deaths in all those years, likewise."""


def death_risk(study: Study) -> Estimated:
    deaths = study.counts.flows.get("deaths")
    method = study.settings.mortality_method
    given = single_ages.death_risks(study.history.measures, study.open_age)
    published = single_ages.death_risks(study.history.published, study.open_age)
    if study.settings.causes_from and not study.history.causes:
        raise InputError([error("estimate.needs_causes", study.settings.place("causes_from"))])
    if method == "automatic" and max(given, default=0) >= study.years[0]:
        study.explain("mortality", "given", last=min(max(given), study.years[-1]))
        return Estimated(study.interpolated(given), deaths)
    if study.official and not study.settings.is_earlier:
        published = published or study.official.schedule("deaths")
    if method == "published" and not published:
        raise InputError([error("estimate.no_published", study.settings.place("mortality_method"))])
    own_trend = study.history.decline or study.history.causes
    if method == "published" or (method == "automatic" and published and not own_trend):
        if study.own_round:
            study.explain_given("mortality", published)
            return Estimated(study.interpolated(published)[:, : study.origins], deaths)
        return Estimated(_customary(study, deaths, published), deaths)
    if deaths is None:
        raise InputError([error("estimate.no_deaths")])

    base = _base_deaths(study, deaths)
    study.explain("mortality", "mortality_base", years=span(base))
    ahead = np.array(study.years) - base.middle(study.settings.weighting)
    change = ahead[:, None, None] * _yearly_change(study, deaths)
    change = causes.by_cause(study, change, deaths)
    return Estimated(_scaled(_base_risks(study, base), np.exp(open_risks(change))[:, None]), deaths)


def _base_deaths(study: Study, deaths: Flow) -> Flow:
    if deaths.modelled:
        source = source_of(study.reference, "deaths")
        study.problems.append(warning("estimate.deaths_modelled", source=source))
        study.explain("mortality", "deaths_modelled", source=source)
    return study.base("mortality", deaths, study.settings.mortality_years)


def _scaled(risks: Array, factor: Array) -> Array:
    """The risks when the death rates behind them are multiplied."""
    scaled: Array = 1 - (1 - risks) ** factor
    return scaled


def _customary(study: Study, deaths: Flow | None, published: ByYear) -> Array:
    """The office's assumptions for the country, at the area's own level for each sex."""
    projected = study.interpolated(published)[:, : study.origins]
    last = min(max(published), study.years[-1])
    if deaths is None:
        study.problems.append(warning("estimate.national_mortality"))
        study.explain("mortality", "given", last=last)
        return projected
    weighting = study.settings.weighting
    base = _base_deaths(study, deaths).both_origins()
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
    level = smoothing.credible(level, (at_risk * standard).sum(axis=-1, keepdims=True))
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
    """`(origin, sex, age 0 … w + 1)`."""
    weighting = study.settings.weighting
    events, at_risk = base.sums(weighting)
    standard = _standard(study, base)
    deaths, persons = base.both_origins().sums(weighting)
    deaths = smoothing.tempered(deaths, persons, standard)
    together = smoothing.smoothed(deaths, persons, standard, smoothing.STIFF)
    smooth = together
    if len(events) == 2:
        deaths = smoothing.tempered(events, at_risk, together)
        smooth = smoothing.smoothed(deaths, at_risk, together, smoothing.STIFF)
    infants = events[..., :1], at_risk[..., :1]  # their deaths say little of other ages'
    own = ratio(smoothing.tempered(*infants, smooth[..., :1]), infants[1])
    smooth[..., :1] = np.where(np.isnan(own), smooth[..., :1], own)
    smooth = published_life_tables.with_tail(smooth.clip(0, HIGHEST_RISK), at_risk)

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
    """An age profile to lean on: the country's, or else a model's."""
    model = risks_from_year_end_rates(standards.death_rates(study.open_age + 2))
    model = np.delete(model, -2, axis=-1)[None]
    model[..., 0] = 0.002
    if not study.settings.is_earlier:  # the open class has a risk of its own
        model = standards.death_risks(study.open_age)[None]
    national = study.reference.get("deaths")
    if national is None:
        return model
    return smoothing.smoothed(*national.last(len(base.years)).sums(), model, smoothing.STIFF)


def _yearly_change(study: Study, deaths: Flow) -> Array:
    """`(sex, age 0 … w)`: the yearly change in the logarithm of the death rates."""
    settings, ages = study.settings, np.arange(study.open_age + 1)
    if settings.mortality_method == "constant":
        study.explain("mortality", "mortality_constant")
        return np.zeros((2, len(ages)))
    asked = settings.mortality_method == "lee_carter"
    if not asked and (decline := study.use(MortalityDecline)):
        study.explain("mortality", "mortality_decline")
        return np.log1p(-_given_fall(decline, len(ages)))
    fewest_years, fewest_deaths = (3, 0) if asked else (SHORTEST_TREND, DEATHS_FOR_TREND)
    trends = [("lee_carter", deaths), ("national_trend", study.reference.get("deaths"))]
    for reason, flow in trends if asked else reversed(trends):
        trend = (
            flow.last(settings.trend_years).standardised() if flow and not flow.modelled else None
        )
        if trend and len(trend.years) >= fewest_years and trend.events.sum() >= fewest_deaths:
            study.explain("mortality", reason, years=span(trend))
            rates = causes.death_rates(trend.events[:, 0], trend.at_risk[:, 0])
            return causes.yearly_change(study, trend, rates)
    if asked:
        raise InputError([error("estimate.short_trend", settings.place("mortality_method"))])
    study.explain("mortality", "usual_fall")
    study.problems.append(note("estimate.usual_fall", years=SHORTEST_TREND, n=DEATHS_FOR_TREND))
    fall = standards.yearly_fall(len(ages))
    if not settings.is_earlier:
        fall[-1] = standards.open_class_fall(study.open_age)
    return np.tile(np.log1p(-fall), (2, 1))


def _given_fall(decline: MortalityDecline, count: int) -> Array:
    fall = np.full((2, count), np.nan)
    for row in sorted(decline.rows, key=lambda row: (row.age, row.sex is not None)):
        fall[slice(None) if row.sex is None else row.sex, row.age :] = row.fall
    if np.isnan(fall).any():
        raise InputError([error("estimate.decline_from_zero", decline.rows[0].place)])
    return fall
