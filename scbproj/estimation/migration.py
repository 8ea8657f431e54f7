"""Migration: arrivals as numbers and departures as risks, abroad and within the country."""

from collections.abc import Mapping

import numpy as np

from scbproj.estimation import net_migration, single_ages, smoothing, standards
from scbproj.estimation.counts import SCHEDULES, Flow
from scbproj.estimation.decisions import Decision
from scbproj.estimation.exposure import cohorts_at_risk
from scbproj.estimation.study import Estimated, Study, span
from scbproj.model.axes import FOREIGN, Array, open_counts, open_risks, ratio
from scbproj.problems import InputError, error


def migration(study: Study, decisions: Mapping[str, Decision]) -> dict[str, Estimated]:
    """The projected flows from their decided sources, by their names in `Assumptions`."""
    return {SCHEDULES[name]: _flow(study, name, one) for name, one in decisions.items()}


def _flow(study: Study, name: str, decision: Decision) -> Estimated:
    if decision.source == "own_round":
        study.explain_given(name, decision.published)
        return Estimated(study.interpolated(decision.published))
    if name == "net_migration":
        return net_migration.net_migrants(study, decision)
    base = study.counts.flows[name].during(decision.years)
    if name == "moves_in":
        return Estimated(open_counts(_movers_in(study, base)))
    if name == "immigration":
        return Estimated(open_counts(_immigrants(study, base, decision)))
    return Estimated(open_risks(_departure_risks(study, name, base, decision)))


def by_age(study: Study, name: str, base: Flow) -> Array:
    """`(origin, sex, age 0 … w)`: the base years' risks, or their yearly arrivals, graduated.

    The standard is the country's age profile, or else a model schedule.
    """
    events, at_risk = base.sums(study.settings.weighting)
    count, stiffness = study.open_age + 1, study.method.migration_stiffness
    standard = standards.migration(count)[None, None]
    if name in ("immigration", "moves_in"):
        standard = standard * standards.survivors(count)
    if national := study.reference.get(name):
        standard = smoothing.smoothed(*national.last(len(base.years)).sums(), standard, stiffness)
        standard = np.maximum(standard, 1e-12)
    smooth = smoothing.smoothed(events, at_risk, standard, stiffness)
    smooth = np.where(at_risk.any(axis=-1, keepdims=True), smooth, 0.0)
    if study.settings.smoothing:
        return smooth
    return np.where(at_risk > 0, ratio(events, at_risk), smooth)


def _change_in_round(study: Study, name: str, base: Flow) -> Array:
    """`(year, 1, 1, 1)`: the official round's level as a multiple of that in the base years.

    The level is the number of immigrants, or the emigrants per inhabitant.
    """
    observed, official = study.observed_in_rounds_area(name), study.official
    assert observed and official
    events, at_risk = observed.during(base.years).sums(study.settings.weighting)
    totals = official.totals[name]
    projected = study.interpolated({year: np.array(total) for year, total in totals.items()})
    if name == "immigration":
        then = (events / at_risk).sum()
    else:
        persons = official.populations or {0: observed.at_risk[-1].sum()}
        years = np.minimum(study.years, max(totals)) - 1
        projected = projected / np.interp(years, list(persons), list(persons.values()))
        then = events.sum() / at_risk.sum()
    if name == "immigration" and not official.is_own:
        share = 100 * base.pooled(study.settings.weighting).sum() / then
        study.explain(name, "national_share", percent=share, years=span(base))
    elif name == "immigration":
        study.explain(name, "given", last=min(max(totals), study.years[-1]))
    else:
        study.explain(name, "risks_follow_round")
    if max(totals) < study.years[-1]:
        study.explain(name, "held_after", last=max(totals))
    change: Array = (projected / then).reshape(-1, 1, 1, 1)
    return change


def _departure_risks(study: Study, name: str, base: Flow, decision: Decision) -> Array:
    """The base years' risks of leaving, held constant or changing with an official round."""
    study.explain(name, "risks_held", years=span(base))
    factor = np.ones((len(study.years), 1, 1, 1))
    if decision.source != "history":
        factor = _change_in_round(study, name, base)
    return (by_age(study, name, base) * factor).clip(0, 1)


def _immigrants(study: Study, base: Flow, decision: Decision) -> Array:
    """The base years' immigrants: held, following a round, or going to a long-run level.

    Where the native-born come as return migrants, the levels are those of the foreign-born.
    """
    present = by_age(study, "immigration", base)
    returning = study.origins == 2 and study.history.returns is not None
    who = slice(FOREIGN if returning else 0, None)
    now, level = float(present[who].sum()), study.settings.long_run_immigration
    if returning:
        study.explain("immigration", "foreign_born")
    study.explain("immigration", "arrivals_base", years=span(base), level=now)
    if decision.source in ("national_round", "own_round_total"):
        return present * _change_in_round(study, "immigration", base)
    if decision.source == "chosen_level" and level is not None:
        if not now:
            place = study.settings.place("long_run_immigration")
            raise InputError([error("estimate.nothing_to_scale", place)])
        study.explain("immigration", "arrivals_chosen", level=level, year=study.long_run_year)
    elif decision.source == "long_run_mean":
        flow = study.counts.flows["immigration"]
        counted = Flow(flow.years, flow.events[:, who], flow.at_risk[:, who])
        level = net_migration.long_run_mean(study, "immigration", counted)
    else:
        level = now
    return present * (1 + study.progress() * (level / now - 1 if now else 0.0))


def _movers_in(study: Study, base: Flow) -> Array:
    """The base years' moves in, which follow the country's population where that is published."""
    present = by_age(study, "moves_in", base)
    if study.settings.migration_method == "regional_rules":
        count = max(study.method.regional_profile_years, len(base.years))
        profile = by_age(study, "moves_in", study.counts.flows["moves_in"].last(count))
        present = profile * ratio(present.sum(), profile.sum(), otherwise=0.0)
    study.explain("moves_in", "arrivals_base", years=span(base), level=float(present.sum()))
    growth = _national_growth(study, base)
    if growth is None:
        return present * np.ones((len(study.years), 1, 1, 1))
    study.explain("moves_in", "follows_country")
    return present * growth


def _national_growth(study: Study, base: Flow) -> Array | None:
    """The country's cohorts in each projected year, over those in the base years."""
    published = study.history.published.get("population")
    national = study.national("deaths", base.years)
    if published is None or national is None or not single_ages.covers_all_ages(published):
        return None
    counts = single_ages.counts("population", published, study.open_age)
    if not counts or published.values.shape[3] != 2:
        return None
    cohorts = {}
    for year, persons in counts.items():  # they are at risk in the year after
        born = counts.get(year + 1, persons)[..., 0].sum(axis=0)
        cohorts[year + 1] = cohorts_at_risk(persons.sum(axis=0, keepdims=True), born)
    if study.years[0] not in cohorts and study.years[0] in counts:
        first = counts[study.years[0]].sum(axis=0, keepdims=True)
        cohorts = {study.years[0]: first} | cohorts
    then = Flow(base.years, national.at_risk, np.ones_like(national.at_risk))
    return ratio(study.interpolated(cohorts), then.pooled(study.settings.weighting), otherwise=1.0)
