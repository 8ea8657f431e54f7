"""The regions: all of them side by side, and then a section for each."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from scbproj.catalogue import Language, Word
from scbproj.document.chapters import Block, Heading
from scbproj.document.chart_figures import figure
from scbproj.document.page import GREY, Chart, Column, Series, Table, year_column
from scbproj.features.regions.report.area_totals import Areas
from scbproj.model.age_groups import UPPER_SECONDARY, AgeGroup
from scbproj.model.axes import Array, ratio
from scbproj.model.budget import shown_parts, whole_persons
from scbproj.model.results import Results
from scbproj.report.chapters.common_blocks import by_year_figure, paragraph, phrase, term
from scbproj.report.summary import findings
from scbproj.report.summary.age_table import age_table
from scbproj.report.summary.assumptions_text import regions_reason
from scbproj.report.summary.wording import (
    GROUP_DRIFT,
    TOTAL_DRIFT,
    Change,
    rounded,
    rounding_step,
    word,
)
from scbproj.report.timeline import Timeline

_MOST_BARS, _FEWEST_FOR_AN_INDEX = 20, 10


def blocks(timeline: Timeline, language: Language) -> Iterator[Block]:
    results = timeline.results
    assert results.regional is not None
    regions = results.regional.regions
    areas = Areas.of(results.regional, results.outcome, language)
    ways = [Change.of(counts, TOTAL_DRIFT).way for counts in areas.population.T[: areas.regions]]
    counts = {way: ways.count(way) or phrase("areas_none") for way in ("up", "down")}
    lead = phrase("areas_lead", count=areas.regions, **counts)
    yield from paragraph([lead, *findings.places(results)], language)
    summed = phrase("areas_sum" if regions.consistent else "areas_free")
    yield from paragraph([*regions_reason(results), summed, phrase("areas_unsure")], language)
    yield overview_table(areas, language)
    if areas.regions > 1 and areas.population[0, : areas.regions].all():
        yield figure(_ranking(areas, language), language)
    names = [regions.names.get(code, code) for code in regions.codes]
    planned = findings.planned_groups(results)
    del planned[UPPER_SECONDARY]
    for row, name in enumerate(
        [*(names if len({*names}) == len(names) else regions.labels), *regions.groups]
    ):
        yield from _area(areas, row, name, planned, _limits(results, row), language)


def _balances(areas: Areas) -> dict[str, Array]:
    """Natural increase and the net of all moves, by row, summed over the years."""
    domestic = areas.net("moves_in", "moves_out")
    international = areas.net("immigration", "emigration") + areas.flows.get("net_migration", 0)
    return {
        "natural_increase": areas.net("births", "deaths").sum(axis=0),
        "moves": domestic.sum(axis=0) + international.sum(axis=0),
    }


def overview_table(areas: Areas, language: Language) -> Table:
    first, last = areas.population[[0, -1]]
    parts = shown_parts(first, np.array(list(_balances(areas).values())))
    columns = [
        Column(term("region", language), areas.labels, "text"),
        Column(areas.years[0], first),
        Column(areas.years[-1], last),
        Column(phrase("change")[language], parts.sum(axis=0), "signed"),
        Column(word("relative")[language], ratio(last - first, first), "signed_percent"),
        Column(term("natural_increase", language), parts[0], "signed"),
        Column(term("net_total", language), parts[1], "signed"),
    ]
    title, note = (
        phrase(key, years=areas.years)[language] for key in ("areas_table", "areas_note")
    )
    return Table(columns, title, note, range(areas.regions, len(areas.labels)))


def _ranking(areas: Areas, language: Language) -> Chart:
    first, last = areas.population[[0, -1], : areas.regions]
    growth = last / first - 1
    order, key = np.argsort(-growth, kind="stable"), "ranking"
    if len(order) > _MOST_BARS:
        order, key = np.delete(order, np.s_[_MOST_BARS // 2 : -_MOST_BARS // 2]), "ranking_ends"
    names = Column(term("region", language), [areas.labels[at] for at in order], "text")
    bars = Series(Column(phrase("change")[language], growth[order], "signed_percent"), "bar", 0)
    title = phrase(key, years=areas.years, count=_MOST_BARS // 2)[language]
    return Chart(title, names, [bars], horizontal=True)


def _limits(results: Results, row: int) -> tuple[Array, Array] | None:
    """The 80% interval of one area's population, if the regions were simulated."""
    if results.intervals is None or results.intervals.regions is None:
        return None
    quantiles = results.intervals.regions.quantiles
    return quantiles["lower_80"][:, 0, row], quantiles["upper_80"][:, 0, row]


def _area(
    areas: Areas,
    row: int,
    name: str,
    planned: dict[AgeGroup, str],
    limits: tuple[Array, Array] | None,
    language: Language,
) -> Iterator[Block]:
    years = areas.years
    by_age = whole_persons(areas.by_age[:, row]).astype(float)
    counts = by_age.sum(axis=-1)
    change = Change.of(counts, TOTAL_DRIFT)
    balances = {kind: part[row] for kind, part in _balances(areas).items()}
    yield Heading(name)
    sentences = [
        *findings.population_sentences(counts, years, change),
        *findings.main_cause(change, balances),
    ]
    if limits:
        step = rounding_step((limits[1] - limits[0])[-1] / 2)
        low, high = (rounded(limit[-1], step) for limit in limits)
        sentences.append(phrase("area_interval", year=years[-1], low=low, high=high))
    yield from paragraph(sentences, language)
    yield from paragraph(_group_sentences(by_age, years, planned), language)

    drawn = {term("total", language): areas.population[:, row]} | {
        group.label(language): group.total(areas.by_age[:, row]) for group in planned
    }
    lines = [
        Series(Column(label, 100 * persons / persons[0], "decimal1"), "dashed", colour)
        for colour, (label, persons) in zip((GREY, 0, 2, 1), drawn.items(), strict=True)
        if persons[0] >= _FEWEST_FOR_AN_INDEX
    ]
    if lines:
        title, unit = phrase("area_chart", name=name), Word("report.index", {"year": years[0]})
        year = year_column(years, language)
        chart = Chart(title[language], year, lines, unit[language], from_zero=False)
        yield by_year_figure(chart, language)

    title = phrase("area_by_age", name=name)
    yield replace(age_table(by_age, years, language), title=title[language])


def _group_sentences(by_age: Array, years: range, planned: dict[AgeGroup, str]) -> Iterator[Word]:
    for group, key in planned.items():
        who, counts = word(f"who_{key}", age=group.first), group.total(by_age)
        change = Change.of(counts, GROUP_DRIFT)
        yield findings.change_sentence(who, counts, years, change, with_year=False)
