"""The features that optional sheets switch on in an assumptions workbook."""

from typing import Protocol

from scbproj.catalogue import Language
from scbproj.model.assumptions import Assumptions
from scbproj.tables.page import Page
from scbproj.workbook.options import (
    basis,
    derived,
    groups,
    housing,
    past,
    regions,
    scenarios,
    uncertainty,
)
from scbproj.workbook.source import Frame, Source


class Feature(Protocol):
    def read(self, source: Source) -> list[object]:
        """The options that the workbook's sheets give. Problems go to `source.problems`."""

    def pages(self, assumptions: Assumptions, language: Language) -> list[Page]:
        """Sheets that give the same options when they are read."""

    def blank(self, frame: Frame, language: Language) -> list[Page]:
        """Sheets for the analyst to fill in, which change nothing as they stand."""


FEATURES: tuple[Feature, ...] = (
    scenarios,
    housing,
    groups,
    uncertainty,
    derived,
    regions,
    past,
    basis,
)
