"""From a history to a study: check the measures, and settle years, ages and origins."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from scbproj.catalogue import Word
from scbproj.estimation import population_alone, single_ages
from scbproj.estimation.breaks import find_breaks, listed_years
from scbproj.estimation.counts import (
    ARRIVALS,
    MIGRATION,
    PAIRS,
    SIGNS,
    Counts,
    counts_of,
    with_residual,
)
from scbproj.estimation.method import Method
from scbproj.estimation.official_round import round_of, with_future_as_published
from scbproj.estimation.settings import DEFAULT_YEARS, MOST_YEARS, Settings
from scbproj.estimation.stocks import DATES, Stocks
from scbproj.estimation.study import Study
from scbproj.model.axes import OPEN_AGES, runs
from scbproj.model.history import History, Observed
from scbproj.problems import InputError, Problem, error, note, raise_errors, warning

DEATH_RATES = ("death_rate", "death_probability")
FERTILITY_RATES = ("fertility_rate", "fertility_share")
BY_ALL_AGES = (*DATES, "deaths", *MIGRATION, *DEATH_RATES)
BY_SEX = (*DATES, "deaths", *DEATH_RATES)
EVENTS = ("births", "deaths", *MIGRATION)


def study_of(history: History, settings: Settings, this_year: int | None = None) -> Study:
    """Check the history and bring it to single ages. Raises `InputError` if it cannot be used.

    `this_year` is the calendar's, and tells a history's projected years from its observed ones.
    Without it, all of them count as observed.
    """
    problems = [note("estimate.earlier_method")] if settings.method_implied else []
    settings = replace(settings, method=settings.method or "blend")
    method, first_year = settings.constants, settings.first_year
    cut = with_future_as_published(history, first_year, this_year) if this_year else None
    if cut and method.follows_whole_round:
        history, last = cut
        said = warning if first_year is None else note
        problems.append(said("estimate.future_followed", year=last, now=this_year))
    history, found = population_alone.with_sexes(history)
    problems += found

    measures = history.measures
    kind = next((name for name in DATES if name in measures), None)
    if kind is None:
        raise InputError([error("estimate.no_population")])
    raise_errors([*settings.problems(), *faults(measures, kind), *_published_faults(history)])
    open_age = min(measures[kind].ages[-1], OPEN_AGES[-1])
    origins, found = _origins(measures, kind)
    problems += found

    stocks = Stocks.of(measures, open_age, origins, by_region=False)
    base_year = _base_year(history, settings, stocks, this_year, problems)
    counts = counts_of(measures, base_year, open_age, origins)
    problems += _gaps(measures, counts, base_year)
    raise_errors(problems)
    breaks = find_breaks(stocks, base_year, settings)
    problems += [*breaks.problems(), *listed_years(breaks, settings)]
    country = _country(history, method, base_year, open_age)
    reference = country.flows if country else {}
    if method.models_all_missing_events or not _has_rates_to_follow(history, counts):
        counts = population_alone.with_modelled_events(
            counts, reference, base_year, base_year, method, breaks.years_left_out
        )

    flows, gap = counts.flows, None
    if "immigration" in flows or ("net_migration" in flows and "moves_in" not in flows):
        gap = _unexplained(counts, settings, breaks.years_left_out)
    else:
        counts = with_residual(counts, deaths_counted="deaths" in measures)
        problems += [note("estimate.residual_migration")] * ("net_migration" in counts.flows)
    published = _usable(population_alone.split_by_sex(history.published))
    national_stocks = country.stocks if country else None
    official = round_of(history, published, counts, national_stocks, base_year, method)
    if official and official.is_own and official.flows:
        if not method.follows_whole_round:
            problems.append(warning("estimate.round_not_followed"))
        elif any(flow.modelled for flow in official.flows.values()):
            problems.append(warning("estimate.round_modelled"))
    if gap:
        years, persons = gap
        problems.append(warning("estimate.unexplained", years=runs(years), persons=persons))
    return Study(
        history=history,
        settings=settings,
        years=_years(settings, base_year + 1),
        start=stocks.at_end_of(base_year),
        counts=breaks.usable(counts, settings),
        observed=counts.flows,
        breaks=breaks,
        reference=reference,
        official=official,
        events_balance=gap is None,
        problems=problems,
    )


def _usable(measures: Mapping[str, Observed]) -> dict[str, Observed]:
    return {
        name: measure for name, measure in measures.items() if not any(_unusable(name, measure))
    }


def _country(history: History, method: Method, base_year: int, open_age: int) -> Counts | None:
    """The country's counts, with what they lack modelled if the method does that."""
    given, is_modelled = history.reference, method.models_all_missing_events
    usable = _usable(population_alone.split_by_sex(given) if is_modelled else given)
    stocks = Stocks.of(usable, open_age, 1, by_region=False)
    if not stocks.by_date:
        return None
    counts = counts_of(usable, base_year, open_age, 1, stocks=stocks)
    if not (is_modelled and stocks.reaches(base_year)):
        return counts
    return population_alone.with_modelled_events(counts, {}, base_year, base_year, method)


