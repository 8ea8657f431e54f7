"""What a history lacks of sexes, deaths and births, modelled from its population by age.

Age profiles are borrowed from the country where the history has them, and are otherwise those of
`standards`. The levels are the area's own.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from scbproj.catalogue import Word
from scbproj.estimation import exposure, graduation, single_ages, smoothing, standards
from scbproj.estimation.counts import SIGNS, Counts, Flow
from scbproj.estimation.method import Method
from scbproj.estimation.stocks import DATES, Stocks
from scbproj.model.assumptions import BOYS_SHARE
from scbproj.model.axes import WOMEN, mean_women, ratio
from scbproj.model.history import History, Observed
from scbproj.problems import Problem, warning

_AGES = single_ages.AGES


def with_sexes(history: History) -> tuple[History, list[Problem]]:
    """The history with its populations and deaths split by sex, and a warning if they were not."""
    lacking = [name for name in (*DATES, "deaths") if _lacks_sex(history.measures.get(name))]
    if not lacking:
        return history, []
    country = history.reference.get("population")
    if country is None or _lacks_sex(country) or not single_ages.covers_all_ages(country):
        country = None
    source = Word("estimate.from_country" if country else "estimate.from_model")
    measures = [Word(f"measure.{name}") for name in lacking]
    said = warning("estimate.sexes_modelled", measures=measures, source=source)
    return replace(history, measures=split_by_sex(history.measures, country)), [said]


def split_by_sex(
    measures: Mapping[str, Observed], country: Observed | None = None
) -> dict[str, Observed]:
    """Each age of the populations and deaths, split as in the country's nearest year."""
    return {
        name: _split(name, measure, country)
        if name in (*DATES, "deaths") and _lacks_sex(measure)
        else measure
        for name, measure in measures.items()
    }


def _lacks_sex(measure: Observed | None) -> bool:
    return measure is not None and measure.values.shape[3] == 1


def _split(name: str, measure: Observed, country: Observed | None) -> Observed:
    model = standards.survivors(_AGES) * np.array([[BOYS_SHARE], [1 - BOYS_SHARE]])
    persons = np.tile(model, (len(measure.years), 1, 1))  # outweighed wherever the country counts
    open_age = min(max(measure.ages[-1], country.ages[-1] if country else 0), _AGES - 1)
    if country and (counted := single_ages.counts("population", country, open_age)):
        nearest = (min(counted, key=lambda known: abs(known - year)) for year in measure.years)
        persons[..., : open_age + 1] += np.stack([counted[year].sum(axis=0) for year in nearest])
    weights = persons * standards.death_rates(_AGES) if name == "deaths" else persons
    by_group = np.add.reduceat(weights, np.minimum(measure.ages, _AGES - 1), axis=-1)
    shares = (by_group / by_group.sum(axis=1, keepdims=True))[:, None, None]
    unknown = None if measure.unknown_age is None else np.repeat(measure.unknown_age / 2, 2, -1)
    return replace(measure, values=measure.values * shares, unknown_age=unknown)


def with_modelled_events(
    counts: Counts,
    country: Mapping[str, Flow],
    base_year: int,
    last_year: int,
    method: Method,
    left_out: tuple[int, ...] = (),
) -> Counts:
    """Add modelled deaths and births up to `last_year`, where the counts have none.

    The level of mortality is not fitted to the years `left_out`.
    """
    stocks, flows = counts.stocks, dict(counts.flows)
    first = int(min(stocks.by_date)) - 1
    years = tuple(
        year
        for year in range(first, last_year + 1)
        if stocks.reaches(year - 1) and stocks.reaches(year)
    )
    if "deaths" not in flows:
        flows["deaths"] = _deaths(stocks, years, country.get("deaths"), base_year, method, left_out)
    if "births" not in flows:
        flows["births"] = _births(stocks, years, country.get("births"), base_year, flows)
    return replace(counts, flows=flows)


