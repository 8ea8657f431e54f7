"""Where each component comes from, and from which years: decided before anything is computed.

The estimators carry these decisions out, and give them as their reasons.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from scbproj.estimation import single_ages
from scbproj.estimation.counts import MIGRATION, PAIRS, Flow
from scbproj.estimation.single_ages import ByYear
from scbproj.estimation.study import Study
from scbproj.problems import InputError, Problem, error, note, warning

Source = Literal[
    "history",  # the area's own base years
    "history_and_country",  # the same, measured against the country, whose trend is followed
    "long_run_mean",  # the base years at first, and then the mean of many years
    "chosen_level",  # the base years at first, and then the analyst's level
    "parity",  # the cohort-parity model
    "given",  # what the history itself holds for the projected years
    "own_round",  # an office's projection for this very area, as it is
    "own_round_total",  # the same, where only its total can be used
    "national_round",  # an office's projection for the country, at the area's level
]
TrendSource = Literal["constant", "given_fall", "own_deaths", "national_deaths", "usual_fall"]

_MOVES = ("moves_in", "moves_out", "immigration", "emigration")
_PUBLISHED_FOR_AREA: tuple[Source, ...] = ("given", "own_round", "own_round_total")


@dataclass(frozen=True)
class Decision:
    source: Source
    years: tuple[int, ...] = ()
    """The base years. There are none where the area's own events are not used."""
    published: ByYear = field(default_factory=dict, repr=False)
    """The rates or numbers that are followed, if any."""


@dataclass(frozen=True)
class Trend:
    source: TrendSource
    years: tuple[int, ...] = ()
    """The years that Lee and Carter's model is fitted to."""


@dataclass(frozen=True)
class Decisions:
    fertility: Decision
    mortality: Decision
    mortality_trend: Trend | None
    """`None` where published mortality is followed."""
    migration: Mapping[str, Decision]
    """By the measures' names, for the flows that the assumptions will have."""
    is_steered: bool
    """Whether the total is steered towards its own trend."""
    starts_recent: bool
    """Whether migration sets out from its recent level."""

    def base_years(self) -> dict[str, tuple[int, ...]]:
        """By component. Those of migration are its first flow's."""
        first_flow = next((flow.years for flow in self.migration.values()), ())
        years = {"fertility": self.fertility.years, "mortality": self.mortality.years}
        return {name: own for name, own in (years | {"migration": first_flow}).items() if own}

    def migration_comes_from(self, *sources: Source) -> bool:
        """Whether any flow has one of these sources."""
        return any(flow.source in sources for flow in self.migration.values())


def decide(study: Study) -> Decisions:
    """Choose the sources and base years. Raises `InputError` for settings that cannot be met."""
    fertility, mortality = _fertility(study), _mortality(study)
    trend = _mortality_trend(study) if mortality.source == "history" else None
    migration = _migration_of_own_round(study) or _migration(study)
    _refuse_unmet_migration_settings(study, migration)
    is_steered, starts_recent = _is_steered(study, migration), _starts_recent(study, migration)
    return Decisions(fertility, mortality, trend, migration, is_steered, starts_recent)


