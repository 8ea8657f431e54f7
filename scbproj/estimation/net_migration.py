"""Net migration, for a history that does not tell arrivals from departures."""

from dataclasses import replace

import numpy as np

from scbproj.estimation import single_ages, smoothing, standards
from scbproj.estimation.counts import Flow, both_sexes
from scbproj.estimation.exposure import Weighting, cohorts_at_risk
from scbproj.estimation.single_ages import ByYear
from scbproj.estimation.study import Estimated, Study, span
from scbproj.model import engine
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array, aged, open_counts, open_risks, ratio
from scbproj.model.rates import Rates
from scbproj.problems import note, warning

SMOOTH_BELOW = 20_000
"""Net migration is evened out over ages where the base years' ages sum to fewer persons."""
HIGHEST_TURNOVER = 0.2
"""The share of a small area's young adults who are taken to leave in a year, and be replaced."""
HALF_OPEN = 1_000_000
"""The population at which turnover is half that of a small area."""
RETIRED = 65
CREDIBLE_PERSONS = 300
"""The person-years at an old age at which half of its observed net migration is believed."""


def net_migrants(study: Study) -> Estimated | None:
    settings = study.settings
    flow = study.counts.flows.get("net_migration")
    if given := _given(study):
        study.explain("net_migration", "given", last=min(max(given), study.years[-1]))
        net = both_sexes(study.interpolated(given))
        net = net if study.origins == 2 else net.sum(axis=1, keepdims=True)
        return Estimated(open_counts(net), flow)
    if flow is None:
        study.problems.append(warning("estimate.no_migration"))
        return None

    base = study.base("migration", flow, settings.moves_years)
    present = _by_age(study, base, settings.weighting)
    now, level = float(present.sum()), settings.long_run_net_migration
    study.explain("net_migration", "arrivals_base", years=span(base), level=now)
    if level is not None:
        study.explain("net_migration", "arrivals_chosen", level=level, year=study.long_run_year)
        long_run = present + (level - now) * movers_profile(study)
    elif settings.is_earlier:
        long_run_mean(study, "net_migration", flow)
        long_run = _by_age(study, flow.last(settings.long_run_years), "even")
    else:
        study.explain("net_migration", "net_by_cohort")
        fixed, per_person = _by_cohort_size(study, base, present)
        by_year = np.repeat(open_counts(fixed)[None], len(study.years), axis=0)
        return Estimated(by_year, flow, open_risks(per_person))
    return Estimated(open_counts(present + study.progress() * (long_run - present)), flow)


def long_run_mean(study: Study, topic: str, flow: Flow) -> float:
    """The yearly arrivals over the long run, recorded as the level that the topic reaches."""
    longer = flow.last(study.settings.long_run_years)
    level = float(longer.pooled().sum())
    study.explain(topic, "arrivals_mean", level=level, year=study.long_run_year, years=span(longer))
    return level


def openness(study: Study) -> float:
    """Near 1 for a small area, whose people come and go, and near 0 for a large country."""
    return 1 / (1 + float(study.start.sum()) / HALF_OPEN)


def movers_profile(study: Study, below: int | None = None) -> Array:
    """Who the extra migrants are, when the balance is moved: a net count cannot be scaled."""
    profile = study.start * standards.migration(study.open_age + 1)
    if below is not None:
        profile[..., min(below, study.open_age) :] = 0
    return ratio(profile, profile.sum(), otherwise=0.0)


def by_cohort(per_person: Array | None) -> engine.Steer:
    """Each year's net migrants, with `per_person` for each member of a cohort.

    An outflow is cut where it would take more than half of those who stay.
    """

    def steer(year: int, population: Array, rates: Rates) -> Rates:
        if rates.net_migrants is None:
            return rates
        cohorts = aged(population)
        without = engine.step(population, rates._replace(net_migrants=None))
        cohorts[..., 0] = without.newborns[..., 0]
        wanted = rates.net_migrants + (0 if per_person is None else per_person * cohorts)
        moving = 0 if rates.move_out_risk is None else rates.move_out_risk
        least = -cohorts * (1 - rates.death_risk - moving) / 2
        return rates._replace(net_migrants=np.maximum(wanted, least))

    return steer


def as_numbers(study: Study, assumptions: Assumptions, per_person: Array | None) -> Assumptions:
    """The assumptions with the net migrants that `by_cohort` gives along the projection."""
    if assumptions.net_migrants is None or _given(study):
        return assumptions
    net, cut = assumptions.net_migrants.copy(), 0.0
    years = engine.project_years(assumptions, steer=by_cohort(per_person))
    for index, year in enumerate(years, assumptions.earlier_years):
        wanted = net[index] + (0 if per_person is None else per_person * year.cohorts)
        net[index] = year.rates.net_migrants
        cut += float((net[index] - wanted)[..., 1:].sum())
    if cut >= 0.5:
        study.problems.append(note("estimate.net_cut", persons=cut))
    return replace(assumptions, net_migrants=net)


def _given(study: Study) -> ByYear:
    """Net migration that the history gives for the projected years, as the UN's tables do."""
    measure = study.history.measures.get("net_migration")
    chosen = study.settings.long_run_net_migration is not None
    if measure is None or chosen or "moves_in" in study.counts.flows:
        return {}
    given = single_ages.counts("net_migration", measure, study.open_age)
    return given if max(given, default=0) >= study.years[0] else {}


def _by_age(study: Study, flow: Flow, weighting: Weighting) -> Array:
    thin = study.settings.smoothing and np.abs(flow.events.sum(axis=0)).sum() < SMOOTH_BELOW
    return smoothing.moving_average(flow.pooled(weighting), 1) if thin else flow.pooled(weighting)


def _by_cohort_size(study: Study, base: Flow, net: Array) -> tuple[Array, Array]:
    """The base years' `net` migrants as a fixed number, and a number for each person in a cohort.

    The young who leave are a share of their cohort, while those who come are not. So a cohort
    that is larger than those of the base years loses more, and a smaller one fills up. Among the
    old, the net is a share of the cohort.
    """
    stocks, ages = study.counts.stocks, np.arange(study.open_age + 1)
    at_risk = np.stack(
        [cohorts_at_risk(stocks.at_end_of(y - 1), stocks.at_end_of(y)[..., 0]) for y in base.years]
    )
    cohorts = Flow(base.years, at_risk, np.ones_like(at_risk)).pooled(study.settings.weighting)

    mobility = standards.migration(len(ages))
    turnover = HIGHEST_TURNOVER * openness(study) * mobility / mobility.max()
    if "moves_out" in study.counts.flows:  # those who leave are counted there
        turnover[:] = 0
    chance = CREDIBLE_PERSONS / len(base.years) if study.settings.smoothing else 0.0
    share = ratio(net, cohorts + chance, otherwise=0.0).clip(-0.5, 0.5)
    old = ages >= min(RETIRED, study.open_age)
    return np.where(old, 0.0, net + turnover * cohorts), np.where(old, share, -turnover)
