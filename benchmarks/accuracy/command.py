"""Score the defaults on real areas, beside the naive methods."""

import argparse
import ast
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from importlib import import_module
from typing import get_args

import numpy as np

from benchmarks.accuracy import districts, next_years, panels, scoring
from benchmarks.accuracy.scoring import GROUPS, HORIZONS, METHODS, SCORED, Errors, table
from benchmarks.measuring import DATA
from scbproj.estimation import trend_blend
from scbproj.estimation.method import Method, MethodName
from scbproj.estimation.settings import Settings
from scbproj.evaluation import naive
from scbproj.model.axes import Array

AIMS = {"norway": 0.88, "counties": 0.70, "linkoping": 0.80}
SIZES = {
    "under 2,000": 2_000,
    "2,000–10,000": 10_000,
    "10,000–50,000": 50_000,
    "50,000–1,000,000": 1_000_000,
    "over 1,000,000": np.inf,
}
"""Each class of population size, with its upper limit."""
OTHER_PARTS = {
    "coverage": "coverage",
    "interval-fit": "interval_fit",
    "gross-or-net": "gross_or_net",
    "housing": "housing",
}
"""Run only when named: modules of this package, each with `report(sample, seed)`."""
TOTALS_ORIGINS = range(1976, 2015, 5)


def main(given: Sequence[str]) -> int:
    """Exit 3 if an aim is missed by the defaults on a whole panel, and 2 without the data."""
    names = [*panels.PANELS, *panels.TOTALS, "sub-areas", *OTHER_PARTS]
    parser = argparse.ArgumentParser(prog="python -m benchmarks accuracy", description=__doc__)
    add = parser.add_argument
    add("panels", nargs="*", metavar="PANEL", help=f"any of {', '.join(names)}")
    add("--sample", type=int, metavar="N", help="score so many areas of each panel")
    add("--seed", type=int, default=1, help="of the sample (default: 1)")
    add("--method", choices=get_args(MethodName), help="default: that of `estimate`")
    add("--population-alone", action="store_true", help="hide sexes, events and the country")
    add("--next-years", action="store_true", help="score one to three years ahead instead")
    add("--vary", action="append", default=[], metavar="NAME=VALUE", help="a constant to change")
    arguments = parser.parse_args(given)
    try:
        settings = varied(Settings(method=arguments.method), arguments.vary)
    except (ValueError, SyntaxError) as fault:
        parser.error(f"--vary takes NAME=VALUE, as in scbproj/estimation/method.py: {fault}")
    if arguments.vary and OTHER_PARTS.keys() & arguments.panels:
        parser.error(f"--vary does not reach {', '.join(OTHER_PARTS)}")
    if set(arguments.panels) - set(names) or (
        arguments.sample is not None and arguments.sample < 1
    ):
        parser.error(f"the panels are {', '.join(names)}, and a sample is at least 1")
    if not (DATA / "panels").is_dir():
        parser.error(f"there are no panels in {DATA}; set SCBPROJ_DATA to the folder of real data")

    if arguments.next_years:
        if set(arguments.panels) - set(panels.PANELS) or arguments.population_alone:
            parser.error(f"--next-years takes the panels {', '.join(panels.PANELS)}, as they are")
        for name in arguments.panels or panels.PANELS:
            _print(next_years.report(name, arguments.sample, arguments.seed, settings))
        return 0

    is_changed = arguments.method or arguments.vary or arguments.population_alone
    by_defaults = not (arguments.sample or is_changed)
    missed = False
    for name in arguments.panels or [*panels.PANELS, *panels.TOTALS]:
        if name in OTHER_PARTS:
            part = import_module(f"benchmarks.accuracy.{OTHER_PARTS[name]}")
            _print(part.report(arguments.sample, arguments.seed))
            continue
        if name in panels.TOTALS:
            _print(_totals(name, arguments.sample, arguments.seed, settings.constants))
            continue
        if name == "sub-areas":
            _print(districts.report(settings))
            continue
        if not panels.panel(name).origins:  # it is too short for five years ahead
            _print(next_years.report(name, arguments.sample, arguments.seed, settings))
            continue
        cases = panels.cases(panels.panel(name), arguments.sample, arguments.seed)
        errors = scoring.errors_of(cases, settings, population_alone=arguments.population_alone)
        aim = AIMS.get(name) if by_defaults else None
        missed |= aim is not None and errors.score() > aim
        _print(_report(panels.panel(name).title, errors, aim))
    return 3 if missed else 0


