"""Two projections side by side, what changed between them, and what each change did."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from scbproj.catalogue import Language, Word, say
from scbproj.document.key_figures import FIGURES, by_year, figure_label, key_figures, line_chart
from scbproj.document.page import Chart, Column, Page, Series, Table, shown
from scbproj.document.tidy import Tidy, long_table
from scbproj.evaluation.changed_assumptions import changes_page
from scbproj.evaluation.compared_names import Names, file_name
from scbproj.evaluation.comparison import (
    Comparison,
    last_by_region,
    last_parts,
    last_totals,
    population_in,
)
from scbproj.model.age_groups import DEFAULT_SETS, EVERYONE, AgeGroup, fitted_set, group_totals
from scbproj.model.axes import Array, ratio
from scbproj.model.budget import shown_difference, shown_parts
from scbproj.model.results import Results


def pages(
    compared: Comparison, language: Language, names: tuple[str, str] | None = None
) -> list[Page]:
    """Without `names`, the two are called by what tells them apart."""
    named = Names(*names, language) if names else Names.of(compared, language)
    made = [_overview(compared, named)]
    if compared.parts:
        made.append(_causes(compared, named))
    return [*made, changes_page(compared, named), _yearly(compared, named)]


def introduction(compared: Comparison, names: Names) -> list[str]:
    """What the two are, and what limits the comparison."""
    a, b, language = compared.a, compared.b, names.language
    lines = [f"{names.a}: {_source(a, b, language)}", f"{names.b}: {_source(b, a, language)}"]
    if compared.obstacle:
        lines.append(say("comparison.side_by_side", language, why=names.in_note(compared.obstacle)))
    elif a.outcome.years[0] != b.outcome.years[0]:
        older = names.a if a.outcome.years[0] < b.outcome.years[0] else names.b
        lines.append(say("comparison.older", language, older=older, year=compared.years[0]))
    lines += map(names.in_note, compared.notes)
    if compared.parts and last_by_region(compared):
        lines.append(say("comparison.whole_only", language))
    return lines


def part_label(part: str, language: Language) -> str:
    catalogue = "comparison" if part in ("start", "moves", "naturalisation") else "term"
    return say(f"{catalogue}.{part}", language)


def _source(results: Results, other: Results, language: Language) -> str:
    remarks = results.given.remarks
    words = [
        file_name(results, other),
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
    return list(dict.fromkeys([EVERYONE, *groups]))


def _group_column(groups: Sequence[AgeGroup], language: Language) -> Column:
    names = [say("term.total", language), *(group.label(language) for group in groups[1:])]
    return Column(say("term.age_group", language), names, "text")


def _overview(compared: Comparison, names: Names) -> Page:
    language = names.language
    tables, charts = [], []
    if compared.parts:
        table, chart = _parts_at_end(compared, names)
        tables, charts = [table], [chart]
    if compared.years:
        groups = _groups(compared)
        a, b = (
            group_totals(population_in(results, compared.years)[-1].sum(axis=(0, 1)), groups)
            for results in (compared.a, compared.b)
        )
        title = say("scenarios.at_end", language, year=compared.years[-1])
        columns = [_group_column(groups, language), *_difference_columns(a, b, names)]
        tables += [Table(columns, title, bold_rows=[0]), *_by_region(compared, names)]
    years, figures = _figures(compared)
    title = say("term.population", language)
    yearly = by_year(title, years, figures["population"], names.both, "count", language)
    charts.append(line_chart(yearly, say("term.persons", language)))
    notes = introduction(compared, names)
    return Page("comparison", say("comparison.title", language), notes, [*tables, yearly], charts)


def _difference_columns(a: Array, b: Array, names: Names) -> list[Column]:
    language = names.language
    return [
        Column(names.a, a),
        Column(names.b, b),
        Column(names.say("difference"), shown_difference(a, b), "signed"),
        Column(say("scenarios.percent", language), ratio(b - a, a), "signed_percent"),
    ]


def _parts_at_end(compared: Comparison, names: Names) -> tuple[Table, Chart]:
    language = names.language
    labels = [part_label(part, language) for part in compared.parts]
    persons = [*last_parts(compared).values()]
    columns = [
        Column(
            say("comparison.component", language),
            [*labels, say("comparison.whole", language)],
            "text",
        ),
        Column(say("term.persons", language), [*persons, sum(persons)], "signed"),
    ]
    title = names.say("parts_in", year=compared.years[-1])
    series = [Series(columns[1], "bar", in_legend=False)]
    chart = Chart(title, columns[0], series, say("term.persons", language), horizontal=True)
    return Table(columns, title, bold_rows=[-1]), chart


def _by_region(compared: Comparison, names: Names) -> Iterator[Table]:
    language = names.language
    if regions := last_by_region(compared):
        a, b = np.array(list(regions.values())).T
        labels = Column(say("term.region", language), list(regions), "text")
        title = say("comparison.regions_in", language, year=compared.years[-1])
        yield Table([labels, *_difference_columns(a, b, names)], title)


def _causes(compared: Comparison, names: Names) -> Page:
    language = names.language
    labels = [
        *(part_label(part, language) for part in compared.parts),
        say("comparison.whole", language),
    ]
    parts = np.stack([*compared.parts.values()])
    in_a = population_in(compared.a, compared.years).sum(axis=(1, 2))

    def with_sum(first: Array, exact: Array) -> Array:
        rounded = shown_parts(first, exact)
        return np.vstack([rounded, rounded.sum(axis=0)])

    groups, year = _groups(compared), compared.years[-1]
    by_part = with_sum(group_totals(in_a[-1], groups), group_totals(parts[:, -1], groups))
    at_end = zip(labels, by_part, strict=True)
    by_group = Table(
        [_group_column(groups, language), *(Column(name, v, "signed") for name, v in at_end)],
        names.say("parts_in", year=year),
        bold_rows=[0],
    )
    title = names.say("parts_by_year")
    persons = with_sum(in_a.sum(axis=-1), parts.sum(axis=-1)).T
    yearly = by_year(title, compared.years, persons, labels, "signed", language)
    years, *bars, difference = yearly.columns
    series = [Series(bar, "bar") for bar in bars if any(bar.values)]
    chart = Chart(
        title, years, [*series, Series(difference)], say("term.persons", language), stacked=True
    )
    notes = [say("comparison.method", language)]
    if any(results.effective.housing_effect for results in (compared.a, compared.b)):
        notes.append(say("comparison.housing", language))
    title = names.say("causes_title")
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


def _yearly(compared: Comparison, names: Names) -> Page:
    language = names.language
    years, figures = _figures(compared)
    tables, charts = [], []
    for name, values in figures.items():
        style, first = FIGURES[name].style, int(name != "population")
        table = by_year(
            figure_label(name, language), years[first:], values[first:], names.both, style, language
        )
        a, b = values[first:].T
        column = Column(
            names.say("difference"),
            shown_difference(a, b) if style in ("count", "signed") else b - a,
            "signed" if style == "count" else style,
        )
        tables.append(Table([*table.columns, column], table.title))
        charts.append(line_chart(table, say(FIGURES[name].unit, language)))
    return Page("comparison_years", names.say("yearly_title"), (), tables, charts)


def short_comparison(compared: Comparison, language: Language) -> list[str | Table]:
    def persons(rows: Mapping[str, float]) -> list[Table]:
        columns = [Column("", [*rows], "text"), Column("", [*rows.values()], "signed")]
        return [Table(columns)] if rows else []

    names = Names.of(compared, language)
    lines: list[str | Table] = [*introduction(compared, names)]
    if not compared.years:
        return lines
    a, b = last_totals(compared)
    values = {
        "year": compared.years[-1],
        "difference": shown(round(b) - round(a), "signed", language),
    }
    lines += ["", names.say("headline", in_a=a, in_b=b, **values)]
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
