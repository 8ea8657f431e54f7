"""What has changed since the last round, and why."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from scbproj.catalogue import Language, Word
from scbproj.document.chapters import Block
from scbproj.document.key_figures import FIGURES, figure_label
from scbproj.document.page import Column, Series, Table, shown
from scbproj.model.axes import Array, ratio
from scbproj.model.budget import shown_difference, shown_parts
from scbproj.model.indicators import total
from scbproj.model.past import EVENTS, RATES
from scbproj.model.results import Results
from scbproj.report.chapters.common_blocks import (
    by_year_figure,
    heading,
    paragraph,
    phrase,
    term,
    whole_persons_in,
)
from scbproj.report.result_charts import population_chart
from scbproj.report.summary.age_table import group_label
from scbproj.report.summary.findings import change_in
from scbproj.report.summary.wording import about, rounding_step, way
from scbproj.report.timeline import Timeline, with_balances

_SIGNS = {"births": 1, "deaths": -1, "net_moves": 1, "net_migration": 1}
"""The parts of a year's change."""


def common_years(results: Results) -> range:
    """The years that both rounds project, up to the last that both have a population for."""
    kept, years = results.given.last_round, results.given.years
    known = [year for year in years if kept and year in kept.figures["population"]]
    return range(years[0], max(known, default=0) + 1)


def old_figures(timeline: Timeline) -> dict[str, Array]:
    """The last round's figures, as `Timeline.figures` has this round's."""
    kept = timeline.results.given.last_round
    assert kept is not None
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


def headline(timeline: Timeline) -> Iterator[Word]:
    if years := common_years(timeline.results):
        old, new = _last_totals(timeline, years)
        difference = round(new) - round(old)
        persons = about(abs(difference), _step(timeline, difference))
        yield phrase(f"revised_{way(difference)}", persons=persons, year=years[-1])


def _step(timeline: Timeline, difference: float) -> int:
    return rounding_step(change_in(timeline.results).uncertainty, difference)


def _last_totals(timeline: Timeline, years: range) -> tuple[float, float]:
    at = timeline.years.index(years[-1])
    return old_figures(timeline)["population"][at], timeline.figures["population"][at]


def blocks(timeline: Timeline, language: Language) -> Iterator[Block]:
    years, old = common_years(timeline.results), old_figures(timeline)
    parts = _parts(timeline, old, years)
    yield from paragraph([*headline(timeline), *_main_reasons(timeline, parts)], language)

    chart = population_chart(timeline, language, scenarios=False)
    line = chart.series[-1]
    series = [
        replace(line, column=replace(line.column, header=phrase("this_round")[language])),
        Series(Column(phrase("last_round_name")[language], old["population"]), "dashed", 1),
    ]
    title = phrase("both_rounds")[language]
    yield by_year_figure(replace(chart, series=series), language, title)

    if parts:
        labels = [phrase(f"part_{name}", year=years[0] - 1)[language] for name in parts]
        columns = [
            Column("", [*labels, phrase("whole_difference")[language]], "text"),
            Column(term("persons", language), [*parts.values(), sum(parts.values())], "signed"),
        ]
        title = phrase("parts_title", year=years[-1])[language]
        yield Table(columns, title, phrase("parts_note", years=years)[language], [len(parts)])
    yield from _levels(timeline, old, years, language)
    yield from _by_group_and_region(timeline, years[-1], language)


