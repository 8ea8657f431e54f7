"""The next three years, scored against naive methods that use only the last few."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from benchmarks.accuracy import panels
from benchmarks.accuracy.panels import Case
from benchmarks.accuracy.scoring import table
from scbproj.estimation.settings import Settings
from scbproj.evaluation import naive
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.model.axes import Array, aged, ratio, with_open_class
from scbproj.model.engine import project

HORIZONS = (1, 2, 3)
GROUPS = {
    "total": slice(None),
    "0": slice(0, 1),
    "1–5": slice(1, 6),
    "6–15": slice(6, 16),
    "80+": slice(80, None),
}
ORIGINS = {
    "norway": (2012, 2015, 2018, 2021),
    "districts": (2012, 2015, 2018, 2021),
    "sweden": range(2015, 2019),
    "counties": range(1981, 2014, 2),
    "linkoping": range(1990, 2025),
    "countries": range(1976, 2010, 3),
}
LARGE = 5_000
"""Municipalities with more inhabitants are also scored apart."""
WARNINGS = {"estimate.breaks": "a break", "estimate.first_year": "the first year"}


def in_groups(by_age: Array) -> Array:
    return np.stack([by_age[..., ages].sum(axis=-1) for ages in GROUPS.values()], axis=-1)


def cohort_ratios(known: Mapping[int, Array]) -> Array:
    """`(horizon, age)`: one-year cohort ratios pooled over three years, and the last infants."""
    base = max(known)
    later = sum(known[base - back] for back in (0, 1, 2))
    earlier = sum(with_open_class(aged(known[base - back])) for back in (1, 2, 3))
    ratios, years = ratio(later, earlier, otherwise=1.0), [known[base]]
    for _ in HORIZONS:
        years.append(with_open_class(aged(years[-1])) * ratios)
        years[-1][0] = (known[base][0] + known[base - 1][0]) / 2
    return np.stack(years[1:])


def errors_of(case: Case, settings: Settings) -> tuple[Array, set[str]]:
    """`(method, horizon, group)` as shares of the outcome, ours first, and the problems' codes."""
    made = estimate(case.history, replace(settings, last_year=case.origin + HORIZONS[-1]))
    groups = {year: in_groups(persons) for year, persons in case.known.items()}
    forecasts = [
        in_groups(project(made.assumptions).population[1:].sum(axis=(1, 2))),
        naive.constant(groups, HORIZONS),
        naive.linear(groups, HORIZONS, years=1),
        naive.linear(groups, HORIZONS, years=3),
        in_groups(cohort_ratios(case.known)),
    ]
    unknown = np.full_like(case.truth[case.origin], np.nan)
    truth = in_groups(np.stack([case.truth.get(case.origin + h, unknown) for h in HORIZONS]))
    return ratio(np.stack(forecasts), truth) - 1, {problem.code for problem in made.problems}


def cases(name: str, sample: int | None = None, seed: int = 1) -> list[Case]:
    """Each area at each origin that has five years before it, and one after."""
    panel = panels.panel(name)
    areas = panels.sampled(panel.histories, sample, seed)
    found = (Case(panel, area, origin) for area in areas for origin in ORIGINS[name])
    return [case for case in found if {*range(case.origin - 5, case.origin + 2)} <= {*case.truth}]


def ratios(errors: Array) -> Array:
    """`(horizon, group)`: our median absolute error over the best naive method's."""
    ours, *rivals = np.nanmedian(np.abs(errors), axis=0)
    return ratio(ours, np.min(rivals, axis=0))


def report(name: str, sample: int | None, seed: int, settings: Settings) -> Iterator[str]:
    """Markdown lines for one panel."""
    scored = cases(name, sample, seed)
    by_case, codes = zip(*(errors_of(case, settings) for case in scored), strict=True)
    errors = np.stack(by_case)
    parts = {"all": np.ones(len(scored), dtype=bool)}
    parts[f"over {LARGE:,}"] = np.array([case.size > LARGE for case in scored])
    parts["held out"] = np.array([case.held_out for case in scored])
    rows = []
    for label, kept in parts.items():
        if label == "all" or 0 < kept.sum() < len(kept):
            cells = [", ".join(f"{r:.2f}" for r in group) for group in ratios(errors[kept]).T]
            biases = np.nanmedian(errors[kept, 0, :, 1], axis=0)
            rows.append([label, kept.sum(), *cells, ", ".join(f"{bias:+.1%}" for bias in biases)])
    yield f"## {panels.panel(name).title}: one, two and three years ahead"
    yield from table(["cases", "number", *GROUPS, "bias at age 0"], rows)
    yield ""
    recent = [case.origin >= 1999 for case in scored]
    mean = np.abs(errors[recent, 0, 0, 0]).mean()
    yield f"Mean error in next year's total, from the year 2000: {mean:.2%}."
    for code, about in WARNINGS.items():
        yield f"Warned of {about}: {sum(code in own for own in codes)} of {len(codes)} cases."
