"""Result tables: derived."""

from scbproj.analysis.results import Results
from scbproj.catalogue import Language
from scbproj.tables.page import Page
from scbproj.tables.tidy import Tidy


def pages(results: Results, language: Language) -> list[Page]:
    return []


def tidy(results: Results) -> dict[str, Tidy]:
    return {}