def _deaths(
    stocks: Stocks,
    years: tuple[int, ...],
    country: Flow | None,
    base_year: int,
    method: Method,
    left_out: tuple[int, ...],
) -> Flow:
    """Model deaths: a standard's risks, fitted to the old cohorts' losses around the base year."""
    count, stiffness = method.modelled_death_years, method.mortality_stiffness
    start = stocks.at_end_of(base_year).sum(axis=0, keepdims=True)
    open_age = start.shape[-1] - 1
    standard = standards.death_risks(open_age)[None]
    if country:
        standard = smoothing.smoothed(*country.last(count).sums(), standard, stiffness)
    if not set(years) - set(left_out):  # one count shows no losses
        return Flow((base_year,), (start * standard)[None], start[None], modelled=True)

    before, after = (
        np.stack([stocks.at_end_of(year - back) for year in years]).sum(axis=1, keepdims=True)
        for back in (1, 0)
    )
    cohorts = exposure.cohorts_at_risk(before, after[..., 0])
    distance = np.abs(np.array(years) - base_year)
    fitted = [at for at in np.argsort(distance) if years[at] not in left_out][:count]
    since = np.array(years) - np.array(years)[fitted].mean()
    trend = (1 - standards.yearly_fall(method.usual_fall, open_age + 1)) ** since[
        :, None, None, None
    ]

    old = np.arange(open_age + 1) >= min(method.losses_are_deaths_from, open_age - 5)
    at_risk = (cohorts * trend)[fitted].sum(axis=0) * old
    lost = (cohorts - after)[fitted].sum(axis=0) * old
    gained = -np.minimum(lost, 0).sum(axis=-1, keepdims=True)
    lost = np.maximum(lost, 0)  # a cohort that grew by chance is set against those that shrank
    lost *= np.maximum(1 - ratio(gained, lost.sum(axis=-1, keepdims=True), 0.0), 0)
    lost = smoothing.shrunk(lost, at_risk, standard, method.credible_events)
    risks = smoothing.smoothed(lost, at_risk, standard, stiffness)
    lowest, highest = method.modelled_death_limits  # the rest is left to migration
    risks = risks.clip(lowest * standard, highest * standard)
    return Flow(years, cohorts * np.minimum(risks * trend, 0.9), cohorts, modelled=True)


def _births(
    stocks: Stocks,
    years: tuple[int, ...],
    country: Flow | None,
    base_year: int,
    flows: Mapping[str, Flow],
) -> Flow:
    """Model births: each year's infants, with those who died or moved, by a standard's mothers."""
    women = [mean_women(stocks.at_end_of(year - 1), stocks.at_end_of(year)) for year in years]
    if not years:
        years, women = (base_year,), [stocks.at_end_of(base_year)[:, WOMEN:]]
    at_risk = np.stack(women).sum(axis=1, keepdims=True)
    born = np.array([stocks.at_end_of(year)[0, :, 0].sum() for year in years])
    for name, sign in SIGNS.items():
        if flow := flows.get(name):
            infants = dict(zip(flow.years, flow.events[:, 0, :, 0].sum(axis=-1), strict=True))
            born -= sign * np.array([infants.get(year, 0.0) for year in years])

    profile = graduation.folded(standards.fertility(50), at_risk.shape[-1] - 1)
    profile[:15] = 0
    if country:
        nearest = np.abs(np.subtract.outer(years, country.years)).argmin(axis=1)
        profile = ratio(country.events, country.at_risk, 0.0)[nearest]
    mothers = at_risk * profile
    shares = ratio(mothers, mothers.sum(axis=-1, keepdims=True), otherwise=0.0)
    return Flow(years, np.maximum(born, 0).reshape(-1, 1, 1, 1) * shares, at_risk, modelled=True)


def source_of(country: Mapping[str, Flow], name: str) -> Word:
    """Where the age profile of the modelled births or deaths comes from."""
    is_counted = name in country and not country[name].modelled
    return Word("estimate.from_country" if is_counted else "estimate.from_model")
