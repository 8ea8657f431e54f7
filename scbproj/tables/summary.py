"""Result tables: summary."""

from scbproj.analysis.results import Results
from scbproj.catalogue import Language
from scbproj.tables.page import Page


def pages(results: Results, language: Language) -> list[Page]:
    return []
