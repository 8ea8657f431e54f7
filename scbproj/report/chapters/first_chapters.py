"""The summary and the forecast."""

from collections.abc import Iterator

from scbproj.catalogue import Language, say
from scbproj.document.chapters import AgePyramid, Block, Heading, KeyNumbers, Paragraph
from scbproj.document.chart_figures import figure, pyramid_figure
from scbproj.document.page import shown
from scbproj.model.axes import SEXES
from scbproj.report import result_charts
from scbproj.report import summary as brief
from scbproj.report.timeline import Timeline


def summary(timeline: Timeline, language: Language) -> Iterator[Block]:
    [page] = brief.pages(timeline.results, language)
    yield Paragraph(page.lead, "lead")
    ends = timeline.base, -1
    yield KeyNumbers(
        [shown(timeline.figures["population"][at], "count", language) for at in ends],
        [str(timeline.years[at]) for at in ends],
    )
    yield figure(page.charts[0], language)
    for section in page.sections:
        yield Heading(section.heading)
        yield from (Paragraph(" ".join(point), "bullet") for point in section.points)
        yield from map(Paragraph, section.paragraphs)
        yield from [section.table] if section.table else []


def forecast(timeline: Timeline, language: Language) -> Iterator[Block]:
    yield figure(result_charts.change_chart(timeline, language), language)
    outcome = timeline.results.outcome
    pyramid = AgePyramid(
        say("pyramid.title", language),
        outcome.population_years,
        [str(age) for age in range(outcome.population.shape[-1])],
        [say(f"term.{sex}", language) for sex in SEXES],
        outcome.population.sum(axis=1),
    )
    yield pyramid_figure(pyramid, language)
