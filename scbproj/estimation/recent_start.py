"""Migration sets out from its recent level, and goes over to its long-run one.

A year's level is a weighted mean of the two. The recent level's weight falls year by year, and is
lower in a small area, whose last years are mostly chance.
"""

from collections import Counter

import numpy as np

from scbproj.estimation import net_migration
from scbproj.estimation.decisions import Decision, Decisions
from scbproj.estimation.exposure import summed, year_weights
from scbproj.estimation.study import Estimated, Study
from scbproj.model.axes import Array, open_counts, ratio

_LAST_RECORDED = 15
"""The projected years whose `past_weights` are recorded. They hardly change after that."""


def from_recent_level(study: Study, name: str, decision: Decision, flow: Estimated) -> Estimated:
    """One flow's schedule, with its first years drawn towards the level of the last observed."""
    recent = study.counts.flows[name].last(len(decision.years))
    weights = _recency_weights(study, recent.years)
    events, at_risk = summed(recent.events, weights), summed(recent.at_risk, weights)
    share = _recent_share(study, recent.years).reshape(-1, 1, 1, 1)
    if decision.source == "chosen_level":  # it is still reached in the year that was chosen
        share = share * (1 - study.progress())

    # What each projected year's assumptions would have given in the recent years.
    expected = flow.projected[..., :-1] * at_risk
    if name == "net_migration":
        if flow.per_person is not None:
            cohorts = net_migration.cohorts(study, recent.years).events
            expected = expected + flow.per_person[..., :-1] * summed(cohorts, weights)
        gap = events.sum() - expected.sum(axis=(1, 2, 3), keepdims=True)
        profile = open_counts(net_migration.movers_profile(study, study.method.retirement_age))
        projected = flow.projected + share * gap * profile
    else:
        by_origin = events.sum(axis=(-2, -1), keepdims=True)
        level = ratio(by_origin, expected.sum(axis=(-2, -1), keepdims=True), otherwise=1.0)
        projected = flow.projected * (1 + share * (level - 1))
    if percent := round(100 * share[0].item()):
        values = {"level": float(events.sum()), "last": recent.years[-1], "percent": percent}
        study.explain(name, "recent_start", **values)
    return flow._replace(projected=projected)


def _recency_weights(study: Study, years: tuple[int, ...]) -> Array:
    """The weights of observed years in the recent level: exponential, and summing to 1."""
    weights = study.method.recent_discount ** np.arange(len(years))[::-1]
    return np.asarray(weights / weights.sum())


def _recent_share(study: Study, observed_years: tuple[int, ...]) -> Array:
    """The recent level's weight in each projected year."""
    method, persons = study.method, float(study.start.sum())
    credibility = persons / (persons + method.recent_credible_population)
    years_between = np.array(study.years) - observed_years[-1] - 1
    return np.asarray(credibility * method.recent_persistence**years_between)


def past_weights(study: Study, decisions: Decisions) -> dict[int, dict[int, float]]:
    """By projected year: the weight that each past year's net migration has in it.

    It comes in through the base years, the total's trend and the recent level. A housing plan
    needs these weights to know how much past building the projection carries on.
    """
    base_years = decisions.base_years().get("migration")
    if not base_years or not (decisions.is_steered or decisions.starts_recent):
        return {}
    method, trend_years = study.method, list(study.past_totals())[1:]
    base = year_weights(len(base_years), study.settings.weighting)
    recent_shares = _recent_share(study, base_years) * decisions.starts_recent
    steering = method.steering_weight * decisions.is_steered

    found = {}
    for ahead, year in enumerate(study.years[:_LAST_RECORDED], 1):
        recent = recent_shares[ahead - 1]
        parts = [
            (recent, base_years, _recency_weights(study, base_years)),
            ((1 - recent) * (1 - steering), base_years, base),
        ]
        # What the damping takes from the trend is counted as if from all its years alike.
        damped = method.trend_damping ** min(ahead, method.steered_years)
        spans = [(span, damped / len(method.trend_spans)) for span in method.trend_spans]
        for span, share in [*spans, (len(trend_years), 1 - damped)] if steering else ():
            years = tuple(y for y in trend_years[-span:] if y not in study.breaks.years_left_out)
            parts.append(((1 - recent) * steering * share, years, np.ones(len(years))))

        weights: Counter[int] = Counter()
        for share, years, own in parts:
            weights.update(dict(zip(years, share * own / own.sum(), strict=True)))
        found[year] = {past: float(weights[past] / weights.total()) for past in sorted(weights)}
    return found