def _fertility(study: Study) -> Decision:
    """Choose the first that applies: births by order, given rates, a round, the history."""
    settings, births = study.settings, study.counts.flows.get("births")
    given = single_ages.fertility_rates(study.history.measures, study.open_age)
    published = single_ages.fertility_rates(study.history.published, study.open_age)
    if study.official and study.method.follows_whole_round:
        published = published or study.official.schedule("births")
    asked = settings.fertility_method
    is_chosen = settings.long_run_fertility is not None or bool(settings.mean_age_shift)
    if asked == "published" and (is_chosen or not published):
        code = "estimate.no_published" if not published else "estimate.published_steered"
        raise InputError([error(code, settings.place("fertility_method"))])

    if births and not births.modelled and asked != "published" and study.history.parity:
        if settings.long_run_fertility is not None:
            place = settings.place("long_run_fertility")
            raise InputError([error("estimate.parity_steered", place)])
        return Decision("parity", _fertility_years(study, births, relative=False))
    if settings.long_run_childlessness is not None:
        raise InputError([error("estimate.needs_parity", settings.place("long_run_childlessness"))])

    is_automatic = asked == "automatic" and not is_chosen
    if is_automatic and max(given, default=0) >= study.years[0]:
        return Decision("given", published=given)
    has_country = bool(births and study.national("births", births.years[-1:]))
    relative = has_country and study.method.fertility_relative_to_country
    years = _fertility_years(study, births, relative=relative) if births else ()
    if asked == "published" or (is_automatic and published):
        if len(published[max(published)]) > study.origins:
            raise InputError([error("estimate.published_by_origin")])
        if study.own_round:
            return Decision("own_round", published=published)
        return Decision("national_round", years, published)
    if births is None:
        raise InputError([error("estimate.no_births")])
    if asked == "automatic" and published and settings.long_run_fertility is None:
        study.problems.append(warning("estimate.shift_not_round", settings.place("mean_age_shift")))
    return Decision("history_and_country" if relative else "history", years)


def _fertility_years(study: Study, births: Flow, *, relative: bool) -> tuple[int, ...]:
    """As few of the last years as hold enough births, unless the settings give their number."""
    method, count = study.method, study.settings.fertility_years
    if count is None:
        enough = method.relative_base_births if relative else method.base_births
        most = method.most_relative_years if relative else method.most_fertility_years
        backwards = births.events[::-1].sum(axis=(1, 2, 3)).cumsum()
        count = min(int((backwards < enough).sum()) + 1, most)
        while relative and count > 1 and not study.national("births", births.years[-count:]):
            count -= 1
    return births.years[-count:]


def _mortality(study: Study) -> Decision:
    """Choose the first that applies: given risks, a published round, the history."""
    settings, history, deaths = study.settings, study.history, study.counts.flows.get("deaths")
    asked = settings.mortality_method
    given = single_ages.death_risks(history.measures, study.open_age)
    published = single_ages.death_risks(history.published, study.open_age)
    if settings.causes_from and not history.causes:
        raise InputError([error("estimate.needs_causes", settings.place("causes_from"))])
    if asked == "automatic" and max(given, default=0) >= study.years[0]:
        return Decision("given", published=given)
    if study.official and study.method.follows_whole_round:
        published = published or study.official.schedule("deaths")
    if asked == "published" and not published:
        raise InputError([error("estimate.no_published", settings.place("mortality_method"))])

    years = deaths.years[-settings.mortality_years :] if deaths else ()
    has_own_trend = history.decline or history.causes
    if asked == "published" or (asked == "automatic" and published and not has_own_trend):
        if study.own_round:
            return Decision("own_round", published=published)
        return Decision("national_round", years, published)
    if deaths is None:
        raise InputError([error("estimate.no_deaths")])
    return Decision("history", years)


def _mortality_trend(study: Study) -> Trend:
    """Choose mortality's trend: the country's before the own, unless Lee–Carter is asked for."""
    settings, method = study.settings, study.method
    if settings.mortality_method == "constant":
        return Trend("constant")
    is_asked = settings.mortality_method == "lee_carter"
    if study.history.decline and not is_asked:
        return Trend("given_fall")
    fewest_years = 3 if is_asked else method.fewest_trend_years
    fewest_deaths = 0 if is_asked else method.fewest_trend_deaths
    candidates: list[tuple[TrendSource, Flow | None]] = [
        ("national_deaths", study.reference.get("deaths")),
        ("own_deaths", study.counts.flows.get("deaths")),
    ]
    for source, deaths in reversed(candidates) if is_asked else candidates:
        if deaths and not deaths.modelled:
            fitted = deaths.last(settings.trend_years)
            if len(fitted.years) >= fewest_years and fitted.events.sum() >= fewest_deaths:
                return Trend(source, fitted.years)
    if is_asked:
        raise InputError([error("estimate.short_trend", settings.place("mortality_method"))])
    return Trend("usual_fall")


