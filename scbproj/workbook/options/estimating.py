"""Optional sheets of a history workbook: estimating."""

from scbproj.catalogue import Language
from scbproj.model.history import History
from scbproj.tables.page import Page
from scbproj.workbook.source import Source


def read(source: Source) -> list[object]:
    return []


def pages(history: History, language: Language) -> list[Page]:
    return []