def _parts(timeline: Timeline, old: Mapping[str, Array], years: range) -> dict[str, int]:
    """The difference in the last common year, in whole persons that sum to it."""
    old_sums, new_sums = (summed_parts(timeline, one, years) for one in (old, timeline.figures))
    old_start, new_start = (one["population"][timeline.base] for one in (old, timeline.figures))
    start = new_start - old_start
    if not ({"births", "deaths"} <= old_sums.keys() and np.isfinite(start)):
        return {}
    parts = {"start": start}
    for name, sign in _SIGNS.items():
        if name in old_sums:
            parts[name] = sign * (new_sums.get(name, 0.0) - old_sums[name])
    before, now = _last_totals(timeline, years)
    rest = now - before - sum(parts.values())
    if abs(rest) >= 0.5:
        parts["other"] = rest
    else:
        parts["start"] += rest  # what the sheet's rounding leaves over
    # The start's part must be the error that the base year's chapter shows. Births take the rest.
    shown_start = round(new_start) - round(old_start)
    parts["births"] += parts["start"] - shown_start
    parts["start"] = shown_start
    persons = shown_parts(np.array(before), np.array(list(parts.values())))
    return dict(zip(parts, map(int, persons), strict=True))


def _main_reasons(timeline: Timeline, parts: Mapping[str, int]) -> Iterator[Word]:
    """The largest part each way, and first the one that goes the way of the difference."""
    sign = 1 if sum(parts.values()) >= 0 else -1
    for key, direction in (("mostly", sign), ("against", -sign)):
        name = max(parts, key=lambda name: direction * parts[name], default="other")
        if name != "other" and direction * parts[name] > 0:
            persons = about(abs(parts[name]), _step(timeline, parts[name]))
            cause = phrase(f"{name}_{way(parts[name])}")
            yield phrase(f"{key}_{way(direction)}", cause=cause, persons=persons)


def _levels(
    timeline: Timeline, old: Mapping[str, Array], years: range, language: Language
) -> Iterator[Block]:
    rows = slice(timeline.base + 1, timeline.base + 1 + len(years))
    cells = {}
    for name in (*RATES, *EVENTS):
        if name in old and name in timeline.figures and np.isfinite(old[name][rows]).all():
            style = FIGURES[name].style
            decimals = {"decimal2": 2, "decimal1": 1}.get(style, 0)
            a, b = (round(one[name][rows].mean(), decimals) for one in (old, timeline.figures))
            change = ("+" if b > a else "") + shown(b - a, style if decimals else "count", language)
            cells[figure_label(name, language)] = [
                shown(a, style, language),
                shown(b, style, language),
                change,
            ]
    if cells:
        yield heading("changed_levels", language)
        values = zip(_headers(language), zip(*cells.values(), strict=True), strict=True)
        columns = [Column("", list(cells), "text"), *(Column(*named) for named in values)]
        yield Table(columns, phrase("levels_title", years=years)[language])


def _by_group_and_region(timeline: Timeline, year: int, language: Language) -> Iterator[Block]:
    results, at = timeline.results, timeline.years.index(year)
    kept = results.given.last_round
    assert kept is not None
    by_age = {
        group_label(group, language): (by_year[year], whole_persons_in(timeline, group)[at])
        for group, by_year in kept.groups.items()
        if year in by_year and group.fits(results.given.open_age)
    }
    by_region = {}
    if results.regional:
        regions = results.regional.regions
        persons = total(results.regional.outcome.population[at - timeline.base])
        for code, by_year in kept.regions.items():
            if year in by_year and (position := regions.position(code)) is not None:
                by_region[regions.labels[position]] = by_year[year], persons[position]
    if by_age or by_region:
        yield heading("changed_groups_and_areas" if by_region else "changed_groups", language)
    for key, pairs in (("rounds_by_age", by_age), ("rounds_by_area", by_region)):
        if pairs:
            a, b = np.array(list(pairs.values())).T
            headers, difference = _headers(language), shown_difference(a, b)
            columns = [
                Column("", list(pairs), "text"),
                Column(headers[0], a),
                Column(headers[1], b),
                Column(headers[2], difference, "signed"),
                Column(Word("summary.relative")[language], ratio(difference, a), "signed_percent"),
            ]
            yield Table(columns, phrase(key, year=year)[language])


def _headers(language: Language) -> list[str]:
    names = [phrase(key)[language] for key in ("last_round_name", "this_round")]
    return [*names, term("difference", language)]
