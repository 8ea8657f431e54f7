"""How much room cells need, in pixels. A file must say so itself: Excel fits nothing on opening."""

from collections.abc import Sequence
from functools import lru_cache
from math import ceil, isfinite
from typing import Any
from unicodedata import east_asian_width

import numpy as np
from numpy.typing import NDArray
from xlsxwriter.utility import xl_pixel_width

from scbproj.document.page import Style, Value, shown
from scbproj.formats.excel.styles import Look

LINE = 20
PADDING = 18
"""A cell's margins and its indent."""

_MOST_MEASURED = 50
"""Of a column's other numbers, only the least and the greatest are measured."""
_SLACK = 1.06
"""Programs, screens and printers draw the same text a little differently."""


def scale(look: Look) -> float:
    """How much wider than plain text this font is."""
    return float(look.get("font_size", 11) / 11 * (1.06 if look.get("bold") else 1))


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    wide = 0 if text.isascii() else sum(east_asian_width(sign) == "W" for sign in text)
    return float((xl_pixel_width(text) + 7 * wide) * _SLACK)


def lines(text: str, width: float, look: Look) -> int:
    """How many lines `text` takes when it is wrapped in a cell of this width."""
    room = max(width - PADDING, 1) / scale(look) + 0.01
    count = 0
    for paragraph in text.split("\n"):
        used = room
        for word in paragraph.split(" "):
            needed = text_width(word)
            if used + text_width(" ") + needed <= room:
                used += text_width(" ") + needed
            else:
                taken = max(ceil(needed / room), 1)
                count, used = count + taken, needed - (taken - 1) * room
    return count


def height(text: str, width: float, look: Look) -> int:
    return ceil(lines(text, width, look) * LINE * float(look.get("font_size", 11)) / 11)


def header_width(header: Value, look: Look, most_lines: int = 2) -> int:
    """The least width at which no word is broken, and the header takes no more lines than so."""
    text = str(header)
    width = ceil(max(map(text_width, text.split() or [""])) * scale(look)) + PADDING
    while lines(text, width, look) > max(most_lines, text.count("\n") + 1):
        width += 7
    return width


def values_width(values: Sequence[Value] | NDArray[Any], style: Style) -> int:
    """The width of the widest value, as its style shows it."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "fiu":
        finite = values[np.isfinite(values)]
        distinct: list[Any] = [finite.min(), finite.max()] if finite.size else []
    else:
        every = dict.fromkeys(values)
        numbers = [v for v in every if not (v is None or isinstance(v, str)) and isfinite(v)]
        distinct = [value for value in every if isinstance(value, str)] + numbers[:_MOST_MEASURED]
        distinct += [min(numbers), max(numbers)] if numbers else []
    texts = (shown(value, style) for value in distinct)
    widths = (text_width(line) for text in texts for line in text.split("\n"))
    return ceil(max(widths, default=0)) + PADDING