def _has_rates_to_follow(history: History, counts: Counts) -> bool:
    """Whether an office's rates can stand in for all the births and deaths that are lacking."""
    rates = {"births": FERTILITY_RATES, "deaths": DEATH_RATES}
    given = history.measures.keys() | history.published.keys()
    return all(name in counts.flows or given & set(rates[name]) for name in rates)


def _label(name: str) -> Word:
    return Word(f"measure.{name}")


def _unusable(name: str, measure: Observed) -> Iterator[Problem]:
    label = _label(name)
    if name in BY_ALL_AGES and not single_ages.covers_all_ages(measure):
        last = measure.ages[-1] if measure.last_age is None else measure.last_age
        yield error("estimate.some_ages", measure=label, ages=range(measure.ages[0], last + 1))
    if name in BY_SEX and measure.values.shape[3] != 2:
        yield error("estimate.no_sex", measure=label)
    if name != "net_migration" and (measure.values < 0).any():
        year = measure.years[np.argwhere(measure.values < 0)[0, 0]]
        yield error("estimate.negative", measure=label, year=year)
    if name in DEATH_RATES and measure.ages[-1] < OPEN_AGES[0]:
        yield error("estimate.low_open_age", measure=label, age=measure.ages[-1])
    highest = {"death_rate": 10, "death_probability": 1, "fertility_rate": 1}.get(name)
    if highest and (measure.values > highest).any():
        yield error("estimate.unit", measure=label, value=float(np.nanmax(measure.values)))


def _published_faults(history: History) -> Iterator[Problem]:
    for name in ("death_rate", "death_probability", "fertility_rate"):
        if name in history.published:
            yield from _unusable(name, history.published[name])


def faults(measures: Mapping[str, Observed], kind: str) -> Iterator[Problem]:
    """The errors that keep the measures from being used. `kind` names their population."""
    regions = set(measures[kind].regions)
    for name, measure in measures.items():
        yield from _unusable(name, measure)
        undivided = measure.regions == ("",) or regions == {""}
        if name in EVENTS and not undivided and (odd := regions ^ set(measure.regions)):
            yield error("estimate.other_regions", measure=_label(name), regions=sorted(odd)[:5])
    if measures[kind].ages[-1] < OPEN_AGES[0]:
        yield error("estimate.low_open_age", measure=_label(kind), age=measures[kind].ages[-1])
    for pair in PAIRS:
        for has, lacks in (pair, pair[::-1]):
            if has in measures and lacks not in measures:
                yield error("estimate.half_a_pair", has=_label(has), lacks=_label(lacks))


def _origins(measures: Mapping[str, Observed], kind: str) -> tuple[int, list[Problem]]:
    """The number of origins to estimate. Two need the migrants by origin."""
    if measures[kind].values.shape[2] == 1:
        return 1, []
    needed = [name for name in MIGRATION if name in measures]
    if "immigration" in measures or "moves_in" in measures:
        needed = [name for name in needed if name != "net_migration"]
    if not {"immigration", "net_migration"} & set(needed):
        needed.append("deaths")  # net migration will be worked out from them
    lacking = [n for n in needed if n not in measures or measures[n].values.shape[2] == 1]
    if lacking:
        return 1, [note("estimate.origins_summed", measures=[_label(name) for name in lacking])]
    return 2, []