def varied(settings: Settings, changes: Sequence[str]) -> Settings:
    """The settings with other values for the method's constants, each given as `NAME=VALUE`."""
    for change in changes:
        name, _, text = change.partition("=")
        if name not in vars(settings.constants):
            raise ValueError(f"the method has no constant {name}")
        value = {name: ast.literal_eval(text)}
        settings = replace(settings, varied=replace(settings.constants, **value))
        if name in vars(settings):  # it is the default of a setting
            settings = replace(settings, **value)
    return settings


def _print(lines: Iterable[str]) -> None:
    print(*lines, "", sep="\n", flush=True)


def _score(errors: Errors) -> str:
    return "" if np.isnan(errors.score()) else f"{errors.score():.2f}"


def _report(title: str, errors: Errors, aim: float | None) -> Iterator[str]:
    verdict = (
        "" if aim is None else f", aim {aim:.2f}: {'MISSED' if errors.score() > aim else 'met'}"
    )
    yield f"## {title}: score {_score(errors)}{verdict}"
    header = ["years ahead", "ages", "cases", *METHODS, "ratio", "bias"]
    yield from table(header, _cells(errors))

    classes = np.digitize(errors.sizes, list(SIZES.values()))
    parts = {name: errors.where(classes == at) for at, name in enumerate(SIZES)}
    parts |= {
        "chosen on": errors.where(~errors.held_out),
        "held out": errors.where(errors.held_out),
    }
    header = [
        "cases",
        "number",
        "score",
        *(f"{group}, {h} years" for h in SCORED for group in GROUPS),
    ]
    rows = [
        [name, len(part), _score(part), *(f"{e:.1%}" for h in SCORED for e in part.median(h)[0])]
        for name, part in parts.items()
        if _score(part)
    ]
    yield from table(header, rows)


def _cells(errors: Errors) -> Iterator[list[object]]:
    """Each method's median absolute error. Hamilton–Perry is interpolated at one year."""
    for horizon in (horizon for horizon in HORIZONS if len(errors.cases(horizon))):
        medians, ratios, bias = errors.median(horizon), errors.ratios(horizon), errors.bias(horizon)
        for at, group in enumerate(GROUPS):
            shown = [f"{median:.1%}" for median in medians[:, at]]
            count = len(errors.cases(horizon))
            yield [horizon, group, count, *shown, f"{ratios[at]:.2f}", f"{bias[at]:+.1%}"]


def _totals(name: str, sample: int | None, seed: int, method: Method) -> Iterator[str]:
    """Score the trend that Blend steers to, on a panel that has no ages to project."""
    areas = panels.totals(name)
    errors: dict[int, list[Array]] = {horizon: [] for horizon in SCORED}
    for area in panels.sampled(areas, sample, seed):
        totals = areas[area]
        for origin in (year for year in TOTALS_ORIGINS if year - 10 in totals and year in totals):
            known = {year: total for year, total in totals.items() if year <= origin}
            arrays = {year: np.array(total) for year, total in known.items()}
            rivals = [naive.constant(arrays, SCORED), naive.linear(arrays, SCORED)]
            forecasts = np.stack([trend_blend.trend(known, SCORED, method), *rivals], axis=-1)
            for horizon, forecast in zip(SCORED, forecasts, strict=True):
                if truth := totals.get(origin + horizon):
                    errors[horizon].append(np.abs(forecast / truth - 1))
    rows = []
    for horizon, cases in errors.items():
        medians = np.median(cases, axis=0)
        ratio = medians[0] / medians[1:].min()
        rows.append([horizon, len(cases), *(f"{m:.1%}" for m in medians), f"{ratio:.2f}"])
    yield f"## {panels.TOTALS[name][0]}: totals only, so only the trend is scored"
    yield from table(["years ahead", "cases", "trend", "constant", "linear", "ratio"], rows)