def _migration_of_own_round(study: Study) -> dict[str, Decision]:
    """An office's own migration for this area, if it is split as finely as the history is."""
    official = study.official
    if not (official and official.is_own and _follows_round(study)):
        return {}
    given = {
        name: rates for name in (*_MOVES, "net_migration") if (rates := official.schedule(name))
    }
    if "immigration" in given:
        given.pop("net_migration", None)
    in_pairs = all((first in given) == (second in given) for first, second in PAIRS)
    has_all = (
        bool(given.keys() & {"moves_in", "net_migration"}) or "moves_in" not in study.counts.flows
    )
    by_origin = all(len(by_year[max(by_year)]) == study.origins for by_year in given.values())
    by_age = all(len(m.ages) > 1 for n, m in study.history.published.items() if n in given)
    if not (in_pairs and has_all and by_origin and by_age):
        return {}
    return {name: Decision("own_round", published=by_year) for name, by_year in given.items()}


def _migration(study: Study) -> dict[str, Decision]:
    """Each pair of flows that the history counts, and the net where it lacks those abroad."""
    flows, decisions = study.counts.flows, {}
    has_moves = "moves_in" in flows and "moves_out" in flows
    if has_moves:
        for name in ("moves_in", "moves_out"):
            decisions[name] = Decision("history", _migration_years(study, name))
    if "immigration" in flows and "emigration" in flows:
        decisions["immigration"] = arrivals = _abroad(study, "immigration")
        decisions["emigration"] = _abroad(study, "emigration")
        to_mean = study.method.migration_to_long_run_mean and not has_moves
        if study.settings.long_run_immigration is not None:
            decisions["immigration"] = replace(arrivals, source="chosen_level")
        elif arrivals.source == "history" and to_mean:
            decisions["immigration"] = replace(arrivals, source="long_run_mean")
    elif net := _net_migration(study):
        decisions["net_migration"] = net
    else:
        study.problems.append(warning("estimate.no_migration"))
    return decisions


def _migration_years(study: Study, name: str, among: tuple[int, ...] = ()) -> tuple[int, ...]:
    """The flow's last years, or the last of `among`."""
    settings, count = study.settings, study.settings.moves_years
    if settings.migration_method == "regional_rules" and settings.migration_years is None:
        count = study.method.regional_rule_years[_MOVES.index(name)]
    return (among or study.counts.flows[name].years)[-count:]


def _abroad(study: Study, name: str) -> Decision:
    """Decide immigration or emigration. It follows a round whose own area has it observed too."""
    official = study.official
    if not (official and official.totals.get(name) and _follows_round(study)):
        return Decision("history", _migration_years(study, name))
    observed = study.observed_in_rounds_area(name)
    common = tuple(y for y in study.counts.flows[name].years if observed and y in observed.years)
    years = _migration_years(study, name, common)
    if not (observed and common and observed.during(years).events.any()):
        return Decision("history", years)
    return Decision("own_round_total" if official.is_own else "national_round", years)


def _net_migration(study: Study) -> Decision | None:
    """Choose the first that applies: numbers given for the future, a chosen level, the history."""
    measure, flows = study.history.measures.get("net_migration"), study.counts.flows
    is_chosen = study.settings.long_run_net_migration is not None
    if measure and not is_chosen and "moves_in" not in flows:
        given = single_ages.counts("net_migration", measure, study.open_age)
        if max(given, default=0) >= study.years[0]:
            return Decision("given", published=given)
    if "net_migration" not in flows:
        return None
    years = flows["net_migration"].years[-study.settings.moves_years :]
    if is_chosen:
        return Decision("chosen_level", years)
    return Decision(
        "long_run_mean" if study.method.migration_to_long_run_mean else "history", years
    )


def _has_chosen_migration(study: Study) -> bool:
    """Whether the analyst has given migration its level, or the data for a module that does."""
    settings, history = study.settings, study.history
    levels = (settings.long_run_immigration, settings.long_run_net_migration)
    modules = (history.groups, history.returns, history.durations)
    return any(choice is not None for choice in (*levels, *modules))


