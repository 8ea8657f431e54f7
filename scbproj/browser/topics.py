"""What the page's menu offers of a run: the report's chapters, and the result sheets."""

from scbproj.browser.request import Json, Request
from scbproj.browser.serialising import chapter_json, documents_json
from scbproj.model.results import Results
from scbproj.report import chapters
from scbproj.report.result_sheets import result_pages


def topics(request: Request, results: Results) -> dict[str, str]:
    """The title of each, by key."""
    return chapters.contents(results, request.language) | {"sheets": request.say("topic_sheets")}


def topic_documents(request: Request, results: Results, topic: str) -> list[Json]:
    language = request.language
    if topic == "sheets":
        return documents_json(result_pages(results, language), language)
    return [chapter_json(chapters.chapter(results, topic, language), language)]
