"""How often the simulations' intervals held what happened in real areas, and how wide they were.

The intervals were calibrated on the cases that the defaults were chosen on, and on Oslo's
districts. The others are held out: they have only been scored.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.accuracy import districts, panels
from benchmarks.accuracy.command import SIZES
from benchmarks.accuracy.panels import Case
from scbproj.estimation.estimate import until
from scbproj.estimation.settings import Settings
from scbproj.features.compute import compute
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.features.uncertainty.path_measures import Measure, Measures
from scbproj.features.uncertainty.prediction_intervals import (
    QUANTILES,
    SEEDS,
    intervals,
    with_simulations,
)
from scbproj.model.age_groups import AgeGroup, AgeGroups, GroupSet, group_totals
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array, Mask, ratio
from scbproj.model.history import History

GROUPS = tuple(
    AgeGroup(*ages)
    for ages in ((0,), (1, 5), (6, 9), (10, 15), (16, 18), (20, 64), (65, 79), (80,))
)
HORIZONS = (1, 5, 10, 20)
PATHS = 250
CALIBRATED_CITY = "oslo"
AIM, AIM_HORIZON, AIM_GROUPS = (0.75, 0.85), 5, (AgeGroup(0), AgeGroup(6, 9))
"""The share of outcomes that the 80% interval should hold, and where."""


@dataclass(frozen=True, eq=False)
class Scored:
    """Arrays of `(case, horizon, group)`, or of one case or horizon. An unknown outcome is NaN."""

    outcome: Array
    limits: dict[str, Array]

    def where(self, cases: Mask) -> "Scored":
        return Scored(self.outcome[cases], {n: each[cases] for n, each in self.limits.items()})

    def at(self, horizon: int) -> "Scored":
        """`(case, group)`, for the cases whose outcome is known so far ahead."""
        index = HORIZONS.index(horizon)
        then = Scored(self.outcome[:, index], {n: v[:, index] for n, v in self.limits.items()})
        return then.where(~np.isnan(then.outcome[:, 0]))

    def inside(self, level: int) -> Array:
        """The share of the cases whose outcome lay within the interval."""
        lower, upper = self.limits[f"lower_{level}"], self.limits[f"upper_{level}"]
        return np.asarray(((lower <= self.outcome) & (self.outcome <= upper)).mean(axis=0))

    def width(self, level: int) -> Array:
        """The median width of the interval, as a share of its own median."""
        width = self.limits[f"upper_{level}"] - self.limits[f"lower_{level}"]
        return np.asarray(np.nanmedian(ratio(width, self.limits["median"]), axis=0))


def is_calibrated_on(case: Case) -> bool:
    return not case.held_out or CALIBRATED_CITY in case.area


def scored(cases: Iterable[Case], seed: int) -> Scored:
    """From the real `estimate` and its default intervals. Each case has a seed of its own."""
    each = []
    for number, case in enumerate(cases):
        assumptions = estimated(case.history, case.origin, case.truth)
        measures = Measures(GROUPS, assumptions.open_age)
        found = intervals(assumptions, measures, PATHS, _seed(seed, number))
        each.append(_case(case.origin, case.truth, measures, found.quantiles))
    return _stacked(each)


def scored_together(cities: Iterable[History], seed: int) -> Scored:
    """The cities' districts, each city estimated and simulated with all its districts at once."""
    each: list[Scored] = []
    for history in cities:
        population = history.measures["population"]
        truth = dict(zip(population.years, population.values.sum(axis=(2, 3)), strict=True))
        for origin in (o for o in districts.ORIGINS if {o - 5, o, o + 5} <= truth.keys()):
            assumptions = estimated(until(history, origin), origin, truth)
            reported = replace(assumptions, age_groups=AgeGroups((GroupSet("", GROUPS),)))
            found = with_simulations(compute(reported), PATHS, _seed(seed, len(each))).intervals
            assert found and found.regions and assumptions.regions
            for at, code in enumerate(assumptions.regions.codes):
                own = {year: every[population.regions.index(code)] for year, every in truth.items()}
                limits = {name: values[..., at] for name, values in found.regions.quantiles.items()}
                each.append(_case(origin, own, found.measures, limits))
    return _stacked(each)


