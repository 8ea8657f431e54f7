"""A chart as a figure in a report: with its caption, its alternative text and its numbers."""

from dataclasses import replace

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.chapters import AgePyramid, Figure
from scbproj.document.page import BANDS, Chart, Column, Table, shown


def figure(chart: Chart, language: Language, note: str = "") -> Figure:
    table = readable_table(chart, language)
    return Figure(chart, chart.title, alternative_text(chart, language), table, note)


def pyramid_figure(pyramid: AgePyramid, language: Language) -> Figure:
    first, last = pyramid.population[[0, -1]]
    largest = [pyramid.ages[int(persons.sum(axis=0).argmax())] for persons in (first, last)]
    text = say(
        "report.alt_pyramid",
        language,
        first=pyramid.years[0],
        last=pyramid.years[-1],
        largest_first=largest[0],
        largest_last=largest[1],
    )
    columns = [
        Column(f"{sex} {pyramid.years[at]}", pyramid.population[at, index])
        for at in (0, -1)
        for index, sex in enumerate(pyramid.sexes)
    ]
    table = Table([Column(say("term.age", language), pyramid.ages, "text"), *columns])
    return Figure(pyramid, pyramid.title, text, table)


def readable_table(chart: Chart, language: Language) -> Table:
    """The chart's numbers, with the upper limit in place of each band's thickness."""
    columns, top = [chart.categories], np.zeros(len(chart.categories.values))
    for series in chart.series:
        column = series.column
        if series.look == "gap" or series.look in BANDS:
            top = top + column.numbers
        if series.look in BANDS:
            header = say("report.upper_limit", language, band=column.header)
            column = replace(column, header=header, values=top)
        columns.append(column)
    return Table(columns)


def alternative_text(chart: Chart, language: Language) -> str:
    """The chart's title, and where each line or row of bars begins and ends."""
    sentences, labels = [f"{chart.title}."], chart.categories.values
    for series in chart.series:
        column = series.column
        known = np.flatnonzero(np.isfinite(column.numbers))
        if series.look == "gap" or series.look in BANDS or not known.size:
            continue
        ends = [
            f"{shown(column.values[at], column.style, language)} ({labels[at]})"
            for at in known[[0, -1]]
        ]
        sentences.append(
            say("report.alt_series", language, name=column.header, first=ends[0], last=ends[1])
        )
    return " ".join(sentences)
