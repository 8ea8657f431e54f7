"""A copy of a workbook with cells coloured and commented, and a first sheet that links to them.

An `.xlsx` or `.xlsm` file is edited as XML, since no library saves one without losing its charts,
its pivots or the stored values of its formulas.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from pathlib import Path

from scbproj.formats.book import Book, refusals
from scbproj.formats.marking.comments import set_comments
from scbproj.formats.marking.listing import Listing, Mark, add_listing
from scbproj.formats.marking.mark_styles import Styles
from scbproj.formats.marking.marked_cells import Position, restyle
from scbproj.formats.marking.parts import Parts
from scbproj.formats.marking.tabs import Tabs
from scbproj.formats.marking.values import values_only
from scbproj.formats.xlsx import Xlsx

__all__ = ["Listing", "Mark", "is_untouched_copy", "write_copy"]

_MOST_COLOURED = 100_000
_MOST_COMMENTED = 2_000
_LARGEST_COMMENTED_THROUGHOUT = 12
# The zip file's own comment, which every spreadsheet program drops when it saves.
_STAMP = b"Marked by scbproj"


def write_copy(book: Book | None, path: Path, listing: Listing, stale: Collection[str]) -> None:
    """Write `book` with `listing`'s marks in place of any earlier ones, less the `stale` sheets.

    Other formats give up their values only. With no `book`, the listing stands alone.
    """
    with refusals(book.path if book else path):
        parts = Parts(book.sheets if book and isinstance(book.sheets, Xlsx) else values_only(book))
        tabs, styles = Tabs(parts), Styles(parts)
        # A sheet whose name Excel would not accept has another in a copy of the values.
        names = dict(zip(book.names if book else (), parts.sheets, strict=False))
        for name, copied in names.items():
            if name in stale:
                tabs.remove(copied)
                continue
            marks = [mark for mark in listing.marks if mark.sheet == name]
            _mark_sheet(parts, parts.sheets[copied], marks, styles)
            if marks:
                tabs.show(copied)
        if listing.marks:
            add_listing(parts, tabs, styles, listing)
        if not book:
            tabs.remove(next(iter(parts.sheets)))
        if path.suffix.lower() != ".xlsm":
            parts.drop_macros()
        parts.save(path, _STAMP)


def is_untouched_copy(content: bytes) -> bool:
    """Whether a file is a marked copy that nobody has saved since."""
    return content.endswith(_STAMP)


def _mark_sheet(parts: Parts, part: str, marks: Sequence[Mark], styles: Styles) -> None:
    """A large block is coloured throughout, and commented in its first cell."""
    is_error: dict[Position, bool] = {}
    messages: dict[Position, list[str]] = defaultdict(list)
    for mark in marks:
        cells = mark.positions(most=_MOST_COLOURED - len(is_error))
        for cell in cells:
            is_error[cell] = mark.is_error or is_error.get(cell, False)
        if len(messages) < _MOST_COMMENTED:
            for cell in cells if len(cells) <= _LARGEST_COMMENTED_THROUGHOUT else cells[:1]:
                messages[cell].append(mark.message)
    if is_error:
        parts[part] = restyle(
            parts[part], is_error, lambda cell, style: styles.marked(style, is_error[cell])
        )
    set_comments(parts, part, {cell: "\n".join(texts) for cell, texts in messages.items()})
