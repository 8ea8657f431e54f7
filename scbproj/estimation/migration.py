"""Migration: arrivals as numbers and departures as risks, abroad and within the country."""

import numpy as np

from scbproj.estimation import net_migration, single_ages, smoothing, standards
from scbproj.estimation.counts import MIGRATION, PAIRS, Flow
from scbproj.estimation.exposure import cohorts_at_risk
from scbproj.estimation.study import Estimated, Study, span
from scbproj.model.axes import FOREIGN, Array, open_counts, open_risks, ratio
from scbproj.problems import InputError, error, note, warning

SCHEDULES = {
    "moves_in": "movers_in",
    "moves_out": "move_out_risk",
    "immigration": "immigrants",
    "emigration": "emigration_risk",
    "net_migration": "net_migrants",
}
"""Each measure's name in `Assumptions`."""
REGIONAL_RULES = {"moves_in": 6, "moves_out": 6, "immigration": 5, "emigration": 9}
"""The base years of SCB's regional projections."""
PROFILE_YEARS = 9
"""Those behind the ages of the people who move in, under the same rules."""


def migration(study: Study) -> dict[str, Estimated]:
    """The schedules that the history has data for, by their names in `Assumptions`."""
    schedules = _of_own_round(study) or _estimated(study)
    settings, published = study.settings, study.history.published.keys() & MIGRATION
    if study.own_round:  # its net migration may have been worked out from its population
        published |= study.own_round.flows.keys() & MIGRATION
    by_rules = settings.migration_method == "regional_rules"
    if by_rules and "movers_in" not in schedules:
        raise InputError([error("estimate.rules_need_moves", settings.place("migration_method"))])
    if not study.said("given", "national_share"):
        if settings.migration_method == "published":
            place = settings.place("migration_method")
            raise InputError([error("estimate.no_published_migration", place)])
        if by_rules:
            study.problems.append(warning("estimate.rules_without_round"))
        elif published and follows_round(study):
            study.problems.append(warning("estimate.no_share"))
        elif published:
            study.problems.append(note("estimate.published_migration"))
    for setting, schedule in (("immigration", "immigrants"), ("net_migration", "net_migrants")):
        name = f"long_run_{setting}"
        if getattr(settings, name) is not None and schedule not in schedules:
            raise InputError([error("estimate.nothing_to_scale", settings.place(name))])
    return schedules


def is_chosen(study: Study) -> bool:
    """Whether the analyst has given migration its level, or the data for a module that does."""
    settings, history = study.settings, study.history
    levels = (settings.long_run_immigration, settings.long_run_net_migration)
    modules = (history.groups, history.returns, history.durations)
    return any(choice is not None for choice in (*levels, *modules))


def follows_round(study: Study) -> bool:
    """Whether an office's projected migration is to be followed, if the history has any."""
    method = study.settings.migration_method
    if is_chosen(study):
        return False
    return not study.settings.is_earlier if method == "automatic" else method != "own"


def _of_own_round(study: Study) -> dict[str, Estimated]:
    """An office's own migration for this area, if it is split as finely as the history is."""
    official = study.official
    if not (official and official.is_own and follows_round(study)):
        return {}
    given = {name: by_year for name in SCHEDULES if (by_year := official.schedule(name))}
    if "immigration" in given:
        given.pop("net_migration", None)
    in_pairs = all((first in given) == (second in given) for first, second in PAIRS)
    has_all = (
        "moves_in" in given or "net_migration" in given or "moves_in" not in study.counts.flows
    )
    by_origin = all(len(by_year[max(by_year)]) == study.origins for by_year in given.values())
    by_age = all(len(m.ages) > 1 for n, m in study.history.published.items() if n in given)
    if not (in_pairs and has_all and by_origin and by_age):
        return {}
    for name, by_year in given.items():
        study.explain_given(name, by_year)
    flows = study.counts.flows
    return {SCHEDULES[n]: Estimated(study.interpolated(v), flows.get(n)) for n, v in given.items()}


