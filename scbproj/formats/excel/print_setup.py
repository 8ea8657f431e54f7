"""How a sheet comes out on A4."""

from collections.abc import Sequence
from math import ceil

from scbproj.formats.excel.draft import Canvas

_SHORT, _LONG = 697, 1026
"""A4 inside its margins, in pixels."""
_WIDEST_PORTRAIT = 960
_SMALLEST_SCALE = 0.45
"""Below this nobody can read the figures."""
_FOOTER = 50
_SAFETY = 0.93
_MOST_KEPT = 0.7
"""Rows that take more of a page than this may be parted, so as not to leave one nearly empty."""


def set_up_printing(
    canvas: Canvas,
    width: int,
    together: Sequence[range] = (),
    *,
    upright: bool = False,
    labels: int = 1,
) -> None:
    """One page wide, and if possible with no break inside a span.

    A sheet of input that could not be read so takes several, each with its first `labels` columns.
    """
    worksheet = canvas.worksheet
    worksheet.set_paper(9)
    worksheet.set_margins(left=0.5, right=0.5, top=0.5, bottom=0.75)
    worksheet.set_footer("&L&9&A&R&9&P")
    across, down = (_SHORT, _LONG) if upright or width <= _WIDEST_PORTRAIT else (_LONG, _SHORT)
    if across > down:
        worksheet.set_landscape()
    pages = ceil(width * _SMALLEST_SCALE / across) if canvas.is_input and not upright else 1
    worksheet.fit_to_pages(pages, 0)
    if pages > 1:
        worksheet.repeat_columns(0, labels - 1)
        width = width // pages + canvas.left(labels)
    page = int(_SAFETY * (down - _FOOTER) * max(width / across, 1))
    worksheet.set_h_pagebreaks(_breaks(canvas, page, together))


def _breaks(canvas: Canvas, page: int, together: Sequence[range]) -> list[int]:
    """The rows that begin a page, as far as the last span. After that Excel breaks by itself."""
    spans = [s for s in together if canvas.top(s.stop) - canvas.top(s.start) <= _MOST_KEPT * page]
    end = max((span.stop for span in spans), default=0)
    breaks = [0]
    while (row := canvas.row_at(canvas.top(breaks[-1]) + page)) < end:
        earliest = canvas.row_at(canvas.top(breaks[-1]) + int((1 - _MOST_KEPT) * page))
        near = [span for span in spans if span.stop > earliest and span.start < row]
        parted = {
            at: sum(len(span) for span in near if span.start < at < span.stop)
            for at in range(row, earliest, -1)
        }
        breaks.append(min(parted, key=parted.__getitem__, default=row + 1))
    return breaks[1:]
