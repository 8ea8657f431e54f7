"""The results workbook: results to the left of `Pyramid`, and their assumptions to its right."""

from scbproj.catalogue import Language
from scbproj.document.sheet import Content
from scbproj.model.results import Results
from scbproj.report.result_sheets import result_pages
from scbproj.report.timeline import Timeline
from scbproj.storage.assumptions_workbook import input_sheets


def result_sheets(results: Results, language: Language) -> list[Content]:
    blanks = ["age_groups", "uncertainty"] if results.intervals else ["age_groups"]
    compared = []
    if results.given.outside_forecasts:
        from scbproj.report.chapters import outside_chapter  # it loads the whole report

        compared = outside_chapter.pages(Timeline.of(results), language)
    return [
        *result_pages(results, language, compared),
        *input_sheets(results.given, language, blanks, results),
    ]
