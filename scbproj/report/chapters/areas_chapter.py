"""The regions: all of them side by side, and then a section for each."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from scbproj.catalogue import Language, Word
from scbproj.document.chapters import Block, Heading
from scbproj.document.chart_figures import figure
from scbproj.document.page import GREY, Chart, Column, Series, Table, year_column
from scbproj.features.regions.region_data import Regions
from scbproj.features.regions.report.area_totals import Areas
from scbproj.model.age_groups import EVERYONE, UPPER_SECONDARY, AgeGroup
from scbproj.model.axes import Array, ratio
from scbproj.model.budget import shown_parts
from scbproj.model.past import observed_in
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

_MOST_BARS, _MOST_NAMED, _FEWEST_FOR_AN_INDEX = 20, 8, 10


def blocks(timeline: Timeline, language: Language) -> Iterator[Block]:
    results = timeline.results
    assert results.regional is not None
    regions = results.regional.regions
    areas = Areas.of(results.regional, results.outcome, language)
    ways = [Change.of(counts, TOTAL_DRIFT).way for counts in areas.population.T[: areas.regions]]
    counts = {way: ways.count(way) or phrase("areas_none") for way in ("up", "down")}
    lead = phrase("areas_lead", count=areas.regions, **counts)
    yield from paragraph([lead, *findings.regions_changing_most(results)], language)
    summed = phrase("areas_sum" if regions.consistent else "areas_free")
    yield from paragraph([*regions_reason(results), summed, phrase("areas_unsure")], language)
    yield from overview_tables(areas, regions, language)
    if areas.regions > 1 and areas.population[0, : areas.regions].all():
        yield figure(_ranking(areas, language), language)
    for row, name in sections(regions):
        yield Heading(name, together=True)
        yield from _area(timeline, areas, row, name, language)


def _names(regions: Regions) -> Sequence[str]:
    """The regions' names, or their codes too if two have the same."""
    names = [regions.names.get(code, code) for code in regions.codes]
    return names if len({*names}) == len(names) else regions.labels


def sections(regions: Regions) -> list[tuple[int, str]]:
    """The row in `Areas` and the name of each region, and of each group of several."""
    groups = enumerate(regions.groups.items(), len(regions.codes))
    return [*enumerate(_names(regions)), *((row, n) for row, (n, codes) in groups if codes[1:])]


def _balances(areas: Areas) -> dict[str, Array]:
    """Natural increase and the net of all moves, by row, summed over the years."""
    domestic = areas.net("moves_in", "moves_out")
    international = areas.net("immigration", "emigration") + areas.flows.get("net_migration", 0)
    return {
        "natural_increase": areas.net("births", "deaths").sum(axis=0),
        "moves": domestic.sum(axis=0) + international.sum(axis=0),
    }


def overview_tables(areas: Areas, regions: Regions, language: Language) -> list[Table]:
    """The regions with their sum, and the groups of regions in a table of their own."""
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

    def table(rows: Sequence[int], title: Word, note: Word) -> Table:
        kept = [replace(c, values=[c.values[row] for row in rows]) for c in columns]
        sums = [at for at, row in enumerate(rows) if row >= groups.stop]
        return Table(kept, title[language], note[language], sums)

    groups = range(areas.regions, areas.regions + len(regions.groups))
    others = [row for row in range(len(areas.labels)) if row not in groups]
    tables = [table(others, phrase("areas_table", years=areas.years), phrase("areas_note"))]
    if groups:
        tables.append(
            table(groups, phrase("groups_table", years=areas.years), phrase("groups_note"))
        )
    return tables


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
    timeline: Timeline, areas: Areas, row: int, name: str, language: Language
) -> Iterator[Block]:
    results, years, by_age = timeline.results, areas.years, areas.whole[:, row]
    assert results.regional is not None
    regions, limits = results.regional.regions, _limits(results, row)
    codes = [*((code,) for code in regions.codes), *regions.groups.values()][row]
    planned = findings.planned_groups(results)
    del planned[UPPER_SECONDARY]
    counts = by_age.sum(axis=-1)
    change = Change.of(counts, TOTAL_DRIFT)
    balances = {kind: part[row] for kind, part in _balances(areas).items()}
    sentences = [
        *findings.population_sentences(counts, years, change),
        *findings.main_cause(change, balances),
    ]
    if codes[1:]:
        names = [_names(regions)[regions.codes.index(code)] for code in codes]
        key = "group_of" if len(codes) <= _MOST_NAMED else "group_of_many"
        sentences.insert(0, phrase(key, names=names, count=len(codes)))
    if limits:
        step = rounding_step((limits[1] - limits[0])[-1] / 2)
        low, high = (rounded(limit[-1], step) for limit in limits)
        sentences.append(phrase("area_interval", year=years[-1], low=low, high=high))
    yield from paragraph(sentences, language)
    yield from paragraph(_group_sentences(by_age, years, planned), language)

    drawn = {term("total", language): EVERYONE} | {g.label(language): g for g in planned}
    past = observed_in(results.given.past, codes, years[0], counts[0], drawn.values())
    before = len(past[0])
    lines = [
        Series(Column(label, 100 * persons / persons[before], "decimal1"), "line", colour)
        for colour, (label, group), observed in zip(
            (GREY, 0, 2, 1), drawn.items(), past, strict=True
        )
        if (persons := np.append(observed, group.total(by_age)))[before] >= _FEWEST_FOR_AN_INDEX
    ]
    if lines:
        title, unit = phrase("area_chart", name=name), Word("report.index", {"year": years[0]})
        year = year_column(range(years[0] - before, years.stop), language)
        chart = Chart(title[language], year, lines, unit[language], from_zero=False)
        yield by_year_figure(replace(chart, observed=before and before + 1).dashed(), language)

    title = phrase("area_by_age", name=name)
    yield replace(age_table(by_age, years, language), title=title[language])


def _group_sentences(by_age: Array, years: range, planned: dict[AgeGroup, str]) -> Iterator[Word]:
    for group, key in planned.items():
        who, counts = word(f"who_{key}", age=group.first), group.total(by_age)
        change = Change.of(counts, GROUP_DRIFT)
        yield findings.change_sentence(who, counts, years, change, with_year=False)