def _follows_round(study: Study) -> bool:
    """Whether an office's projected migration is to be followed, if the history has any."""
    asked = study.settings.migration_method
    if _has_chosen_migration(study):
        return False
    return study.method.follows_whole_round if asked == "automatic" else asked != "own"


def _arrivals_come_from(migration: Mapping[str, Decision], *sources: Source) -> bool:
    return any(one.source in sources for name, one in migration.items() if name != "emigration")


def _refuse_unmet_migration_settings(study: Study, migration: Mapping[str, Decision]) -> None:
    """Raise for a setting that cannot be met, and say if published migration goes unused."""
    settings, asked = study.settings, study.settings.migration_method
    published = study.history.published.keys() & MIGRATION
    if study.own_round:  # its net migration may have been worked out from its population
        published |= study.own_round.flows.keys() & MIGRATION
    if asked == "regional_rules" and "moves_in" not in migration:
        raise InputError([error("estimate.rules_need_moves", settings.place("migration_method"))])
    if not _arrivals_come_from(migration, *_PUBLISHED_FOR_AREA, "national_round"):
        if asked == "published":
            place = settings.place("migration_method")
            raise InputError([error("estimate.no_published_migration", place)])
        if asked == "regional_rules":
            study.problems.append(warning("estimate.rules_without_round"))
        elif published and _follows_round(study):
            study.problems.append(warning("estimate.no_share"))
        elif published:
            study.problems.append(note("estimate.published_migration"))
    for flow in ("immigration", "net_migration"):
        name = f"long_run_{flow}"
        if getattr(settings, name) is not None and flow not in migration:
            raise InputError([error("estimate.nothing_to_scale", settings.place(name))])


def _is_steered(study: Study, migration: Mapping[str, Decision]) -> bool:
    """Whether to steer the total. Migration that an analyst or an office has given is not."""
    settings = study.settings
    is_wanted = settings.towards_trend and study.method.steering_weight > 0
    is_given = (
        settings.migration_method == "regional_rules"
        or _has_chosen_migration(study)
        or _arrivals_come_from(migration, *_PUBLISHED_FOR_AREA)
    )
    has_trend = len(study.past_totals()) > study.method.fewest_steering_years
    return is_wanted and has_trend and study.events_balance and not is_given


def _starts_recent(study: Study, migration: Mapping[str, Decision]) -> bool:
    """Whether to start from the recent level: not with regional rules, a module or an own round."""
    settings, history = study.settings, study.history
    is_given = (
        settings.migration_method == "regional_rules"
        or bool(history.groups or history.returns or history.durations)
        or _arrivals_come_from(migration, *_PUBLISHED_FOR_AREA)
    )
    return settings.recent_start and study.method.starts_from_recent and not is_given


def unused_settings(study: Study, decisions: Decisions) -> Iterator[Problem]:
    """Warn of each setting that has been given, but that none of the chosen sources heeds."""
    trend, fertility = decisions.mortality_trend, decisions.fertility.source
    by_cause = bool(trend and trend.source != "constant" and study.history.causes)
    by_cause = by_cause and study.first_year_by_cause in study.years
    is_fitted = by_cause or bool(trend and trend.years)
    own_fertility = fertility in ("history", "history_and_country", "parity")
    by_group = bool(study.history.groups) and "immigration" in decisions.migration
    to_mean = by_group or decisions.migration_comes_from("long_run_mean")
    to_level = decisions.is_steered or decisions.migration_comes_from("chosen_level")
    is_used = {
        "trend_years": is_fitted,
        "drift": is_fitted,
        "causes_from": by_cause,
        "long_run_years": to_mean or (own_fertility and study.settings.long_run_fertility is None),
        "transition_years": to_mean or own_fertility or to_level,
    }
    for name, used in is_used.items():
        if name in study.settings.chosen() and not used:
            yield warning("estimate.setting_unused", study.settings.place(name))
