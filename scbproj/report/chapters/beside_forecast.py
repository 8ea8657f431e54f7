"""This forecast beside another, which is the last round's or an outside one such as SCB's."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from scbproj.catalogue import Language, Word
from scbproj.document.page import Chart, Column, Series, Table
from scbproj.features.last_round.kept_forecast import ByYear, KeptForecast
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import Array, ratio
from scbproj.model.budget import shown_difference, shown_parts
from scbproj.model.past import EVENTS, RATES
from scbproj.model.results import Results
from scbproj.report.chapters.common_blocks import (
    phrase,
    term,
)
from scbproj.report.result_charts import population_chart
from scbproj.report.summary.age_table import group_label
from scbproj.report.summary.findings import change_in
from scbproj.report.summary.wording import about, rounding_step, way
from scbproj.report.timeline import Timeline, with_balances

_SIGNS = {"births": 1, "deaths": -1, "net_moves": 1, "net_migration": 1}
"""The parts of a year's change."""


def common_years(results: Results, kept: KeptForecast) -> range:
    """Our years, up to the last that `kept` has a population for."""
    years = results.given.years
    known = [year for year in years if year in kept.figures["population"]]
    return range(years[0], max(known, default=0) + 1)


def old_figures(timeline: Timeline, kept: KeptForecast) -> dict[str, Array]:
    """The figures of `kept`, as `Timeline.figures` has this round's."""
    figures = {
        name: np.array([kept.figures.get(name, {}).get(year, np.nan) for year in timeline.years])
        for name in ("population", *EVENTS, *RATES)
    }
    return with_balances(figures | {"net_moves": figures["moves_in"] - figures["moves_out"]})


def summed_parts(
    timeline: Timeline, figures: Mapping[str, Array], years: range
) -> dict[str, float]:
    """Each part of the change that is known in all these years, summed over them."""
    if years[0] not in timeline.years:
        return {}
    rows = slice(timeline.years.index(years[0]), timeline.years.index(years[-1]) + 1)
    sums = {name: float(figures[name][rows].sum()) for name in _SIGNS if name in figures}
    return {name: persons for name, persons in sums.items() if np.isfinite(persons)}


def last_totals(timeline: Timeline, kept: KeptForecast) -> tuple[float, float]:
    """The population in the last common year: in `kept`, and in this round."""
    year = common_years(timeline.results, kept)[-1]
    ours = timeline.figures["population"][timeline.years.index(year)]
    return kept.figures["population"][year], ours


def difference_by_cause(timeline: Timeline, kept: KeptForecast) -> dict[str, int]:
    """The difference in the last common year, in whole persons that sum to it.

    It has the causes that both forecasts have figures for, and the rest as `other`.
    """
    years, old = common_years(timeline.results, kept), old_figures(timeline, kept)
    old_start, new_start = (one["population"][timeline.base] for one in (old, timeline.figures))
    old_sums, new_sums = (summed_parts(timeline, one, years) for one in (old, timeline.figures))
    # A net that stands alone, with no flows beside it, holds all moves.
    is_one_net = "net_migration" in old_sums and not {"net_moves", "immigration"} & old.keys()
    if timeline.only_net != is_one_net and {"net_moves", "net_migration"} <= {*old_sums, *new_sums}:
        for sums in (old_sums, new_sums):
            nets = [sums.pop(name) for name in ("net_moves", "net_migration") if name in sums]
            sums |= {"net_total": sum(nets)} if nets else {}
    parts = {"start": new_start - old_start} if np.isfinite(old_start) else {}
    for name, persons in old_sums.items():
        parts[name] = _SIGNS.get(name, 1) * (new_sums.get(name, 0.0) - persons)
    if not parts:
        return {}
    before, now = last_totals(timeline, kept)
    if abs(now - before - sum(parts.values())) >= 0.5 or not old_sums:
        parts["other"] = 0.0
    if "start" in parts:  # it must be the error that the base year's chapter shows
        parts["start"] = round(new_start) - round(old_start)
    takes_rest = "other" if "other" in parts else next(iter(old_sums))
    parts[takes_rest] += now - before - sum(parts.values())
    whole = shown_parts(np.array(before), np.array(list(parts.values())))
    return dict(zip(parts, map(int, whole), strict=True))


def main_reasons(timeline: Timeline, parts: Mapping[str, int]) -> Iterator[Word]:
    """The largest part each way, and first the one that goes the way of the difference."""
    sign = 1 if sum(parts.values()) >= 0 else -1
    for key, direction in (("mostly", sign), ("against", -sign)):
        name = max(parts, key=lambda name: direction * parts[name], default="other")
        if name == "other" or direction * parts[name] <= 0:
            return  # "against that" cannot stand without the main reason
        persons = rounded_difference(timeline, parts[name])
        cause = phrase(f"{name}_{way(parts[name])}")
        yield phrase(f"{key}_{way(direction)}", cause=cause, persons=persons)


def rounded_difference(timeline: Timeline, difference: float) -> Word:
    """The size of a difference for a sentence, rounded as the forecast's uncertainty calls for."""
    step = rounding_step(change_in(timeline.results).uncertainty, difference)
    return about(abs(difference), step)


def causes_table(parts: Mapping[str, int], years: range, title: str, language: Language) -> Table:
    labels = [phrase(f"part_{name}", year=years[0] - 1)[language] for name in parts]
    columns = [
        Column("", [*labels, phrase("whole_difference")[language]], "text"),
        Column(term("persons", language), [*parts.values(), sum(parts.values())], "signed"),
    ]
    return Table(columns, title, phrase("parts_note", years=years)[language], [len(parts)])


def chart_beside(
    timeline: Timeline, group: AgeGroup, others: Mapping[str, ByYear], language: Language
) -> Chart:
    """Our population in an age group, and a line for each of the named other forecasts."""
    chart = population_chart(timeline, language, group, scenarios=False)
    line = chart.series[-1]
    series = [replace(line, column=replace(line.column, header=phrase("this_round")[language]))]
    for name, by_year in others.items():
        # A forecast that is given for some years only is drawn straight between them.
        given = np.array(sorted(by_year.items())).T
        persons = np.interp(timeline.years, given[0], given[1], left=np.nan, right=np.nan)
        series.append(Series(Column(name, persons), "dashed", len(series)))
    return replace(chart, series=series)


def pairs_by_age(
    timeline: Timeline, kept: KeptForecast, year: int, language: Language
) -> dict[str, tuple[float, float]]:
    """Each age group's population in a year, by its label: in `kept`, and in this round."""
    at = timeline.years.index(year)
    return {
        group_label(group, language): (by_year[year], timeline.persons(group)[at])
        for group, by_year in kept.groups.items()
        if year in by_year and group.fits(timeline.results.given.open_age)
    }


def pairs_table(
    pairs: Mapping[str, tuple[float, float]], name: str, title: str, language: Language
) -> Table:
    """The forecast called `name`, this round and the difference, in a row for each pair."""
    a, b = np.array(list(pairs.values())).T
    difference = shown_difference(a, b)
    columns = [
        Column("", list(pairs), "text"),
        Column(name, a),
        Column(phrase("this_round")[language], b),
        Column(term("difference", language), difference, "signed"),
        Column(Word("summary.relative")[language], ratio(difference, a), "signed_percent"),
    ]
    return Table(columns, title)
