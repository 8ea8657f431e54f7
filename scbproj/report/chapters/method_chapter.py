"""The assumptions with their reasons, the method, the sources and the terms."""

from collections.abc import Iterator

from scbproj.catalogue import Language
from scbproj.document.chapters import Block, Paragraph
from scbproj.document.page import Chart, Column, Series, year_column
from scbproj.model.results import Results
from scbproj.report import result_charts
from scbproj.report.chapters.common_blocks import by_year_figure, heading, paragraph, phrase
from scbproj.report.summary import assumptions_text, findings
from scbproj.report.timeline import Timeline
from scbproj.version import __version__

_TERMS = ("age", "fertility", "life", "natural")


def blocks(timeline: Timeline, language: Language) -> Iterator[Block]:
    results = timeline.results
    said = assumptions_text.assumptions(timeline, language)
    yield from paragraph([phrase("assumptions_lead")], language)
    for topic, chart in (
        ("fertility", result_charts.fertility_chart),
        ("mortality", result_charts.life_expectancy_chart),
    ):
        if topic in said:
            yield heading(topic, language)
            yield from _statement(*said[topic], language)
            yield by_year_figure(chart(timeline, language), language)
    if flows := [topic for topic in assumptions_text.FLOWS if topic in said]:
        yield heading("migration", language)
        for topic in flows:
            yield from _statement(*said[topic], language)
    yield from _housing(results, language)
    if rows := assumptions_text.in_force(results):
        yield heading("judgements", language)
        yield from (Paragraph(row.describe(language), "bullet") for row in rows)
        yield from map(Paragraph, assumptions_text.plan_overridden(results, language))

    yield heading("method", language)
    yield from paragraph([*assumptions_text.method(results)], language)
    yield from paragraph(
        [phrase("method_detail"), phrase("program", version=__version__)], language
    )
    if sources := assumptions_text.sources(results):
        yield heading("sources", language)
        yield from (Paragraph(f"{source}.", "bullet") for source in sources)
    yield heading("terms", language)
    terms = [*_TERMS, "all_moves" if timeline.only_net else "net"]
    if "net_moves" in timeline.figures:
        terms.append("moves")
    yield from (Paragraph(phrase(f"term_{name}")[language], "bullet") for name in terms)


def _statement(statement: str, reason: str, language: Language) -> Iterator[Paragraph]:
    yield Paragraph(
        f"{statement} {phrase('basis', reason=reason)[language]}" if reason else statement
    )


def _housing(results: Results, language: Language) -> Iterator[Block]:
    """The plan's yearly sums. Its projects are not named."""
    effect = results.effective.housing_effect
    if effect and results.plan_effect and effect.planned_years:
        yield heading("housing", language)
        yield from paragraph([*findings.housing(results), phrase("housing_method")], language)
        built = effect.built.sum(axis=(1, 2))
        base = effect.base_level.sum(axis=(1, 2))
        series = [
            Series(Column(phrase("dwellings_expected")[language], built), "bar"),
            Series(Column(phrase("dwellings_base")[language], base), "dashed"),
        ]
        years = year_column(results.given.years, language)
        title, unit = phrase("dwellings_title")[language], phrase("dwellings")[language]
        yield by_year_figure(Chart(title, years, series, unit), language)
