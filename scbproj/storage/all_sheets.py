"""Every sheet that we read or write, and workbooks opened and saved by their names."""

from collections.abc import Iterable
from pathlib import Path
from typing import IO

from scbproj.catalogue import Language
from scbproj.document.sheet import Content, Sheet
from scbproj.estimation.sheets import estimation_layout
from scbproj.features.formulas import formula_layout
from scbproj.features.regions.estimating import move_layout
from scbproj.features.registry import FEATURES
from scbproj.features.scenarios.level_layout import LEVELS
from scbproj.formats.book import Book
from scbproj.report import municipal_layout, result_layout
from scbproj.storage.sheet_order import arranged
from scbproj.workbook import fixed_layout, history_layout, marking_layout
from scbproj.workbook.source import Source

SHEETS: tuple[Sheet, ...] = (
    *fixed_layout.SHEETS,
    LEVELS,
    *(sheet for feature in FEATURES for sheet in feature.sheets),
    *result_layout.SHEETS,
    *municipal_layout.SHEETS,
    *history_layout.SHEETS,
    *move_layout.SHEETS,
    *estimation_layout.SHEETS,
    *marking_layout.SHEETS,
    *formula_layout.SHEETS,
)
_BY_KEY = {declared.key: declared for declared in SHEETS}


def sheet(key: str) -> Sheet:
    return _BY_KEY[key]


def source_of(book: Book) -> Source:
    return Source(book, SHEETS)


def write_pages(path: Path | IO[bytes], pages: Iterable[Content], language: Language) -> None:
    """Write a workbook with these sheets, as `arranged` orders them. It opens on the first."""
    from scbproj.formats.excel import draw_workbook  # the page shows a forecast without it

    sheets, hidden = arranged(list(pages), _BY_KEY, language)
    draw_workbook(path, sheets, _BY_KEY, language, hidden)
