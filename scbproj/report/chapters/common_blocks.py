"""Paragraphs and tables that several chapters use."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from scbproj.catalogue import Language, Text, Word, say
from scbproj.document.chapters import Figure, Heading, Paragraph
from scbproj.document.chart_figures import figure
from scbproj.document.page import Chart, Column, Table, Value, shown
from scbproj.report.summary.wording import prose

NEAR_TERM = 5
"""The years that a budget and its plan reach over."""
_MOST_YEARS = 7


def phrase(key: str, **values: object) -> Word:
    return Word(f"chapters.{key}", values)


def heading(key: str, language: Language, **values: object) -> Heading:
    return Heading(phrase(key, **values)[language])


def paragraph(sentences: Iterable[Word | Text], language: Language) -> Iterator[Paragraph]:
    """One paragraph, or none if there is nothing to say."""
    if text := prose(sentences, language):
        yield Paragraph(text)


def by_year_figure(chart: Chart, language: Language, title: str = "") -> Figure:
    """A chart as a figure, with its years in the caption and a note on the observed ones."""
    years = chart.categories.values
    caption = phrase("over_years", title=title or chart.title, first=years[0], last=years[-1])
    note = ""
    if chart.observed:
        has_bars = any(series.look == "bar" for series in chart.series)
        key = "observed_bars" if has_bars else "observed_lines"
        note = phrase(key, last=years[chart.observed - 1])[language]
    return figure(replace(chart, title=caption[language]), language, note)


def chosen_years(years: range) -> list[int]:
    """The base year, the first and the last projected year, and round years between them."""
    if len(years) <= _MOST_YEARS:
        return list(years)
    ends = {years[0], years[1], years[-1]}
    for step in (2, 5, 10, 20, 50, 100, 1000):
        chosen = ends | {year for year in years[2:-2] if year % step == 0}
        if len(chosen) <= _MOST_YEARS:
            break
    return sorted(chosen)


def across(
    columns: Sequence[Column], at: Sequence[int], headers: Sequence[str | int], language: Language
) -> list[Column]:
    """Some rows of these columns, turned so that each column is a row. Cells become text."""
    labels: list[Value] = [str(column.header) for column in columns]
    turned = [
        Column(header, [shown(column.values[row], column.style, language) for column in columns])
        for header, row in zip(headers, at, strict=True)
    ]
    return [Column("", labels, "text"), *turned]


def with_known_rows(table: Table) -> Table:
    """Without the rows that have nothing but their label."""
    kept = [row for row in range(len(table)) if any(c.values[row] for c in table.columns[1:])]
    columns = [replace(c, values=[c.values[row] for row in kept]) for c in table.columns]
    bold = [kept.index(row) for row in table.bold_rows if row in kept]
    return replace(table, columns=columns, bold_rows=bold)


def term(name: str, language: Language) -> str:
    return say(f"term.{name}", language)
