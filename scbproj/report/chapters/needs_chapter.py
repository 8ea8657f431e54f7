"""What follows from the population: needs, households and education, as their sheets have them."""

from collections.abc import Iterator
from dataclasses import replace

from scbproj.catalogue import Language
from scbproj.document.chapters import Block, Heading, Paragraph
from scbproj.document.page import Table
from scbproj.features.needs import needs_report
from scbproj.report.chapters.common_blocks import across, by_year_figure, chosen_years, phrase
from scbproj.report.timeline import Timeline


def blocks(timeline: Timeline, language: Language) -> Iterator[Block]:
    years = timeline.results.outcome.population_years
    chosen = chosen_years(years)
    rows = [years.index(year) for year in chosen]
    for page in needs_report.pages(replace(timeline.results, regional=None), language):
        yield Heading(page.title)
        charts = [chart.dashed() for chart in page.charts]
        if page.sheet == "measures":  # its note and its first chart's title are the sheet's own
            yield Paragraph(phrase("needs_lead")[language])
            title, unit = phrase("needs_chart")[language], charts[0].title
            charts[0] = replace(charts[0], title=title, unit=unit)
        else:
            yield Paragraph(" ".join(page.notes))
        title = phrase("in_chosen_years", title=page.title)[language]
        yield Table(across(page.tables[0].columns[1:], rows, chosen, language), title)
        yield from (by_year_figure(chart, language) for chart in charts)
