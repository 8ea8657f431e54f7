"""The report that the analyst hands over, chapter by chapter. The page and Word both draw it."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from scbproj.catalogue import Language, say
from scbproj.document.chapters import Block, Chapter, Report
from scbproj.model.results import Results
from scbproj.report.chapters import first_chapters
from scbproj.report.result_sheets import stamps_of
from scbproj.report.timeline import Timeline


class _Part(NamedTuple):
    blocks: Callable[[Timeline, Language], Iterable[Block]]
    has_data: Callable[[Results], object] = lambda _: True


_PARTS = {
    "summary": _Part(first_chapters.summary),
    "forecast": _Part(first_chapters.forecast),
}


def contents(results: Results, language: Language) -> dict[str, str]:
    """The title of each chapter that this run has data for, by key and in order."""
    return {
        key: say(f"chapters.{key}", language)
        for key, part in _PARTS.items()
        if part.has_data(results)
    }


def chapter(results: Results, key: str, language: Language) -> Chapter:
    blocks = _PARTS[key].blocks(Timeline.of(results), language)
    return Chapter(key, say(f"chapters.{key}", language), list(blocks))


def build_report(results: Results, language: Language) -> Report:
    subject = say("chapters.title", language, years=results.given.years)
    return Report(
        title=results.given.title or subject,
        subtitle=subject if results.given.title else "",
        notes=stamps_of(results, language),
        language=language,
        chapters=[chapter(results, key, language) for key in contents(results, language)],
    )
