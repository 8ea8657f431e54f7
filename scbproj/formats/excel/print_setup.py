"""How a sheet comes out on A4."""

from collections.abc import Sequence

from scbproj.formats.excel.draft import Canvas

_SHORT, _LONG = 697, 1026
"""A4 inside its margins, in pixels."""
_SMALLEST_SCALE = 0.72
"""The smallest text is of 10 points, and nothing may print below 7."""
_WIDER = 1.06
"""Programs print columns up to this much wider than they are on the screen."""
_FOOTER = 50
_SAFETY = 0.93
_MOST_KEPT = 0.7
"""Rows that take more of a page than this may be parted, so as not to leave one nearly empty."""


def set_up_printing(
    canvas: Canvas, width: int, together: Sequence[range] = (), *, labels: int = 1
) -> None:
    """One page wide, and if possible with no break inside a span.

    A sheet that could not be read so takes several, each with its first `labels` columns.
    """
    worksheet, width = canvas.worksheet, int(width * _WIDER)
    worksheet.set_paper(9)
    worksheet.set_margins(left=0.5, right=0.5, top=0.5, bottom=0.75)
    worksheet.set_footer("&L&10&A&R&10&P")
    across, down = (_SHORT, _LONG) if width * _SMALLEST_SCALE <= _SHORT else (_LONG, _SHORT)
    if across > down:
        worksheet.set_landscape()
    scale = min(across / max(width, 1), 1)
    if scale >= _SMALLEST_SCALE:
        worksheet.fit_to_pages(1, 0)
    else:
        scale = _SMALLEST_SCALE
        worksheet.set_print_scale(round(100 * scale))
        if labels:
            worksheet.repeat_columns(0, labels - 1)
    worksheet.set_h_pagebreaks(_breaks(canvas, int(_SAFETY * (down - _FOOTER) / scale), together))


def fits_one_page(height: int) -> bool:
    """Whether an upright sheet of this height can be read on a single page."""
    return height * _SMALLEST_SCALE <= _LONG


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
