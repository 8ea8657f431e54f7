"""What a table's words say that it measures, in which unit, and by which kind of age."""

import re
from functools import cache, lru_cache

from scbproj.importing.offices import Meaning, offices
from scbproj.importing.vocabulary import split_code
from scbproj.importing.word_lists import is_listed, lists_in, mentions, pattern, split_at, words
from scbproj.model.history import RATES, AgeBasis

UNUSED = "unused"
"""A measure that we know, and that a history has no use for."""

_SCALES = {"per_100000": 1e-5, "per_thousand": 1e-3, "thousands": 1e3, "millions": 1e6}
_AGE_BASES: tuple[AgeBasis, ...] = ("year_end", "event")
_LONGEST_NAME = 4
"""In words, of a measure within a title."""


def is_generic(label: str) -> bool:
    """A content such as `Antal`, `value` or `Total`, which says nothing."""
    return not _without_total(_key_words(label))


def meaning_of_code(code: str) -> Meaning | None:
    """SCB's codes are like no other text, so they are known in any table."""
    return offices()["scb"].meaning_of_content(code.lower())


@lru_cache(maxsize=4096)
def meaning_of(label: str) -> Meaning | None:
    """What a content is, by its whole label or by SCB's code for it."""
    if coded := meaning_of_code(words(label).partition(" ")[0]):
        return coded
    whole, uncoded = _key_words(label), _key_words(split_code(label)[1])
    for text in (whole, uncoded, _without_total(whole)):
        for measure in lists_in("measures"):
            if is_listed(f"measures.{measure}", text):
                return None if _is_narrowed(label, measure) else Meaning(measure)
    return None


def _is_narrowed(label: str, measure: str) -> bool:
    """`Folkmängd (%)` and `Folkmängd (utrikes födda)` are not the population."""
    is_part = mentions("phrases.by_origin", " ".join(re.findall(r"\(.*?\)", label)))
    return measure not in (*RATES, UNUSED) and (is_part or is_share(label))


def is_share(text: str) -> bool:
    return "%" in text or mentions("phrases.share", text)


def meaning_in(title: str) -> Meaning | None:
    """The one measure that a title or a file's name mentions before its `by` or `efter`."""
    head = split_at("phrases.by", title)[0]
    if whole := meaning_of(head):
        return whole
    found, remaining = set(), _key_words(head).split()
    while remaining:
        for length in range(_LONGEST_NAME, 0, -1):
            phrase = " ".join(remaining[:length])
            if meaning := meaning_of(phrase):
                found.add(meaning)
                head = head.replace(phrase, "")
                break
        remaining = remaining[length:]
    is_per_person = (scale_in(head) or 1) < 1
    is_plain = not (mentions("phrases.not_a_count", head) or is_share(head) or is_per_person)
    return found.pop() if len(found) == 1 and is_plain else None


def scale_in(text: str) -> float | None:
    """The factor for a unit that the text names, such as `thousands`, `(1 000)` or `‰`."""
    text = re.sub(r"\((?:x ?)?(?:1[ ,.]?|')000\)", "(thousands)", text.replace("‰", " per mille "))
    parts = [text, *re.split(r"[|(),:]", text)]
    for name, scale in _SCALES.items():
        if any(mentions(f"phrases.{name}", part) for part in parts):
            return scale
    return None


def age_basis_in(text: str) -> AgeBasis | None:
    found = [basis for basis in _AGE_BASES if mentions(f"phrases.{basis}", text)]
    return found[0] if len(found) == 1 else None


def _key_words(label: str) -> str:
    """The label's words without its brackets, dates, units and filler."""
    return " ".join(_filler().sub(" ", words(re.sub(r"\(.*?\)", "", label))).split())


def _without_total(text: str) -> str:
    return " ".join(split_at("phrases.total", text)).strip()


@cache
def _filler() -> re.Pattern[str]:
    def phrases(*names: str) -> str:
        return "|".join(pattern(f"phrases.{name}") for name in names)

    months = "|".join(pattern(f"months.{month}") for month in range(1, 13))
    date = rf"(?:{phrases('on')} )?\d+(?:st|th)? (?:of )?(?:{months})"
    date += rf"|(?:{phrases('on')}) \d\d? \d\d?"
    per_person = rf"(?:{phrases('per_thousand', 'per_100000')})\b.*"
    others = phrases("first_day", "last_day", "thousands", "millions", "filler")
    return re.compile(rf"\b(?:{per_person}|{date}|{others}|\d+)\b")
