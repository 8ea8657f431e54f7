"""An office's projected counts, turned into the rates and numbers that would give them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from scbproj.estimation import population_alone, single_ages
from scbproj.estimation.counts import ARRIVALS, MIGRATION, Counts, Flow, counts_of, with_residual
from scbproj.estimation.method import Method
from scbproj.estimation.single_ages import ByYear
from scbproj.estimation.stocks import Stocks
from scbproj.model.assumptions import BOYS_SHARE
from scbproj.model.axes import MEN, open_counts, open_risks, ratio
from scbproj.model.history import NATION, RATES, History, Observed

COUNTS = ("population", "births", "deaths", *MIGRATION)


@dataclass(frozen=True, eq=False)
class Round:
    """A published projection, for the area itself or for the country that it lies in."""

    is_own: bool
    flows: Mapping[str, Flow]
    """The events that the round has as counts, by the measures' names."""
    populations: Mapping[int, float]
    """The total at the end of each year."""
    totals: Mapping[str, Mapping[int, float]]
    """Each year's immigration and emigration."""
    boys_share: float | None

    def schedule(self, name: str) -> ByYear:
        """Each year's rates, risks or arrivals at ages 0 … w + 1. Empty if it lacks the counts."""
        flow = self.flows.get(name)
        if flow is None:
            return {}
        if name in ("deaths", "emigration", "moves_out"):
            # Where nobody is at risk, nobody leaves; but a life table must come to an end.
            risks = ratio(flow.events, flow.at_risk, 0.5 if name == "deaths" else 0.0)
            values = open_risks(risks.clip(0, 1))
        else:
            values = open_counts(ratio(flow.events, flow.at_risk, otherwise=0.0))
        return dict(zip(flow.years, values, strict=True))


def with_future_as_published(
    history: History, first_year: int | None, this_year: int
) -> tuple[History, int] | None:
    """A history that runs on into an office's projection, cut after its last observed year.

    That is the year before `first_year`, or else the last past year that was counted in whole
    persons. `None` if the history holds no projected counts.
    """
    population = history.measures.get("population")
    if population is None or population.years[-1] <= this_year:
        return None
    years = population.years
    counted_years = [
        y for y, v in zip(years, population.values, strict=True) if not (v % 1 > 0).any()
    ]
    past = [year for year in counted_years if year < this_year] or [years[0]]
    last = past[-1] if first_year is None else first_year - 1
    if last not in years[:-1]:
        return None
    observed = single_ages.until(history.measures, last)
    if last == years[0]:  # events cannot be set against a single population
        observed = {"population": observed["population"]}
    ahead = {name: one for name, one in history.measures.items() if one.years[-1] > last}
    return replace(history, measures=observed, published=ahead), last


def round_of(
    history: History,
    usable: Mapping[str, Observed],
    own: Counts,
    country: Stocks | None,
    base_year: int,
    method: Method,
) -> Round | None:
    """The history's published projection, whose `usable` measures cover all ages."""
    if not usable:
        return None
    start = own.stocks.at_end_of(base_year)
    origins, open_age = len(start), start.shape[-1] - 1
    counted = {name: measure for name, measure in usable.items() if name in COUNTS}
    has_arrivals = bool(counted.keys() & set(ARRIVALS))
    is_split = all(measure.values.shape[2] == 2 for measure in counted.values())
    if not (is_split and (has_arrivals or "deaths" in counted)):  # modelled deaths have no origin
        origins = 1
    by_date = Stocks.of(counted, open_age, origins, by_region=False).by_date
    populations = {int(when) - 1: float(persons.sum()) for when, persons in by_date.items()}
    is_own = _is_own(history, populations, float(start.sum()), base_year, method)

    # The round's first events are set against the last population that was observed.
    observed = own.stocks if is_own else country
    if by_date and observed and observed.reaches(first := min(populations) - 1):
        before = observed.at_end_of(first)
        before = before if origins == 2 else before.sum(axis=0, keepdims=True)
        by_date = {first + 1.0: before, **by_date} if len(before) == origins else by_date
    last = max((measure.years[-1] + measure.period - 1 for measure in counted.values()), default=0)
    counts = counts_of(counted, last, open_age, origins, stocks=Stocks(by_date))

    if is_own and len(by_date) > 1 and not has_arrivals and not usable.keys() & set(RATES):
        profiles = {name: flow.both_origins() for name, flow in own.flows.items()}
        counts = population_alone.with_modelled_events(counts, profiles, base_year, last, method)
        counts = with_residual(counts, deaths_counted=True)
    flows = {name: flow for name, flow in counts.flows.items() if flow.years[-1] > base_year}
    totals = {
        name: {
            year: float(persons.sum())
            for year, persons in single_ages.counts(name, counted[name], open_age).items()
            if year > base_year
        }
        for name in counted.keys() & {"immigration", "emigration"}
    }
    boys_share = _boys_share(counted.get("births"), base_year) if "births" in flows else None
    return Round(is_own, flows, populations, totals, boys_share)


def _boys_share(births: Observed | None, base_year: int) -> float:
    """The share of boys among the round's births, or the usual share if it has no sexes."""
    if births is None or births.values.shape[3] == 1:
        return BOYS_SHARE
    projected = births.values[np.array(births.years) > base_year]
    boys, children = np.nansum(projected[..., MEN, :]), np.nansum(projected)
    return float(boys / children) if children else BOYS_SHARE


def _is_own(
    history: History, populations: Mapping[int, float], total: float, year: int, method: Method
) -> bool:
    """Whether the round is for the area itself, judged by its population in the base year."""
    if not populations:
        return all(measure.regions == (NATION,) for measure in history.measures.values())
    projected = np.interp(year, list(populations), list(populations.values()))
    return bool(abs(projected - total) <= method.own_round_within * total)
