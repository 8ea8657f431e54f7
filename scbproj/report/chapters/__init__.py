"""The report that the analyst hands over, chapter by chapter. The page and Word both draw it."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from scbproj.catalogue import Language, say
from scbproj.document.chapters import Block, Chapter, Report
from scbproj.features.maps import map_chapter
from scbproj.model.results import Results
from scbproj.report.chapters import (
    ages_chapter,
    appendix_chapter,
    areas_chapter,
    last_round_chapter,
    method_chapter,
    needs_chapter,
    outside_chapter,
    past_year_chapter,
    projection_chapter,
    summary_chapter,
    uncertainty_chapter,
)
from scbproj.report.result_sheets import stamps_of
from scbproj.report.timeline import Timeline


class _Part(NamedTuple):
    blocks: Callable[[Timeline, Language], Iterable[Block]]
    has_data: Callable[[Results], object] = lambda _: True


_PARTS = {
    "summary": _Part(summary_chapter.blocks),
    "past_year": _Part(past_year_chapter.blocks, past_year_chapter.has_data),
    "forecast": _Part(projection_chapter.blocks),
    "components": _Part(projection_chapter.components),
    "ages": _Part(ages_chapter.blocks),
    "last_round": _Part(last_round_chapter.blocks, last_round_chapter.has_data),
    "outside": _Part(outside_chapter.blocks, outside_chapter.forecasts),
    "map": _Part(
        lambda timeline, language: map_chapter.blocks(timeline.results, language),
        lambda results: results.boundaries,
    ),
    "areas": _Part(areas_chapter.blocks, lambda results: results.regional),
    "needs": _Part(needs_chapter.blocks, needs_chapter.has_data),
    "alternatives": _Part(
        uncertainty_chapter.blocks, lambda results: results.alternatives or results.intervals
    ),
    "method": _Part(method_chapter.blocks),
    "appendix": _Part(appendix_chapter.blocks),
}


def contents(results: Results, language: Language) -> dict[str, str]:
    """The title of each chapter that this run has data for, by key and in order."""
    return {
        key: _title(results, key, language)
        for key, part in _PARTS.items()
        if part.has_data(results)
    }


def chapter(results: Results, key: str, language: Language) -> Chapter:
    """A chapter that this run has no data for is empty."""
    part = _PARTS[key]
    blocks = part.blocks(Timeline.of(results), language) if part.has_data(results) else ()
    return Chapter(key, _title(results, key, language), list(blocks))


def _title(results: Results, key: str, language: Language) -> str:
    years = results.given.years
    return say(f"chapters.{key}_chapter", language, years=years, base=years[0] - 1)


def build_report(results: Results, language: Language) -> Report:
    subject = say("chapters.title", language, years=results.given.years)
    start = say("chapters.start", language, year=results.given.first_year - 1)
    return Report(
        title=results.given.title or subject,
        subtitle=subject if results.given.title else start,
        notes=stamps_of(results, language),
        language=language,
        chapters=[chapter(results, key, language) for key in contents(results, language)],
    )