def _seed(seed: int, case: int) -> int:
    return (seed * 100_000 + case) % len(SEEDS)


def estimated(known: History, origin: int, truth: Mapping[int, Array]) -> Assumptions:
    last_year = max(origin + horizon for horizon in HORIZONS if origin + horizon in truth)
    return estimate(known, Settings(last_year=last_year)).assumptions


def _case(
    origin: int, truth: Mapping[int, Array], measures: Measures, quantiles: Mapping[str, Array]
) -> Scored:
    """`(horizon, group)`. Horizons beyond the projection have no outcome, and so are not scored."""
    unknown = np.full_like(truth[origin], np.nan)
    by_age = np.array([truth.get(origin + horizon, unknown) for horizon in HORIZONS])
    years = np.minimum(HORIZONS, len(quantiles["median"]) - 1)
    columns = [measures.all.index(Measure("population", group)) for group in GROUPS]
    limits = {name: values[years][:, columns] for name, values in quantiles.items()}
    return Scored(group_totals(by_age, GROUPS), limits)


def _stacked(each: Sequence[Scored]) -> Scored:
    limits = {name: np.array([one.limits[name] for one in each]) for name in QUANTILES}
    return Scored(np.array([one.outcome for one in each]), limits)


def report(sample: int | None, seed: int) -> Iterator[str]:
    """Markdown lines. `sample` draws so many areas of each panel, and so many cities."""
    cases = [c for name in panels.PANELS for c in panels.cases(panels.panel(name), sample, seed)]
    found = scored(cases, seed)
    held_out = np.array([not is_calibrated_on(case) for case in cases])
    titles = np.array([case.panel.title for case in cases])
    sizes = np.digitize([case.size for case in cases], list(SIZES.values()))

    by_panel = {
        f"{title}, {role}": found.where((titles == title) & among)
        for role, among in (("held out", held_out), ("calibrated on", ~held_out))
        for title in dict.fromkeys(titles)
    }
    cities = districts.cities()
    drawn = panels.sampled(cities, sample, seed)
    for role, is_oslo in (("held out", False), ("calibrated on", True)):
        if among := [cities[city] for city in drawn if (city == CALIBRATED_CITY) == is_oslo]:
            by_panel[f"City districts, simulated together, {role}"] = scored_together(among, seed)
    yield f"## {AIM_HORIZON} years ahead, the 80% interval should hold {AIM[0]:.0%}–{AIM[1]:.0%}"
    yield from _aims({"all panels, held out": found.where(held_out)} | by_panel)
    yield from ("", "Each cell below is: inside 80% / inside 95% (median width of each), per cent.")
    yield from ("", "### By panel")
    yield from _by_group(by_panel)
    yield from ("", "### By size, held out")
    by_size = {name: found.where(held_out & (sizes == at)) for at, name in enumerate(SIZES)}
    yield from _by_group({"all": found.where(held_out)} | by_size)


def _name(group: AgeGroup) -> str:
    return "total" if group == GROUPS[0] else group.span


def _aims(parts: dict[str, Scored]) -> Iterator[str]:
    rows = []
    for name, part in parts.items():
        if count := len((then := part.at(AIM_HORIZON)).outcome):
            shares = then.inside(80)[[GROUPS.index(group) for group in AIM_GROUPS]]
            met = (AIM[0] <= shares) & (shares <= AIM[1])
            verdicts = np.where(met, "met", "MISSED")
            rows.append([name, count, *map("{:.0%} {}".format, shares, verdicts)])
    yield from table(["cases", "number", *map(_name, AIM_GROUPS)], rows)


def _by_group(parts: dict[str, Scored]) -> Iterator[str]:
    rows = []
    for name, part in parts.items():
        for horizon in HORIZONS:
            if count := len((then := part.at(horizon)).outcome):
                figures = then.inside(80), then.inside(95), then.width(80), then.width(95)
                cells = map("{:.0f} / {:.0f} ({:.1f}, {:.1f})".format, *100 * np.array(figures))
                rows.append([name, horizon, count, *cells])
    yield from table(["cases", "years ahead", "number", *map(_name, GROUPS)], rows)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    yield ""
    for row in (header, ["---"] * len(header), *rows):
        yield f"| {' | '.join(map(str, row))} |"
