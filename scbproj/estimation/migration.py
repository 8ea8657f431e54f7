"""Migration: arrivals as numbers and departures as risks, abroad and within the country."""

from dataclasses import replace

import numpy as np

from scbproj.estimation import single_ages, smoothing, standards
from scbproj.estimation.counts import MIGRATION, Flow, both_sexes
from scbproj.estimation.exposure import Weighting
from scbproj.estimation.single_ages import ByYear
from scbproj.estimation.study import Estimated, Study, span
from scbproj.model import engine
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import FOREIGN, Array, aged, closed, open_counts, open_risks, ratio
from scbproj.model.rates import Rates
from scbproj.problems import InputError, error, note, warning

SMOOTH_NET_BELOW = 20_000
"""Net migration is evened out over ages where the base years' ages sum to fewer persons."""


def migration(study: Study) -> dict[str, Estimated]:
    """The schedules that the history has data for, by their names in `Assumptions`."""
    flows = study.counts.flows
    schedules = {}
    domestic = "moves_in" in flows and "moves_out" in flows
    if domestic:
        schedules["movers_in"] = _movers_in(study, flows["moves_in"])
        schedules["move_out_risk"] = _departures(study, "moves_out")
    if "immigration" in flows and "emigration" in flows:
        schedules["immigrants"] = _immigrants(study, flows["immigration"], recent=domestic)
        schedules["emigration_risk"] = _departures(study, "emigration")
    elif net := _net_migrants(study):
        schedules["net_migrants"] = net
    if study.history.published.keys() & MIGRATION:
        study.problems.append(note("estimate.published_migration"))
    for setting, schedule in (("immigration", "immigrants"), ("net_migration", "net_migrants")):
        name = f"long_run_{setting}"
        if getattr(study.settings, name) is not None and schedule not in schedules:
            raise InputError([error("estimate.nothing_to_scale", study.settings.place(name))])
    return schedules


def by_age(study: Study, name: str, base: Flow) -> Array:
    """`(origin, sex, age 0 … w)`: the base years' risks, or their yearly arrivals."""
    events, at_risk = base.sums(study.settings.weighting)
    count = study.open_age + 1
    standard = standards.migration(count)[None, None]
    if name in ("immigration", "moves_in"):
        standard = standard * standards.survivors(count)
    if national := study.reference.get(name):
        standard = smoothing.smoothed(
            *national.last(len(base.years)).sums(), standard, smoothing.LOOSE
        )
        standard = np.maximum(standard, 1e-12)
    smooth = smoothing.smoothed(events, at_risk, standard, smoothing.LOOSE)
    smooth = np.where(at_risk.any(axis=-1, keepdims=True), smooth, 0.0)
    return (
        smooth
        if study.settings.smoothing
        else np.where(at_risk > 0, ratio(events, at_risk), smooth)
    )


def within_cohorts(study: Study, assumptions: Assumptions) -> Assumptions:
    """Estimated net migration, cut where it would take more than half of those who stay."""
    if assumptions.net_migrants is None or _given_net(study):
        return assumptions

    def steer(year: int, population: Array, rates: Rates) -> Rates:
        cohorts = aged(population)
        cohorts[..., 0] = engine.step(population, rates._replace(net_migrants=None)).newborns[
            ..., 0
        ]
        moving = 0 if rates.move_out_risk is None else rates.move_out_risk
        least = -cohorts * (1 - rates.death_risk - moving) / 2
        return rates._replace(net_migrants=np.maximum(wanted[year - study.years[0]], least))

    net = assumptions.net_migrants.copy()
    wanted = assumptions.net_migrants[assumptions.projected]
    for index, year in enumerate(
        engine.project_years(assumptions, steer=steer), assumptions.earlier_years
    ):
        net[index] = year.rates.net_migrants
    if (cut := float((net[assumptions.projected] - wanted).sum())) >= 0.5:
        study.problems.append(note("estimate.net_cut", persons=cut))
    return replace(assumptions, net_migrants=net)


def _given_net(study: Study) -> ByYear:
    """Net migration that the history gives for the projected years, as the UN's tables do."""
    measure = study.history.measures.get("net_migration")
    chosen = study.settings.long_run_net_migration is not None
    if measure is None or chosen or "moves_in" in study.counts.flows:
        return {}
    given = single_ages.counts("net_migration", measure, study.open_age)
    return given if max(given, default=0) >= study.years[0] else {}


def _base(study: Study, flow: Flow) -> Flow:
    return study.base("migration", flow, study.settings.migration_years)


