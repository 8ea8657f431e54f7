"""Net migration, for a history that does not tell arrivals from departures."""

from dataclasses import replace

import numpy as np

from scbproj.estimation import smoothing, standards
from scbproj.estimation.counts import Flow, both_sexes
from scbproj.estimation.decisions import Decision
from scbproj.estimation.exposure import Weighting, cohorts_at_risk
from scbproj.estimation.study import Estimated, Study, span
from scbproj.model import engine
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array, aged, open_counts, open_risks, ratio
from scbproj.model.rates import Rates
from scbproj.problems import note


def net_migrants(study: Study, decision: Decision) -> Estimated:
    """The projected net migrants, from the source that has been decided."""
    settings, given = study.settings, decision.published
    if decision.source == "given":
        study.explain("net_migration", "given", last=min(max(given), study.years[-1]))
        net = both_sexes(study.interpolated(given))
        net = net if study.origins == 2 else net.sum(axis=1, keepdims=True)
        return Estimated(open_counts(net))

    flow = study.counts.flows["net_migration"]
    base = flow.during(decision.years)
    present = _by_age(study, base, settings.weighting)
    now, level = float(present.sum()), settings.long_run_net_migration
    study.explain("net_migration", "arrivals_base", years=span(base), level=now)
    if decision.source == "chosen_level" and level is not None:
        study.explain("net_migration", "arrivals_chosen", level=level, year=study.long_run_year)
        long_run = present + (level - now) * movers_profile(study, study.method.no_net_from_age)
    elif decision.source == "long_run_mean":
        long_run_mean(study, "net_migration", flow)
        long_run = _by_age(study, flow.last(settings.long_run_years), "even")
    else:
        study.explain("net_migration", "net_by_cohort")
        fixed, per_person = _by_cohort_size(study, base, present)
        by_year = np.repeat(open_counts(fixed)[None], len(study.years), axis=0)
        return Estimated(by_year, open_risks(per_person))
    return Estimated(open_counts(present + study.progress() * (long_run - present)))


def long_run_mean(study: Study, topic: str, flow: Flow) -> float:
    """The yearly arrivals over the long run, recorded as the level that the topic reaches."""
    longer = flow.last(study.settings.long_run_years)
    level = float(longer.pooled().sum())
    study.explain(topic, "arrivals_mean", level=level, year=study.long_run_year, years=span(longer))
    return level


def small_area_weight(study: Study) -> float:
    """A weight that is near 1 for a municipality, and near 0 for a large country."""
    return 1 / (1 + float(study.start.sum()) / study.method.half_turnover_population)


def movers_profile(study: Study, below: int | None = None) -> Array:
    """The shares by origin, sex and age of migrants who are added to the net, or taken from it.

    They are the population times a model schedule of mobility, since a net cannot be scaled.
    """
    profile = study.start * standards.migration(study.open_age + 1)
    if below is not None:
        profile[..., min(below, study.open_age) :] = 0
    return ratio(profile, profile.sum(), otherwise=0.0)


def by_cohort(study: Study, per_person: Array | None) -> engine.Steer:
    """Each year's net migrants, with `per_person` for each member of a cohort.

    An outflow is cut where it would take too large a share of those who stay.
    """

    def steer(year: int, population: Array, rates: Rates) -> Rates:
        if rates.net_migrants is None:
            return rates
        persons = aged(population)
        without = engine.step(population, rates._replace(net_migrants=None))
        persons[..., 0] = without.newborns[..., 0]
        wanted = rates.net_migrants + (0 if per_person is None else per_person * persons)
        moving = 0 if rates.move_out_risk is None else rates.move_out_risk
        least = -persons * (1 - rates.death_risk - moving) * study.method.largest_net_share
        return rates._replace(net_migrants=np.maximum(wanted, least))

    return steer


def as_numbers(study: Study, assumptions: Assumptions, per_person: Array | None) -> Assumptions:
    """The assumptions with the net migrants that `by_cohort` gives along the projection."""
    if assumptions.net_migrants is None:
        return assumptions
    net, cut = assumptions.net_migrants.copy(), 0.0
    years = engine.project_years(assumptions, steer=by_cohort(study, per_person))
    for index, year in enumerate(years, assumptions.earlier_years):
        wanted = net[index] + (0 if per_person is None else per_person * year.cohorts)
        net[index] = year.rates.net_migrants
        cut += float((net[index] - wanted)[..., 1:].sum())
    if cut >= 0.5:
        study.problems.append(note("estimate.net_cut", persons=cut))
    return replace(assumptions, net_migrants=net)


def _by_age(study: Study, flow: Flow, weighting: Weighting) -> Array:
    """The yearly net migrants, smoothed over neighbouring ages if they are few."""
    are_few = np.abs(flow.events.sum(axis=0)).sum() < study.method.smooth_net_below
    net = flow.pooled(weighting)
    if are_few and study.settings.smoothing:
        net = smoothing.moving_average(net, 1)
    if (age := study.method.no_net_from_age) is not None:
        net[..., age:] = 0
    return net


def cohorts(study: Study, years: tuple[int, ...]) -> Flow:
    """The size of each cohort in these years, chain-linked as the net migrants are."""
    stocks = study.counts.stocks
    persons = np.stack(
        [cohorts_at_risk(stocks.at_end_of(y - 1), stocks.at_end_of(y)[..., 0]) for y in years]
    )
    return study.breaks.chain_linked(Flow(years, persons, np.ones_like(persons)))


def _by_cohort_size(study: Study, base: Flow, net: Array) -> tuple[Array, Array]:
    """The base years' `net` migrants as a fixed number, and a number for each person in a cohort.

    The young who leave are a share of their cohort, while those who come are not. So a cohort
    that is larger than those of the base years loses more, and a smaller one fills up. Among the
    old, the net is a share of the cohort.
    """
    method, ages = study.method, np.arange(study.open_age + 1)
    usual = cohorts(study, base.years).pooled(study.settings.weighting)

    mobility = standards.migration(len(ages))
    turnover = method.highest_turnover * small_area_weight(study) * mobility / mobility.max()
    if "moves_out" in study.counts.flows:  # those who leave are counted there
        turnover[:] = 0
    chance = method.credible_person_years / len(base.years) if study.settings.smoothing else 0.0
    share = ratio(net, usual + chance, otherwise=0.0)
    share = share.clip(-method.largest_net_share, method.largest_net_share)
    old = ages >= min(method.retirement_age, study.open_age)
    return np.where(old, 0.0, net + turnover * usual), np.where(old, share, -turnover)