def _estimated(study: Study) -> dict[str, Estimated]:
    flows, schedules = study.counts.flows, {}
    domestic = "moves_in" in flows and "moves_out" in flows
    if domestic:
        schedules["movers_in"] = _movers_in(study, flows["moves_in"])
        schedules["move_out_risk"] = _departures(study, "moves_out")
    if "immigration" in flows and "emigration" in flows:
        recent = domestic or not study.settings.is_earlier
        schedules["immigrants"] = _immigrants(study, flows["immigration"], recent=recent)
        schedules["emigration_risk"] = _departures(study, "emigration")
    elif net := net_migration.net_migrants(study):
        schedules["net_migrants"] = net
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


def _base(study: Study, name: str) -> Flow:
    settings, count = study.settings, study.settings.moves_years
    if settings.migration_method == "regional_rules" and settings.migration_years is None:
        count = REGIONAL_RULES[name]
    flow = study.counts.flows[name]
    if name in ("immigration", "emigration") and (country := _country_with_round(study, name)):
        common = tuple(year for year in flow.years if year in country.years)
        flow = flow.during(common) if common else flow
    return study.base("migration", flow, count)


def _country_with_round(study: Study, name: str) -> Flow | None:
    """The country's observed flow, where an office's projection of it is to be followed."""
    official = study.official
    if not (official and official.totals.get(name) and follows_round(study)):
        return None
    return (study.counts.flows if official.is_own else study.reference).get(name)


def _national_change(study: Study, name: str, base: Flow) -> Array | None:
    """`(year, 1, 1, 1)`: the country's projected immigration, or its emigration per inhabitant,
    over that in the base years."""
    country, official = _country_with_round(study, name), study.official
    if not (country and official and set(base.years) <= set(country.years)):
        return None
    events, at_risk = country.during(base.years).sums(study.settings.weighting)
    if not events.any():
        return None
    totals = official.totals[name]
    projected = study.interpolated({year: np.array(total) for year, total in totals.items()})
    if name == "immigration":
        then = (events / at_risk).sum()
    else:
        persons = official.populations or {0: country.at_risk[-1].sum()}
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


def _departures(study: Study, name: str) -> Estimated:
    flow = study.counts.flows[name]
    base = _base(study, name)
    study.explain(name, "risks_held", years=span(base))
    change = _national_change(study, name, base) if name == "emigration" else None
    factor = np.ones((len(study.years), 1, 1, 1)) if change is None else change
    return Estimated(open_risks((by_age(study, name, base) * factor).clip(0, 1)), flow)


def _immigrants(study: Study, flow: Flow, *, recent: bool) -> Estimated:
    """They follow a chosen level, or an office's round, or else keep their `recent` level.

    Where the native-born come as return migrants, the levels are those of the foreign-born.
    """
    settings, base = study.settings, _base(study, "immigration")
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
    elif (change := _national_change(study, "immigration", base)) is not None:
        return Estimated(open_counts(present * change), flow)
    elif recent:
        level = now
        study.explain("immigration", "arrivals_held")
    else:
        level = net_migration.long_run_mean(
            study, "immigration", Flow(flow.years, flow.events[:, who], flow.at_risk[:, who])
        )
    factor = 1 + study.progress() * (level / now - 1 if now else 0.0)
    return Estimated(open_counts(present * factor), flow)


def _movers_in(study: Study, flow: Flow) -> Estimated:
    """They come from the rest of the country, and follow its numbers where these are published."""
    base = _base(study, "moves_in")
    present = by_age(study, "moves_in", base)
    if study.settings.migration_method == "regional_rules":
        profile = by_age(study, "moves_in", flow.last(max(PROFILE_YEARS, len(base.years))))
        present = profile * ratio(present.sum(), profile.sum(), otherwise=0.0)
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
        born = counts.get(year + 1, persons)[..., 0].sum(axis=0)
        cohorts[year + 1] = cohorts_at_risk(persons.sum(axis=0, keepdims=True), born)
    if study.years[0] not in cohorts and study.years[0] in counts:
        first = counts[study.years[0]].sum(axis=0, keepdims=True)
        cohorts = {study.years[0]: first} | cohorts
    then = Flow(base.years, national.at_risk, np.ones_like(national.at_risk))
    return ratio(study.interpolated(cohorts), then.pooled(study.settings.weighting), otherwise=1.0)