def _departures(study: Study, name: str) -> Estimated:
    flow = study.counts.flows[name]
    base = _base(study, flow)
    study.explain(name, "risks_held", years=span(base))
    risks = open_risks(by_age(study, name, base).clip(0, 1))
    return Estimated(np.repeat(risks[None], len(study.years), axis=0), flow)


def _immigrants(study: Study, flow: Flow, *, recent: bool) -> Estimated:
    """A part of a country keeps its `recent` level, unless another is chosen.

    Where the native-born come as return migrants, the levels are those of the foreign-born.
    """
    settings, base = study.settings, _base(study, flow)
    present = by_age(study, "immigration", base)
    returning = study.origins == 2 and study.history.returns is not None
    who = slice(FOREIGN if returning else 0, None)
    now, level = float(present[who].sum()), settings.long_run_immigration
    if returning:
        study.explain("immigration", "foreign_born")
    study.explain("immigration", "arrivals_base", years=span(base), level=now)
    if level is not None:
        if not now:
            place = settings.place("long_run_immigration")
            raise InputError([error("estimate.nothing_to_scale", place)])
        study.explain("immigration", "arrivals_chosen", level=level, year=study.long_run_year)
    elif recent:
        level = now
        study.explain("immigration", "arrivals_held")
    else:
        level = _long_run_mean(
            study, "immigration", Flow(flow.years, flow.events[:, who], flow.at_risk[:, who])
        )
    factor = 1 + study.progress() * (level / now - 1 if now else 0.0)
    return Estimated(open_counts(present * factor), flow)


def _long_run_mean(study: Study, topic: str, flow: Flow) -> float:
    longer = flow.last(study.settings.long_run_years)
    level = float(longer.pooled().sum())
    study.explain(topic, "arrivals_mean", level=level, year=study.long_run_year, years=span(longer))
    return level


def _movers_in(study: Study, flow: Flow) -> Estimated:
    """They come from the rest of the country, and follow its numbers where these are published."""
    base = _base(study, flow)
    present = by_age(study, "moves_in", base)
    study.explain("moves_in", "arrivals_base", years=span(base), level=float(present.sum()))
    growth = _national_growth(study, base)
    study.explain("moves_in", "arrivals_held" if growth is None else "follows_country")
    factor = np.ones((len(study.years), 1, 1, 1)) if growth is None else growth
    return Estimated(open_counts(present * factor), flow)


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
        cohorts[year + 1] = closed(aged(persons.sum(axis=0, keepdims=True)))
        cohorts[year + 1][..., 0] = counts.get(year + 1, persons)[..., 0].sum(axis=0)
    if study.years[0] not in cohorts and study.years[0] in counts:
        first = counts[study.years[0]].sum(axis=0, keepdims=True)
        cohorts = {study.years[0]: first} | cohorts
    then = Flow(base.years, national.at_risk, np.ones_like(national.at_risk))
    return ratio(study.held(cohorts), then.pooled(study.settings.weighting), otherwise=1.0)


def _net_migrants(study: Study) -> Estimated | None:
    settings = study.settings
    flow = study.counts.flows.get("net_migration")
    if given := _given_net(study):
        study.explain("net_migration", "given", last=min(max(given), study.years[-1]))
        net = both_sexes(study.held(given))
        net = net if study.origins == 2 else net.sum(axis=1, keepdims=True)
        return Estimated(open_counts(net), flow)
    if flow is None:
        study.problems.append(warning("estimate.no_migration"))
        return None

    base = _base(study, flow)
    present = _net_by_age(study, base, settings.weighting)
    now, level = float(present.sum()), settings.long_run_net_migration
    study.explain("net_migration", "arrivals_base", years=span(base), level=now)
    if level is None:
        _long_run_mean(study, "net_migration", flow)
        long_run = _net_by_age(study, flow.last(settings.long_run_years), "even")
    else:
        study.explain("net_migration", "arrivals_chosen", level=level, year=study.long_run_year)
        long_run = present + (level - now) * _migrants_profile(study)
    return Estimated(open_counts(present + study.progress() * (long_run - present)), flow)


def _net_by_age(study: Study, flow: Flow, weighting: Weighting) -> Array:
    thin = study.settings.smoothing and np.abs(flow.events.sum(axis=0)).sum() < SMOOTH_NET_BELOW
    return smoothing.moving_average(flow.pooled(weighting), 1) if thin else flow.pooled(weighting)


def _migrants_profile(study: Study) -> Array:
    """Who the extra migrants are, when the balance is moved: a net count cannot be scaled."""
    profile = study.start * standards.migration(study.open_age + 1)
    return ratio(profile, profile.sum(), otherwise=0.0)
