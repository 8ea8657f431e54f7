"""The summary: what a reader who goes no further should know."""

from collections.abc import Iterator

from scbproj.catalogue import Language
from scbproj.document.chapters import Block, KeyNumbers, Paragraph
from scbproj.document.page import shown
from scbproj.report.chapters import last_round_chapter, outside_chapter
from scbproj.report.chapters.common_blocks import by_year_figure, phrase
from scbproj.report.result_charts import population_chart
from scbproj.report.summary import findings, services
from scbproj.report.summary.wording import prose, rounded
from scbproj.report.timeline import Timeline


def blocks(timeline: Timeline, language: Language) -> Iterator[Block]:
    results = timeline.results
    yield Paragraph(prose(findings.total_change(results), language), "lead")
    yield _key_numbers(timeline, language)
    yield by_year_figure(population_chart(timeline, language), language)
    points = (
        findings.causes(timeline, in_full=False),
        *([findings.group_sentence(results, group)] for group in findings.planned_groups(results)),
        *([findings.group_sentence(results, group)] for group in findings.very_old(results)),
        findings.regions_changing_most(results),
        *services.conclusions(results, language),
        last_round_chapter.headline(timeline),
        outside_chapter.headlines(timeline),
        [*findings.interval(results), *findings.scenario_range(results)] or [phrase("unsure")],
    )
    texts = (prose(point, language) for point in points)
    yield from (Paragraph(text, "bullet") for text in texts if text)


def _key_numbers(timeline: Timeline, language: Language) -> KeyNumbers:
    change, years = findings.change_in(timeline.results), timeline.results.outcome.population_years
    roughly = "≈\N{NO-BREAK SPACE}" if change.step > 1 else ""
    numbers = {
        "key_first": shown(change.first, "count", language),
        "key_last": roughly + shown(rounded(change.last, change.step), "count", language),
    }
    if change.way != "same":
        persons = rounded(change.persons, change.step)
        numbers["key_change"] = roughly + shown(persons, "signed", language)
        if len(years) > 2:
            yearly = findings.yearly_change(change, len(years) - 1)
            numbers["key_yearly"] = shown(yearly, "signed", language)
    labels = [phrase(key, first=years[0], last=years[-1])[language] for key in numbers]
    return KeyNumbers(list(numbers.values()), labels)
