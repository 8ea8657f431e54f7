"""Forecasts held against what happened, beside the naive methods."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.accuracy import panels
from benchmarks.accuracy.panels import Case
from scbproj.estimation.settings import Settings
from scbproj.evaluation import naive
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.model.axes import Array, Mask, ratio
from scbproj.model.engine import project
from scbproj.model.history import History

GROUPS = {"total": slice(None), "1–5": slice(1, 6), "6–15": slice(6, 16), "80+": slice(80, None)}
HORIZONS = (1, 5, 10, 20)
SCORED = (5, 10)
"""The horizons that make up the score."""
METHODS = ("scbproj", "constant", "linear", "Hamilton–Perry")


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """A Markdown table's lines, after an empty one."""
    yield ""
    for row in (header, ["---"] * len(header), *rows):
        yield f"| {' | '.join(map(str, row))} |"


def in_groups(by_age: Array) -> Array:
    """`(…, age)` as `(…, group)`."""
    return np.stack([by_age[..., ages].sum(axis=-1) for ages in GROUPS.values()], axis=-1)


def projected(history: History, settings: Settings, origin: int) -> Array:
    """`(horizon, group)`, from the real `estimate` and `project`."""
    made = estimate(history, replace(settings, last_year=origin + HORIZONS[-1]))
    population = project(made.assumptions).population.sum(axis=(1, 2))
    return in_groups(population[list(HORIZONS)])


def naive_forecasts(known: Mapping[int, Array]) -> list[Array]:
    """`(horizon, group)` for each naive method, from the population by age up to the origin."""
    groups = {year: in_groups(persons) for year, persons in known.items()}
    return [
        naive.constant(groups, HORIZONS),
        naive.linear(groups, HORIZONS),
        in_groups(naive.hamilton_perry(known, HORIZONS)),
    ]


@dataclass(frozen=True, eq=False)
class Errors:
    values: Array
    """`(case, method, horizon, group)`, as shares of the outcome. NaN where that is not known."""
    sizes: Array
    held_out: Mask

    def __len__(self) -> int:
        return len(self.values)

    def where(self, kept: Mask) -> "Errors":
        return Errors(self.values[kept], self.sizes[kept], self.held_out[kept])

    def cases(self, horizon: int) -> Array:
        """`(case, method, group)`, for the cases whose outcome is known so far ahead."""
        errors = self.values[:, :, HORIZONS.index(horizon)]
        known: Array = errors[~np.isnan(errors[:, 0, 0])]
        return known

    def median(self, horizon: int) -> Array:
        """`(method, group)`: the median absolute error."""
        medians: Array = np.nanmedian(np.abs(self.cases(horizon)), axis=0)
        return medians

    def bias(self, horizon: int) -> Array:
        """`(group,)`: our median error, which is above 0 where we were too high."""
        medians: Array = np.nanmedian(self.cases(horizon)[:, 0], axis=0)
        return medians

    def ratios(self, horizon: int) -> Array:
        """`(group,)`: our median error over the best naive method's."""
        ours, *rivals = self.median(horizon)
        return ratio(ours, np.min(rivals, axis=0))

    def score(self, horizons: Sequence[int] = SCORED) -> float:
        """The geometric mean of the ratios. NaN unless every horizon has cases."""
        if not all(len(self.cases(horizon)) for horizon in horizons):
            return np.nan
        return float(np.exp(np.log([self.ratios(horizon) for horizon in horizons]).mean()))


def errors_of(
    cases: Iterable[Case], settings: Settings, *, population_alone: bool = False
) -> Errors:
    values, sizes, held_out = [], [], []
    for case in cases:
        history = panels.population_alone(case.history) if population_alone else case.history
        ours = projected(history, settings, case.origin)
        unknown = np.full_like(case.truth[case.origin], np.nan)
        truth = in_groups(np.stack([case.truth.get(case.origin + h, unknown) for h in HORIZONS]))
        values.append(ratio(np.stack([ours, *naive_forecasts(case.known)]), truth) - 1)
        sizes.append(case.size)
        held_out.append(case.held_out)
    return Errors(np.array(values), np.array(sizes), np.array(held_out))
