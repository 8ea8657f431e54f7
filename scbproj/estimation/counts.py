"""Events and the population at risk, year by year, defined as in the projection.

Arrays are `(year, origin, sex, age 0 … w)`. Counts made `by_region` have region after year.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from scbproj.estimation import exposure, single_ages, smoothing
from scbproj.estimation.exposure import Weighting
from scbproj.estimation.single_ages import ByYear
from scbproj.estimation.stocks import Stocks
from scbproj.model.assumptions import BOYS_SHARE
from scbproj.model.axes import Array, aged, mean_women, ratio, with_open_class
from scbproj.model.history import Observed

ARRIVALS = ("immigration", "moves_in", "net_migration")
DEPARTURES = ("emigration", "moves_out")
MIGRATION = (*ARRIVALS, *DEPARTURES)
PAIRS = (("immigration", "emigration"), ("moves_in", "moves_out"))
SIGNS = {"deaths": -1, "immigration": 1, "emigration": -1, "moves_in": 1, "moves_out": -1}
SCHEDULES = {
    "moves_in": "movers_in",
    "moves_out": "move_out_risk",
    "immigration": "immigrants",
    "emigration": "emigration_risk",
    "net_migration": "net_migrants",
}
"""Each migration flow's name in `Assumptions`."""


@dataclass(frozen=True, eq=False)
class Flow:
    """One kind of event in the years that are complete, which may have gaps.

    Arrivals have nobody at risk: there `at_risk` is 1, so that their rate is the yearly number.
    An origin axis of length 1 is both origins together.
    """

    years: tuple[int, ...]
    events: Array
    at_risk: Array
    modelled: bool = False
    """The events were not counted, but worked out from the population."""

    def last(self, count: int) -> "Flow":
        return self.during(self.years[-count:])

    def during(self, years: tuple[int, ...]) -> "Flow":
        rows = [self.years.index(year) for year in years]
        return Flow(years, self.events[rows], self.at_risk[rows], self.modelled)

    def sums(self, weighting: Weighting = "even") -> tuple[Array, Array]:
        """Events and those at risk, each summed over the years."""
        weights = exposure.year_weights(len(self.years), weighting)
        return exposure.summed(self.events, weights), exposure.summed(self.at_risk, weights)

    def pooled(self, weighting: Weighting = "even") -> Array:
        """The rate over all the years. NaN where nobody was at risk."""
        return ratio(*self.sums(weighting))

    def middle(self, weighting: Weighting = "even") -> float:
        """The year that the pooled rate stands for."""
        weights = exposure.year_weights(len(self.years), weighting)
        return float(np.average(self.years, weights=weights))

    def graduated(
        self, weighting: Weighting, standard: Array, credible_events: float, stiffness: float
    ) -> Array:
        """The rates by origin, sex and age, shrunk and then smoothed over age.

        All origins together are shrunk towards the standard, and each origin towards all together.
        """
        rates, steps = standard, [self.both_origins()]
        if self.events.shape[1] > 1:
            steps.append(self)
        for flow in steps:
            events, at_risk = flow.sums(weighting)
            events = smoothing.shrunk(events, at_risk, rates, credible_events)
            rates = smoothing.smoothed(events, at_risk, rates, stiffness)
        return rates

    def both_origins(self) -> "Flow":
        events, at_risk = (a.sum(axis=-3, keepdims=True) for a in (self.events, self.at_risk))
        return replace(self, events=events, at_risk=at_risk)

    def standardised(self) -> "Flow":
        """Both origins together, standardised so that a change in their mix shows as no trend."""
        together = self.both_origins()
        weights = ratio(np.nan_to_num(self.pooled()), np.nan_to_num(together.pooled()), 1.0)
        at_risk = (self.at_risk * weights).sum(axis=-3, keepdims=True)
        return replace(together, at_risk=at_risk)


@dataclass(frozen=True, eq=False)
class Counts:
    """What was observed up to the end of the base year."""

    stocks: Stocks
    flows: Mapping[str, Flow]
    """By the measures' names. Births are by the mother, with a sex axis of length 1."""
    boys: tuple[float, float]
    """The boys among all the births whose sex is known, and those births."""


