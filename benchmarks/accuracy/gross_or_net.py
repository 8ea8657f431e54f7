"""The same town's interval for the total, from moves in and out and from population alone.

Linköping is estimated both ways. The twelve cities' moves are known only for all ages together, so
their forecasts from population alone are restated as gross moves, with a modelled age profile.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from benchmarks.accuracy import coverage, panels
from scbproj.estimation.estimate import until
from scbproj.estimation.settings import Settings
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.features.uncertainty.migration_error import mobility
from scbproj.features.uncertainty.path_measures import Measures
from scbproj.features.uncertainty.prediction_intervals import intervals
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array, aged
from scbproj.model.engine import project
from scbproj.model.history import History

HORIZONS = (5, 10, 15)
SHORT_HISTORY = 8
"""Too few years to measure a spread on, so that the default ones are used."""
CITY_ORIGINS = range(2015, 2020)

Forecast = tuple[str, Assumptions, Mapping[int, float]]
"""What it was made from, the assumptions, and the total in each year."""


def _estimated(history: History, origin: int) -> Assumptions:
    return estimate(history, Settings(last_year=origin + HORIZONS[-1])).assumptions


def _linkoping() -> Iterator[Forecast]:
    for case in panels.cases(panels.panel("linkoping")):
        totals = {year: float(persons.sum()) for year, persons in case.truth.items()}
        recent = panels._since(case.history.measures, case.origin - SHORT_HISTORY)
        histories = {
            "gross moves": case.history,
            f"gross moves, {SHORT_HISTORY} years of history": replace(
                case.history, measures=recent
            ),
            "population alone": panels.population_alone(case.history),
        }
        for name, history in histories.items():
            yield f"Linköping, {name}", _estimated(history, case.origin), totals


def _cities() -> Iterator[Forecast]:
    quarters = panels._read("panels/sweden_12_cities_quarterly.csv.gz")
    for area, rows in quarters.groupby("area"):
        totals = rows[rows.quarter == 4].set_index("year").population.dropna().to_dict()
        leavers = (rows.out_own_county + rows.out_other_county + rows.emigration).groupby(rows.year)
        history = panels.population_alone(panels.panel("sweden").histories[str(area)])
        for origin in CITY_ORIGINS:
            alone = _estimated(until(history, origin), origin)
            gross = as_gross_moves(alone, float(leavers.sum()[origin]))
            yield "twelve cities, gross moves", gross, totals
            yield "twelve cities, population alone", alone, totals


def as_gross_moves(assumptions: Assumptions, leavers: float) -> Assumptions:
    """Nearly the same projection, with so many moves out in its first year, and no net."""
    assert assumptions.net_migrants is not None
    outcome, projected = project(assumptions), assumptions.projected
    cohorts = aged(outcome.population[:-1])
    cohorts[..., :1] = outcome.newborns
    profile = mobility(assumptions.open_age + 2)
    risk = np.broadcast_to(profile * leavers / (profile * cohorts[0]).sum(), cohorts.shape)
    arrivals = assumptions.net_migrants[projected] + risk * cohorts
    risk = risk + np.maximum(-arrivals, 0) / np.maximum(cohorts, 1e-9)

    def schedule(values: Array) -> Array:
        result = np.full(assumptions.death_risk.shape, np.nan)
        result[projected] = values
        return result

    return replace(
        assumptions,
        net_migrants=None,
        move_out_risk=schedule(np.minimum(risk, 1 - assumptions.death_risk[projected])),
        movers_in=schedule(np.maximum(arrivals, 0)),
    )


def report(sample: int | None, seed: int) -> Iterator[str]:
    """Markdown lines. There are too few areas to take a sample of."""
    found: dict[tuple[str, int], list[tuple[float, float, bool]]] = {}
    for number, (name, assumptions, totals) in enumerate([*_linkoping(), *_cities()]):
        measures = Measures([], assumptions.open_age)
        limits = intervals(assumptions, measures, coverage.PATHS, seed + number).quantiles
        for horizon in HORIZONS:
            if total := totals.get(assumptions.first_year - 1 + horizon):
                low, middle, high = (
                    limits[q][horizon, 0] for q in ("lower_80", "median", "upper_80")
                )
                case = abs(middle / total - 1), (high - low) / 2 / middle, low <= total <= high
                found.setdefault((name, horizon), []).append(case)
    rows = []
    for (name, horizon), cases in sorted(found.items()):
        errors, halves, inside = np.transpose(cases)
        figures = (
            f"{np.quantile(errors, 0.8):.1%}",
            f"{np.median(halves):.1%}",
            f"{inside.mean():.0%}",
        )
        rows.append([name, horizon, len(cases), *figures])
    yield "## The total's 80% interval, from gross moves and from population alone"
    header = ["from", "years ahead", "cases", "error, 80th percentile", "half-width", "inside"]
    yield from coverage.table(header, rows)
