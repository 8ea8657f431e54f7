"""Optional sheets: regions."""

from scbproj.catalogue import Language
from scbproj.model.assumptions import Assumptions
from scbproj.tables.page import Page
from scbproj.workbook.source import Frame, Source


def read(source: Source) -> list[object]:
    return []


def pages(assumptions: Assumptions, language: Language) -> list[Page]:
    return []


def blank(frame: Frame, language: Language) -> list[Page]:
    return []