def _base_year(
    history: History,
    settings: Settings,
    stocks: Stocks,
    this_year: int | None,
    problems: list[Problem],
) -> int:
    """The last year that ends with a known population, unless the settings say otherwise."""
    if not stocks.by_date:
        raise InputError([error("estimate.no_complete_population")])
    counted = stocks.counted_years
    known = counted or [int(when) - 1 for when in stocks.by_date]
    past = [year for year in known if not this_year or year < this_year - (not counted)]
    if settings.first_year is not None:
        year = settings.first_year - 1
        if year not in counted and (counted or not stocks.reaches(year)):
            place, years = settings.place("first_year"), runs(known)[-3:]
            raise InputError([error("estimate.no_start", place, year=year, years=years)])
    elif past and past[-1] < known[-1] and not history.measures.keys() & {"births", "deaths"}:
        year = past[-1]
        problems.append(note("estimate.future_left_out", year=year + 1, now=this_year))
    else:
        year = known[-1]
        latest = max(history.measures[name].years[-1] for name in history.measures.keys() & DATES)
        if counted and "population" in history.measures and latest > year:
            problems.append(warning("estimate.incomplete_population", year=latest, used=year))
    if this_year and year >= this_year and not history.modelled:
        problems.append(warning("estimate.not_yet_observed", year=year))
    if year not in counted:
        problems.append(warning("estimate.start_interpolated", year=year))
    return year


def _gaps(measures: Mapping[str, Observed], counts: Counts, base_year: int) -> Iterator[Problem]:
    """Report the years that cannot be used, and the counts that had to be split by age or sex."""
    for name in (name for name in EVENTS if name in measures):
        measure, flow, label = measures[name], counts.flows.get(name), _label(name)
        given = [year for year in measure.years if year <= base_year]
        if flow is None:
            if given or name != "net_migration":
                yield error("estimate.no_usable_year", measure=label)
            continue
        if name not in ARRIVALS and flow.events.sum() > flow.at_risk.sum():
            yield error("estimate.more_than_at_risk", measure=label)
        if skipped := [year for year in given if year > flow.years[0] and year not in flow.years]:
            yield warning("estimate.years_skipped", measure=label, years=runs(skipped))
        elif (last := flow.years[-1]) < base_year:
            said = note if last == base_year - 1 else warning
            yield said("estimate.ends_early", measure=label, year=last, base=base_year)
        if name in MIGRATION and measure.values.shape[3] == 1:
            yield note("estimate.sexes_halved", measure=label)
    counted = counts.stocks.counted_years
    used = {year for flow in counts.flows.values() for year in flow.years}
    if between := [year for year in sorted(used - {*counted}) if counted and counted[0] < year]:
        yield note("estimate.population_between", years=runs(between))
    grouped = [n for n, m in measures.items() if n in (*DATES, *EVENTS) and _is_grouped(m)]
    if grouped:
        yield note("estimate.graduated", measures=[_label(name) for name in grouped])
    at_event = [n for n in EVENTS if n in measures and measures[n].age_basis == "event"]
    if at_event:
        yield note("estimate.event_ages", measures=[_label(name) for name in at_event])


def _unexplained(
    counts: Counts, settings: Settings, left_out: tuple[int, ...]
) -> tuple[list[int], float] | None:
    """The base years and the yearly change that their events miss, if that is large."""
    method, count = settings.constants, settings.moves_years
    signs = SIGNS | {"births": 1} | ({} if "immigration" in counts.flows else {"net_migration": 1})
    flows = {name: flow for name, flow in counts.flows.items() if name in signs}
    totals = {year: counts.stocks.at_end_of(year).sum() for year in counts.stocks.counted_years}
    years = sorted(set(totals).intersection(*(flow.years for flow in flows.values())))
    years = [year for year in years if year - 1 in totals and year not in left_out][-count:]
    if years and flows.keys() >= {"births", "deaths"}:
        change = sum(totals[year] - totals[year - 1] for year in years)
        events = sum(signs[name] * f.during(tuple(years)).events.sum() for name, f in flows.items())
        gap = float(change - events) / len(years)
        if abs(gap) > max(method.unexplained_share * totals[years[-1]], method.unexplained_persons):
            return years, gap
    return None


def _is_grouped(measure: Observed) -> bool:
    return len(measure.ages) == 1 or bool((np.diff(measure.ages[1:]) > 1).any())


def _years(settings: Settings, first: int) -> range:
    last = first + DEFAULT_YEARS - 1 if settings.last_year is None else settings.last_year
    allowed = range(first, first + MOST_YEARS)
    if last not in allowed:
        place = settings.place("last_year")
        raise InputError([error("estimate.last_year", place, year=last, allowed=allowed)])
    return range(first, last + 1)
