"""How often the simulations' intervals held what happened in real areas, and how wide they were.

The intervals were calibrated on the cases that the defaults were chosen on. The others are held
out: they have only been scored.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from benchmarks.accuracy import panels
from benchmarks.accuracy.command import SIZES
from benchmarks.accuracy.panels import Case
from scbproj.estimation.settings import Settings
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.features.uncertainty.path_measures import Measure, Measures
from scbproj.features.uncertainty.prediction_intervals import QUANTILES, intervals
from scbproj.model.age_groups import AgeGroup, group_totals
from scbproj.model.axes import Array, Mask, ratio

GROUPS = tuple(
    AgeGroup(*ages)
    for ages in ((0,), (1, 5), (6, 9), (10, 15), (16, 18), (20, 64), (65, 79), (80,))
)
HORIZONS = (1, 5, 10, 20)
PATHS = 250
AIM, AIM_HORIZON, AIM_GROUPS = (0.75, 0.85), 5, (AgeGroup(0), AgeGroup(6, 9))
"""The share of outcomes that the 80% interval should hold, and where."""


@dataclass(frozen=True, eq=False)
class Scored:
    """Arrays of `(case, horizon, group)`. The outcome is NaN where it is not known."""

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


def scored(cases: Iterable[Case], seed: int) -> Scored:
    """From the real `estimate` and its default intervals. Each case has a seed of its own."""
    outcomes, limits = [], []
    for number, case in enumerate(cases):
        known = [horizon for horizon in HORIZONS if case.origin + horizon in case.truth]
        settings = Settings(last_year=case.origin + known[-1])
        assumptions = estimate(case.history, settings).assumptions
        measures = Measures(GROUPS, assumptions.open_age)
        columns = [measures.all.index(Measure("population", group)) for group in GROUPS]
        found = intervals(assumptions, measures, PATHS, (seed * 100_000 + number) % 2**32).quantiles
        years = np.minimum(HORIZONS, known[-1])
        limits.append([found[name][years][:, columns] for name in QUANTILES])
        unknown = np.full_like(case.truth[case.origin], np.nan)
        by_age = [case.truth.get(case.origin + horizon, unknown) for horizon in HORIZONS]
        outcomes.append(group_totals(np.array(by_age), GROUPS))
    return Scored(np.array(outcomes), dict(zip(QUANTILES, np.swapaxes(limits, 0, 1), strict=True)))


def report(sample: int | None, seed: int) -> Iterator[str]:
    """Markdown lines. `sample` draws so many areas of each panel."""
    cases = [c for name in panels.PANELS for c in panels.cases(panels.panel(name), sample, seed)]
    found = scored(cases, seed)
    held_out = np.array([case.held_out for case in cases])
    titles = np.array([case.panel.title for case in cases])
    sizes = np.digitize([case.size for case in cases], list(SIZES.values()))

    by_panel = {
        f"{title}, {role}": found.where((titles == title) & among)
        for role, among in (("held out", held_out), ("calibrated on", ~held_out))
        for title in dict.fromkeys(titles)
    }
    yield f"## {AIM_HORIZON} years ahead, the 80% interval should hold {AIM[0]:.0%}–{AIM[1]:.0%}"
    yield from _aims({"all held out": found.where(held_out)} | by_panel)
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
    yield from _table(["cases", "number", *map(_name, AIM_GROUPS)], rows)


def _by_group(parts: dict[str, Scored]) -> Iterator[str]:
    rows = []
    for name, part in parts.items():
        for horizon in HORIZONS:
            if count := len((then := part.at(horizon)).outcome):
                figures = then.inside(80), then.inside(95), then.width(80), then.width(95)
                cells = map("{:.0f} / {:.0f} ({:.1f}, {:.1f})".format, *100 * np.array(figures))
                rows.append([name, horizon, count, *cells])
    yield from _table(["cases", "years ahead", "number", *map(_name, GROUPS)], rows)


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    yield ""
    for row in (header, ["---"] * len(header), *rows):
        yield f"| {' | '.join(map(str, row))} |"
