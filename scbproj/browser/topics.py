"""Which of the report's parts stand under each heading in the page's menu."""

from scbproj.browser.request import Json, Request
from scbproj.browser.serialising import documents_json
from scbproj.model.results import Results
from scbproj.storage.results_workbook import result_sheets


def topics(request: Request, results: Results) -> list[tuple[str, str]]:
    return [("summary", request.say("topic_summary")), ("all", request.say("overview"))]


def topic_json(request: Request, results: Results, topic: str) -> Json:
    documents = documents_json(result_sheets(results, request.language), request.language)
    return {"figures": [], "documents": documents[:1] if topic == "summary" else documents[1:]}
