"""The sub-area method on the districts of Norway's cities, with each city's outcome given.

Every method's districts are scaled to what the city came to, so only the sharing out is scored.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from benchmarks.accuracy import panels
from benchmarks.accuracy.scoring import GROUPS, SCORED, in_groups
from scbproj.estimation.estimate import until
from scbproj.estimation.settings import Settings
from scbproj.evaluation import naive
from scbproj.features.compute import compute
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.model.axes import Array, ratio
from scbproj.model.history import History

LAST_YEARS = {"oslo": 2025, "bergen": 2025, "stavanger": 2018, "trondheim": 2018}
"""Stavanger and Trondheim changed their borders after that."""
ORIGINS = (2010, 2012, 2014, 2015, 2018, 2020)
METHODS = ("scbproj", "constant shares", "Hamilton–Perry")
GIVEN = {"the city's population by age": (0,), "the city's total alone": (0, 1)}
"""The axes of `(district, age)` that are summed in what is given."""


def cities() -> dict[str, History]:
    """Each city's population by district, in the years that all its districts have."""
    rows, country = panels._read("panels/norway_city_districts.csv.gz"), panels._norway()
    histories = {}
    for city, last in LAST_YEARS.items():
        own = rows[rows.area.str.contains(city) & (rows.year <= last)]
        own = own[own.groupby(["area", "year"]).population.transform("sum") > 0]
        own = own[own.groupby("year").area.transform("nunique") == own.area.nunique()]
        each = {str(area): panels._observed(one, "population") for area, one in own.groupby("area")}
        values = np.concatenate([one.values for one in each.values()], axis=1)
        population = replace(next(iter(each.values())), values=values, regions=tuple(each))
        histories[city] = History(measures={"population": population}, reference=country)
    return histories


def in_five_year_groups(history: History) -> History:
    """The city by single age and its districts by five-year groups to 80+, as SCB gives them."""
    districts, ages = history.measures["population"], tuple(range(0, 85, 5))
    city = replace(districts, values=districts.values.sum(axis=1, keepdims=True), regions=("",))
    grouped = replace(districts, values=np.add.reduceat(districts.values, ages, axis=-1), ages=ages)
    return replace(history, measures={"population": city}, sub_areas=grouped)


def forecasts(history: History, origin: int, settings: Settings, grouped: bool = False) -> Array:
    """`(method, horizon, district, age)`, from nothing after the origin.

    With `grouped`, our method sees the districts in five-year groups. The others never do.
    """
    known = until(history, origin)
    seen = in_five_year_groups(known) if grouped else known
    made = estimate(seen, replace(settings, last_year=origin + SCORED[-1]))
    regional = compute(made.assumptions).regional
    assert regional is not None
    ours = regional.outcome.population[list(SCORED)].sum(axis=(-3, -2))
    counted = _by_year(known)
    by_district = [
        naive.hamilton_perry({year: persons[at] for year, persons in counted.items()}, SCORED)
        for at in range(len(counted[origin]))
    ]
    return np.stack([ours, naive.constant(counted, SCORED), np.stack(by_district, axis=1)])


def errors(
    histories: Iterable[History], settings: Settings, grouped: bool = False
) -> dict[tuple[str, int], Array]:
    """By what is given and horizon: `(case, method, group)`, as shares of the outcome."""
    found: dict[tuple[str, int], list[Array]] = {(g, h): [] for g in GIVEN for h in SCORED}
    for history in histories:
        truth = _by_year(history)
        for origin in ORIGINS:
            if not {origin - 5, origin, origin + 5} <= truth.keys():
                continue
            made = _open_at_90(forecasts(history, origin, settings, grouped))
            for (given, horizon), kept in found.items():
                if origin + horizon in truth:
                    outcome = _open_at_90(truth[origin + horizon])
                    for_horizon = made[:, SCORED.index(horizon)]
                    scaled = np.stack([_scaled(one, outcome, GIVEN[given]) for one in for_horizon])
                    kept += list((ratio(in_groups(scaled), in_groups(outcome)) - 1).swapaxes(0, 1))
    return {key: np.array(cases) for key, cases in found.items() if cases}


def report(settings: Settings) -> Iterator[str]:
    """Markdown lines: from single ages, and then from five-year groups."""
    histories = cities().values()
    yield from table(errors(histories, settings))
    yield from ("", "With the districts in five-year groups to 80+, for our method alone:", "")
    yield from table(errors(histories, settings, grouped=True))
    at_start = 100 * np.median(np.abs(graduation_errors(histories, settings)), axis=0)
    cells = ", ".join(f"{name} {error:.1f}" for name, error in zip(GROUPS, at_start, strict=True))
    yield f"In the start population, the median error in per cent is then: {cells}."


def graduation_errors(histories: Iterable[History], settings: Settings) -> Array:
    """`(district, group)`: the error of each city's last start population, as a share."""
    found = []
    for history in histories:
        last, counted = max(_by_year(history).items(), key=lambda item: item[0])
        made = estimate(in_five_year_groups(history), replace(settings, last_year=last + 1))
        regional = compute(made.assumptions).regional
        assert regional is not None
        start = regional.outcome.population[0].sum(axis=(-3, -2))
        found.append(ratio(in_groups(start), in_groups(counted)) - 1)
    return np.concatenate(found)


def table(found: Mapping[tuple[str, int], Array]) -> Iterator[str]:
    yield f"Median error in per cent, as {' / '.join(METHODS)}."
    yield ""
    yield f"| given | years | cases | {' | '.join(GROUPS)} |"
    yield "|---" * (3 + len(GROUPS)) + "|"
    medians = {key: np.nanmedian(np.abs(cases), axis=0) for key, cases in found.items()}
    for (given, horizon), by_method in medians.items():
        cells = (" / ".join(f"{100 * error:.1f}" for error in group) for group in by_method.T)
        yield f"| {given} | {horizon} | {len(found[given, horizon])} | {' | '.join(cells)} |"
    yield ""
    for given in GIVEN:
        ours, *rivals = np.stack([m for (g, _), m in medians.items() if g == given], axis=1)
        scores = [np.exp(np.log(ours / one).mean()) for one in (*rivals, np.min(rivals, axis=0))]
        yield (
            f"Given {given}, the score is {scores[0]:.2f} against constant shares, {scores[1]:.2f} "
            f"against Hamilton–Perry, and {scores[2]:.2f} against the better in each cell."
        )


def _by_year(history: History) -> dict[int, Array]:
    population = history.measures["population"]
    return dict(zip(population.years, population.values.sum(axis=(2, 3)), strict=True))


def _open_at_90(by_age: Array) -> Array:
    """As Hamilton–Perry has it."""
    return np.add.reduceat(by_age, range(naive.OPEN_AGE + 1), axis=-1)


def _scaled(forecast: Array, outcome: Array, summed: tuple[int, ...]) -> Array:
    wanted, has = (persons.sum(axis=summed, keepdims=True) for persons in (outcome, forecast))
    return np.asarray(forecast * ratio(wanted, has, otherwise=0.0))
