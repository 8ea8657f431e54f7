"""Years, ages and names, as people and statistics offices write them."""

import re
import unicodedata
from functools import lru_cache

from scbproj.formats.grid import Cell

_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))
_UNIT = r"(?:ar(?:ingar)?|years?(?:old)?|yrs?|y|jahre?|ans?)?\.?"
_AGE = rf"([0-9]{{1,3}})(?:[.,]0+)?{_UNIT}"
_AND_OLDER = (
    r"(?:\+|-[wω]?|[wω]|plus|(?:och|og|eller|o\.?|el\.?|and|or|&|und|oder)"
    r"(?:aldre|eldre|over|derover|daover|darover|mer|uppat|older|more|above|alter|mehr))"
)
_YEAR = re.compile(r"(?:ar|year)?([12][0-9]{3})(?:[.,]0+)?(?:ar)?")
_SINGLE = re.compile(_AGE)
_OPEN = re.compile(rf"{_AGE}{_AND_OLDER}{_UNIT}|(?:>=|≥){_AGE}")
_SPAN = re.compile(rf"(?:{_AGE})?(?:-|till|to|bis){_AGE}")
_UNDER = re.compile(rf"(?:<|under|yngrean|lessthan){_AGE}")
_SPLIT_DIGITS = re.compile(r"[0-9][\s_]+[0-9]")


@lru_cache(4096)  # the same names are matched against every sheet
def fold(text: str) -> str:
    """`text` without case, spacing, underscores or accents, for matching names."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(
        letter
        for letter in letters
        if not (letter.isspace() or letter == "_" or unicodedata.category(letter) in ("Mn", "Cf"))
    )


def read_year(cell: Cell) -> int | None:
    """The year, 1000–2999, in a number or a text such as `2025` or `År 2025`."""
    if isinstance(cell, str):
        match = _YEAR.fullmatch(fold(cell))
        return int(match[1]) if match else None
    year = _whole(cell)
    return year if year is not None and 1000 <= year < 3000 else None


def read_age(cell: Cell) -> tuple[int, bool] | None:
    """A single age, and whether it is open upwards: `(0, False)` for `0 år`."""
    if not isinstance(cell, str):
        age = _whole(cell)
        return (age, False) if age is not None and 0 <= age < 1000 else None
    text = _age_text(cell)
    if match := _SINGLE.fullmatch(text):
        return int(match[1]), False
    if match := _OPEN.fullmatch(text):
        return int(match[1] or match[2]), True
    return None


def read_ages(cell: Cell) -> tuple[int, int | None] | None:
    """The first and last age of a span such as `20–34 år`, `-19` or `7`. `80+` has no last."""
    if single := read_age(cell):
        age, is_open = single
        return age, None if is_open else age
    text = _age_text(cell) if isinstance(cell, str) else ""
    if match := _SPAN.fullmatch(text):
        first, last = int(match[1] or 0), int(match[2])
    elif match := _UNDER.fullmatch(text):
        first, last = 0, int(match[1]) - 1
    else:
        return None
    return (first, last) if first <= last else None


def _age_text(text: str) -> str:
    """Folded text, or nothing where folding would join two numbers, as in `1 4` or `5²`."""
    if _SPLIT_DIGITS.search(text) or any(unicodedata.category(sign) == "No" for sign in text):
        return ""
    return fold(text).translate(_DASHES)


def _whole(cell: Cell) -> int | None:
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() else None
    return cell if isinstance(cell, int) and not isinstance(cell, bool) else None