def counts_of(
    measures: Mapping[str, Observed],
    base_year: int,
    open_age: int,
    origins: int,
    *,
    by_region: bool = False,
    stocks: Stocks | None = None,
) -> Counts:
    """Set each measure's events against those at risk. Rates give the events that they imply."""
    stocks = stocks or Stocks.of(measures, open_age, origins, by_region=by_region)
    events: dict[str, ByYear] = {}
    for name in measures.keys() & {"births", "deaths", *MIGRATION}:
        yearly = single_ages.counts(name, measures[name], open_age, by_region=by_region)
        events[name] = {
            year: values if origins == 2 else values.sum(axis=-3, keepdims=True)
            for year, values in yearly.items()
            if year <= base_year
        }
    for name in events.keys() & MIGRATION:
        events[name] = {year: both_sexes(values) for year, values in events[name].items()}

    def women(year: int) -> Array:
        return mean_women(stocks.at_end_of(year - 1), stocks.at_end_of(year))

    def cohorts(year: int) -> Array:
        born = stocks.at_end_of(year)[..., 0].copy()
        if year in events.get("births", ()):
            born[:] = 0
            born[..., :1, :] = exposure.newborns(events["births"][year], BOYS_SHARE)
        return exposure.cohorts_at_risk(stocks.at_end_of(year - 1), born)

    def exposed(year: int) -> Array:
        net = events.get("net_migration", {}).get(year)
        gross = "immigration" in events or "moves_in" in events
        return cohorts(year) if net is None or gross else np.maximum(cohorts(year) + net / 2, 0)

    mothers = {y: b.sum(axis=-2, keepdims=True) for y, b in events.get("births", {}).items()}
    flows = {
        "births": _flow(mothers, women, stocks)
        or _implied(single_ages.fertility_rates(measures, open_age), women, base_year),
        "deaths": _flow(events.get("deaths", {}), exposed, stocks)
        or _implied(single_ages.death_risks(measures, open_age), exposed, base_year),
        **{name: _flow(events.get(name, {}), cohorts, stocks) for name in DEPARTURES},
        **{name: arrivals(events.get(name, {})) for name in ARRIVALS},
    }
    known = {name: flow for name, flow in flows.items() if flow}
    return Counts(stocks, known, _boys(events.get("births", {})))


def both_sexes(persons: Array) -> Array:
    """Split migrants whose sex is not given into half men and half women."""
    return persons if persons.shape[-2] == 2 else np.repeat(persons / 2, 2, axis=-2)


def arrivals(events: ByYear) -> Flow | None:
    if not events:
        return None
    stacked = np.stack(list(events.values()))
    return Flow(tuple(events), stacked, np.ones_like(stacked))


def with_residual(counts: Counts, *, deaths_counted: bool) -> Counts:
    """Add net migration as the residual, and count half of it among those at risk of dying."""
    flows = {name: flow for name, flow in counts.flows.items() if name != "net_migration"}
    if net := _residual_migration(counts):
        flows["net_migration"], deaths = net, flows["deaths"]
        at_risk = deaths.at_risk.copy()
        at_risk[np.isin(deaths.years, net.years)] += net.events / 2
        if deaths_counted or deaths.modelled:
            flows["deaths"] = replace(deaths, at_risk=np.maximum(at_risk, 0))
    return replace(counts, flows=flows)


def _residual_migration(counts: Counts) -> Flow | None:
    """Net migration as the change in each cohort that the known events do not explain."""
    flows, stocks = counts.flows, counts.stocks
    known = {name: flows[name] for name in SIGNS if name in flows}
    if "deaths" not in known or "births" not in flows:
        return None
    net = {}
    for year in sorted(set(flows["births"].years).intersection(*(f.years for f in known.values()))):
        if stocks.reaches(year - 1) and stocks.reaches(year):
            change = stocks.at_end_of(year) - with_open_class(aged(stocks.at_end_of(year - 1)))
            births = flows["births"].during((year,)).events[0]
            change[..., :1, :, 0] -= exposure.newborns(births, BOYS_SHARE)
            for name, flow in known.items():
                change = change - SIGNS[name] * flow.during((year,)).events[0]
            net[year] = change
    return arrivals(net)


def _flow(events: ByYear, at_risk: Callable[[int], Array], stocks: Stocks) -> Flow | None:
    years = tuple(year for year in events if stocks.reaches(year - 1) and stocks.reaches(year))
    if not years:
        return None
    happened, exposed = np.stack([events[y] for y in years]), np.stack([at_risk(y) for y in years])
    if happened.shape[-3] == 1:
        exposed = exposed.sum(axis=-3, keepdims=True)
    return Flow(years, happened, exposed)


def _implied(rates: ByYear, at_risk: Callable[[int], Array], base_year: int) -> Flow | None:
    """The events that given rates imply, in the years up to the base year."""
    years = tuple(year for year in rates if year <= base_year)
    if not years:
        return None
    given, exposed = np.stack([rates[y] for y in years]), np.stack([at_risk(y) for y in years])
    if given.shape[-3] != exposed.shape[-3]:
        given, exposed = given[:, :1], exposed.sum(axis=-3, keepdims=True)
    given = given.reshape(len(years), *(1,) * (exposed.ndim - 4), *given.shape[1:])
    pooled = given[..., :-1].copy()
    # The open class is those who turn w and, were it stationary, the older ones behind them.
    older = ratio(1 - given[..., -2], given[..., -1], otherwise=0.0)
    pooled[..., -1] = (given[..., -2] + older * given[..., -1]) / (1 + older)
    return Flow(years, pooled * exposed, exposed)


def _boys(births: ByYear) -> tuple[float, float]:
    by_sex = [values for values in births.values() if values.shape[-2] == 2]
    return float(sum(b[..., 0, :].sum() for b in by_sex)), float(sum(b.sum() for b in by_sex))
