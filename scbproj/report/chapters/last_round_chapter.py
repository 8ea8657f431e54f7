"""What has changed since the last round, and why."""

from collections.abc import Iterator, Mapping

import numpy as np

from scbproj.catalogue import Language, Word
from scbproj.document.chapters import Block
from scbproj.document.key_figures import FIGURES, figure_label
from scbproj.document.page import Column, Table, shown
from scbproj.features.last_round.kept_forecast import KeptForecast
from scbproj.model.age_groups import EVERYONE
from scbproj.model.axes import Array
from scbproj.model.indicators import total
from scbproj.model.past import EVENTS, RATES
from scbproj.model.results import Results
from scbproj.report.chapters import beside_forecast as beside
from scbproj.report.chapters.common_blocks import (
    by_year_figure,
    heading,
    paragraph,
    phrase,
    term,
)
from scbproj.report.summary.wording import way
from scbproj.report.timeline import Timeline


def has_data(results: Results) -> bool:
    kept = results.given.last_round
    return bool(kept and beside.common_years(results, kept))


def headline(timeline: Timeline) -> Iterator[Word]:
    kept = timeline.results.given.last_round
    if kept and (years := beside.common_years(timeline.results, kept)):
        old, new = beside.last_totals(timeline, kept)
        difference = round(new) - round(old)
        persons = beside.rounded_difference(timeline, difference)
        yield phrase(f"revised_{way(difference)}", persons=persons, year=years[-1])


def blocks(timeline: Timeline, language: Language) -> Iterator[Block]:
    kept = timeline.results.given.last_round
    assert kept is not None
    years = beside.common_years(timeline.results, kept)
    parts = beside.difference_by_cause(timeline, kept)
    parts = parts if {"start", "births", "deaths"} <= parts.keys() else {}
    yield from paragraph([*headline(timeline), *beside.main_reasons(timeline, parts)], language)

    name = phrase("last_round_name")[language]
    chart = beside.chart_beside(timeline, EVERYONE, {name: kept.figures["population"]}, language)
    yield by_year_figure(chart, language, phrase("both_rounds")[language])
    if parts:
        title = phrase("parts_title", year=years[-1])[language]
        yield beside.causes_table(parts, years, title, language)
    yield from _levels(timeline, beside.old_figures(timeline, kept), years, language)
    yield from _by_group_and_region(timeline, kept, years[-1], language)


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
        headers = [phrase(key)[language] for key in ("last_round_name", "this_round")]
        headers.append(term("difference", language))
        values = zip(headers, zip(*cells.values(), strict=True), strict=True)
        columns = [Column("", list(cells), "text"), *(Column(*named) for named in values)]
        yield Table(columns, phrase("levels_title", years=years)[language])


def _by_group_and_region(
    timeline: Timeline, kept: KeptForecast, year: int, language: Language
) -> Iterator[Block]:
    results, at = timeline.results, timeline.years.index(year)
    by_age = beside.pairs_by_age(timeline, kept, year, language)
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
            title, name = phrase(key, year=year)[language], phrase("last_round_name")[language]
            yield beside.pairs_table(pairs, name, title, language)
