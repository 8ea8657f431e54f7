"""The results workbook: results to the left of `Pyramid`, and their assumptions to its right."""

from scbproj.catalogue import Language
from scbproj.document.sheet import Content
from scbproj.model.results import Results
from scbproj.report.result_sheets import result_pages
from scbproj.storage.assumptions_workbook import input_sheets


def result_sheets(results: Results, language: Language) -> list[Content]:
    blanks = ["age_groups", "uncertainty"] if results.intervals else ["age_groups"]
    return [
        *result_pages(results, language),
        *input_sheets(results.given, language, blanks, results),
    ]
