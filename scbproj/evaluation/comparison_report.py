"""Two projections side by side, what changed between them, and what each change did."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from scbproj.catalogue import Language, Word, say
from scbproj.document.key_figures import FIGURES, by_year, figure_label, key_figures, line_chart
from scbproj.document.page import Chart, Column, Page, Series, Table, shown
from scbproj.document.tidy import Tidy, long_table
from scbproj.evaluation.changed_assumptions import changes_page
from scbproj.evaluation.comparison import (
    Comparison,
    last_by_region,
    last_parts,
    last_totals,
    population_in,
)
from scbproj.model.age_groups import DEFAULT_SETS, AgeGroup, fitted_set, group_totals
from scbproj.model.axes import Array, ratio
from scbproj.model.budget import shown_difference, shown_parts
from scbproj.model.results import Results


def pages(compared: Comparison, language: Language) -> list[Page]:
    made = [_overview(compared, language)]
    if compared.parts:
        made.append(_causes(compared, language))
    return [*made, changes_page(compared, language), _yearly(compared, language)]


def introduction(compared: Comparison, language: Language) -> list[str]:
    """What A and B are, and what limits the comparison."""
    a, b = compared.a, compared.b
    lines = [f"A: {_source(a, b, language)}", f"B: {_source(b, a, language)}"]
    if compared.obstacle:
        lines.append(say("comparison.side_by_side", language, why=compared.obstacle))
    elif a.outcome.years[0] != b.outcome.years[0]:
        older = "A" if a.outcome.years[0] < b.outcome.years[0] else "B"
        lines.append(say("comparison.older", language, older=older, year=compared.years[0]))
    if compared.parts and last_by_region(compared):
        lines.append(say("comparison.whole_only", language))
    return lines


def part_label(part: str, language: Language) -> str:
    catalogue = "comparison" if part in ("start", "moves", "naturalisation") else "term"
    return say(f"{catalogue}.{part}", language)


def _file(results: Results, other: Results) -> str:
    """The workbook's name, after its folder's if that is what tells the two apart."""
    own, others = results.given.provenance, other.given.provenance
    if own is None:
        return ""
    namesakes = others and own.path != others.path and own.path.name == others.path.name
    return str(Path(own.path.parent.name if namesakes else "", own.path.name))


def _source(results: Results, other: Results, language: Language) -> str:
    remarks = results.given.remarks
    words = [
        _file(results, other),
        results.given.title,
        results.scenario and Word("comparison.scenario", {"name": results.scenario})[language],
        say("comparison.years", language, years=results.outcome.years),
        remarks and remarks.modelled and say("comparison.modelled", language),
    ]
    return ", ".join(str(word) for word in words if word)


def _groups(compared: Comparison) -> list[AgeGroup]:
    """All ages, and then B's own groups, or A's, or the default ones, as far as both can tell."""
    a, b = compared.a.given, compared.b.given
    open_age, own = min(a.open_age, b.open_age), b.age_groups or a.age_groups
    sets = own.sets if own else [fitted_set(default, open_age) for default in DEFAULT_SETS]
    groups = (group for group_set in sets for group in group_set.groups if group.fits(open_age))
    return list(dict.fromkeys([AgeGroup(0), *groups]))


def _group_column(groups: Sequence[AgeGroup], language: Language) -> Column:
    names = [say("term.total", language), *(group.label(language) for group in groups[1:])]
    return Column(say("term.age_group", language), names, "text")


def _overview(compared: Comparison, language: Language) -> Page:
    tables, charts = [], []
    if compared.parts:
        table, chart = _parts_at_end(compared, language)
        tables, charts = [table], [chart]
    if compared.years:
        groups = _groups(compared)
        a, b = (
            group_totals(population_in(results, compared.years)[-1].sum(axis=(0, 1)), groups)
            for results in (compared.a, compared.b)
        )
        title = say("scenarios.at_end", language, year=compared.years[-1])
        columns = [_group_column(groups, language), *_beside(a, b, language)]
        tables += [Table(columns, title, bold_rows=[0]), *_by_region(compared, language)]
    years, figures = _figures(compared)
    title = say("term.population", language)
    yearly = by_year(title, years, figures["population"], "AB", "count", language)
    charts.append(line_chart(yearly, say("term.persons", language)))
    notes = introduction(compared, language)
    return Page("comparison", say("comparison.title", language), notes, [*tables, yearly], charts)


def _beside(a: Array, b: Array, language: Language) -> list[Column]:
    return [
        Column("A", a),
        Column("B", b),
        Column(say("comparison.difference", language), shown_difference(a, b), "signed"),
        Column(say("scenarios.percent", language), ratio(b - a, a), "signed_percent"),
    ]


def _parts_at_end(compared: Comparison, language: Language) -> tuple[Table, Chart]:
    names = [part_label(part, language) for part in compared.parts]
    persons = [*last_parts(compared).values()]
    columns = [
        Column(
            say("comparison.component", language),
            [*names, say("comparison.whole", language)],
            "text",
        ),
        Column(say("term.persons", language), [*persons, sum(persons)], "signed"),
    ]
    title = say("comparison.parts_in", language, year=compared.years[-1])
    series = [Series(columns[1], "bar", in_legend=False)]
    chart = Chart(title, columns[0], series, say("term.persons", language), horizontal=True)
    return Table(columns, title, bold_rows=[-1]), chart


def _by_region(compared: Comparison, language: Language) -> Iterator[Table]:
    if regions := last_by_region(compared):
        a, b = np.array(list(regions.values())).T
        names = Column(say("term.region", language), list(regions), "text")
        title = say("comparison.regions_in", language, year=compared.years[-1])
        yield Table([names, *_beside(a, b, language)], title)


def _causes(compared: Comparison, language: Language) -> Page:
    labels = [
        *(part_label(part, language) for part in compared.parts),
        say("comparison.whole", language),
    ]
    parts = np.stack([*compared.parts.values()])
    in_a = population_in(compared.a, compared.years).sum(axis=(1, 2))

    def with_sum(first: Array, exact: Array) -> Array:
        whole = shown_parts(first, exact)
        return np.vstack([whole, whole.sum(axis=0)])

    groups, year = _groups(compared), compared.years[-1]
    by_part = with_sum(group_totals(in_a[-1], groups), group_totals(parts[:, -1], groups))
    at_end = zip(labels, by_part, strict=True)
    by_group = Table(
        [_group_column(groups, language), *(Column(name, v, "signed") for name, v in at_end)],
        say("comparison.parts_in", language, year=year),
        bold_rows=[0],
    )
    title = say("comparison.parts_by_year", language)
    persons = with_sum(in_a.sum(axis=-1), parts.sum(axis=-1)).T
    yearly = by_year(title, compared.years, persons, labels, "signed", language)
    years, *bars, whole = yearly.columns
    series = [Series(bar, "bar") for bar in bars if any(bar.values)]
    chart = Chart(
        title, years, [*series, Series(whole)], say("term.persons", language), stacked=True
    )
    notes = [say("comparison.method", language)]
    if any(results.effective.housing_effect for results in (compared.a, compared.b)):
        notes.append(say("comparison.housing", language))
    title = say("comparison.causes_title", language)
    return Page("comparison_causes", title, notes, [by_group, yearly], [chart])


def _figures(compared: Comparison) -> tuple[range, dict[str, Array]]:
    """All the years of either, and each key figure as `(year, A and B)`."""
    sides = compared.a, compared.b
    spans = [results.outcome.population_years for results in sides]
    years = range(min(span.start for span in spans), max(span.stop for span in spans))
    figures: dict[str, Array] = {}
    for side, (results, span) in enumerate(zip(sides, spans, strict=True)):
        for name, values in key_figures(results.effective, results.outcome).items():
            both = figures.setdefault(name, np.full((len(years), 2), np.nan))
            both[years.index(span[0]) : years.index(span[-1]) + 1, side] = values
    return years, {name: figures[name] for name in FIGURES if name in figures}


def _yearly(compared: Comparison, language: Language) -> Page:
    years, figures = _figures(compared)
    tables, charts = [], []
    for name, values in figures.items():
        style, first = FIGURES[name].style, int(name != "population")
        table = by_year(
            figure_label(name, language), years[first:], values[first:], "AB", style, language
        )
        a, b = values[first:].T
        column = Column(
            say("comparison.difference", language),
            shown_difference(a, b) if style in ("count", "signed") else b - a,
            "signed" if style == "count" else style,
        )
        tables.append(Table([*table.columns, column], table.title))
        charts.append(line_chart(table, say(FIGURES[name].unit, language)))
    return Page("comparison_years", say("comparison.yearly_title", language), (), tables, charts)


def short_comparison(compared: Comparison, language: Language) -> list[str | Table]:
    def persons(rows: Mapping[str, float]) -> list[Table]:
        columns = [Column("", [*rows], "text"), Column("", [*rows.values()], "signed")]
        return [Table(columns)] if rows else []

    lines: list[str | Table] = [*introduction(compared, language)]
    if not compared.years:
        return lines
    a, b = last_totals(compared)
    values = {
        "year": compared.years[-1],
        "difference": shown(round(b) - round(a), "signed", language),
    }
    lines += ["", say("comparison.headline", language, a=a, b=b, **values)]
    lines += persons({part_label(name, language): p for name, p in last_parts(compared).items()})
    changes = {label: round(b) - round(a) for label, (a, b) in last_by_region(compared).items()}
    if largest := sorted(filter(changes.get, changes), key=lambda label: -abs(changes[label]))[:10]:
        lines.append(say("comparison.largest", language))
        lines += persons({label: changes[label] for label in largest})
    return lines


def tidy_parts(compared: Comparison) -> Tidy:
    parts = np.stack([*compared.parts.values()])
    ages = range(parts.shape[-1])
    return long_table(parts, component=[*compared.parts], year=compared.years, age=ages)
