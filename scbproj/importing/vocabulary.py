"""What the name of a variable, or one of its labels, means."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar, cast

from scbproj.formats.labels import fold, read_ages, read_year
from scbproj.importing.table import Role
from scbproj.importing.word_lists import is_listed, is_phrase, lists_in, pattern, without_accents
from scbproj.importing.word_lists import words as words
from scbproj.model.axes import FOREIGN, MEN, NATIVE, WOMEN
from scbproj.model.history import OLDEST, Span

Read = TypeVar("Read")

_CODED = re.compile(r"(\S*\d\S*|[A-ZÅÄÖ]{1,5})\s+(?:[-–]\s+)?(\S.*)")
_AGE_SIGNS = {"and_older": "+", "and_younger": "≤", "under": "<", "at_least": ">=", "to": "-"}
_YEAR = r"([12]\d{3})"


@dataclass(frozen=True)
class Time:
    year: int
    period: int = 1
    month: int = 0
    """1–12 for a month, and 0 for whole years."""
    quarter: int = 0
    months_gone: int | None = None
    """For a date: 0 on 1 January, 6 on 30 June and 1 July, and 12 on 31 December."""


def spelled(name: str) -> str:
    """A name without case and spacing. Its letters stay: Habo and Håbo are two municipalities."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def look_up(name: str, named: Iterable[tuple[str, Read]]) -> Read | None:
    """What has this name. Accents may be left out where that fits only one."""
    pairs = list(named)
    for plain in (spelled, fold):
        wanted = plain(name)
        if found := {value for text, value in pairs if plain(text) == wanted}:
            return found.pop() if len(found) == 1 else None
    return None


@lru_cache(maxsize=4096)
def role_named(name: str, only_in: str = "") -> Role | None:
    plain = re.sub(r"\(.*?\)", "", name)
    roles = (r for r in lists_in("variables") if is_listed(f"variables.{r}", plain, only_in))
    return cast("Role | None", next(roles, None))


def split_code(label: str) -> tuple[str, str]:
    """`("2480", "Umeå")` for `2480 Umeå`. The code is empty where there is none."""
    match = _CODED.fullmatch(label)
    return (match[1], match[2]) if match else ("", label)


def _with_or_without_code(read: Callable[[str], Read | None], label: str) -> Read | None:
    found = read(label)
    return read(split_code(label)[1]) if found is None else found


def is_label(kind: str, label: str) -> bool:
    """Whether the label, with or without its code, is in the list `labels.KIND`."""
    return any(is_listed(f"labels.{kind}", text) for text in (label, split_code(label)[1]))


def _is_phrase(kind: str, label: str) -> bool:
    return any(is_phrase(f"labels.{kind}", text) for text in (label, split_code(label)[1]))


def is_total(label: str) -> bool:
    """`0 tot 20 jaar` and `1-2` are ages, though `tot` and `1+2` are totals."""
    return _is_phrase("total", label) and not read_span(label)


def may_be_name(label: str) -> bool:
    """Whether a label that reads as a total may also be the name of a place or a group."""
    return _is_phrase("total_or_name", label) and not _is_phrase("never_name", label)


def is_all_regions(label: str) -> bool:
    """Stricter than `is_total`, since a district may be called `T` or `Alla helgon`."""
    return _is_phrase("all_regions", label)


def is_subtotal(label: str) -> bool:
    return _is_phrase("subtotal", label)


def is_part(label: str) -> bool:
    return _is_phrase("part", label)


def is_unknown(label: str) -> bool:
    return not words(label) or is_label("unknown", label)


def is_nation(name: str) -> bool:
    return is_listed("labels.nation", name) or is_listed("labels.sweden", name)


def _one_of(kinds: dict[str, int], label: str) -> int | None:
    return next((value for kind, value in kinds.items() if is_label(kind, label)), None)


def read_sex(label: str) -> int | None:
    return _one_of({"men": MEN, "women": WOMEN}, label)


def read_origin(label: str) -> int | None:
    return _one_of({"native": NATIVE, "sweden": NATIVE, "foreign": FOREIGN}, label)


def read_month(label: str) -> int | None:
    def read(text: str) -> int | None:
        if number := re.fullmatch(r"m?(0?[1-9]|1[0-2])", words(text)):
            return int(number[1])
        return next((n for n in range(1, 13) if is_listed(f"months.{n}", text)), None)

    return _with_or_without_code(read, label)


def read_quarter(label: str) -> int | None:
    match = re.fullmatch(rf"(?:{pattern('phrases.quarter')}|k) ?[1-4]", words(label))
    return int(match[0][-1]) if match else None


def is_whole_year(label: str) -> bool:
    """Whether a label among quarters or months stands for the whole year."""
    return is_total(label) or is_label("whole_year", label)


@lru_cache(maxsize=4096)
def read_span(label: str) -> Span | None:
    """Also SCB's codes that end in the width of their grouping, such as `100+5` and `-145`."""
    label = re.sub(r"^(\d+\+|-14)(1|5|10)$", r"\1", label)
    span = _span(label)
    if span is None and (name := split_code(label)[1]) != label:
        span = _span(name)
    return span if span and max(span[0], span[1] or 0) <= OLDEST else None


def _span(label: str) -> Span | None:
    if is_listed("ages.first_year", label):
        return 0, 0
    if span := read_ages(label):
        return span
    text = without_accents(label).casefold().replace("_", " ")
    text = re.sub(rf"(?<=\d)-(?={pattern('ages.filler')}$)", " ", text)  # 1-Jährige
    up_to = rf"(?<=\d) ?{pattern('ages.to_under')} (?P<stop>\d{{1,3}})\b"
    text = re.sub(up_to, lambda match: f"-{int(match['stop']) - 1}", text)
    for name, sign in {"filler": "", **_AGE_SIGNS}.items():
        text = re.sub(rf"(?<![^\W\d]){pattern(f'ages.{name}')}(?![^\W\d])", sign, text)
    if "_" in label:  # age_0_4
        text = re.sub(r"(?<=\d) (?=\d)", "-", text)
    return read_ages(re.sub(r"(\d+)\s*≤", r"-\1", text))


@lru_cache(maxsize=4096)
def read_time(label: str) -> Time | None:
    code, name = split_code(label.rstrip("*"))
    return _time(label.rstrip("*")) or (_time(name) if _time(code) else None)


def _time(label: str) -> Time | None:
    if year := read_year(label):
        return Time(year)
    text = words(label)
    if match := re.fullmatch(rf"{_YEAR} ?m(0[1-9]|1[0-2])", text):
        return Time(int(match[1]), month=int(match[2]))
    # Iceland writes 2024Á1.
    if match := re.fullmatch(rf"{_YEAR} ?[kqa]([1-4])", text):
        return Time(int(match[1]), quarter=int(match[2]))
    if match := re.fullmatch(rf"[kq]([1-4]) {_YEAR}", text):
        return Time(int(match[2]), quarter=int(match[1]))
    if match := re.fullmatch(rf"{_YEAR}\s*[-–]\s*{_YEAR}", label):
        # The UN writes five years as 2020-2025, and others as 2020-2024.
        apart = int(match[2]) - int(match[1])
        return Time(int(match[1]), apart if apart % 5 == 0 else apart + 1) if apart > 0 else None
    if match := re.fullmatch(rf"{_YEAR} (\d\d) (\d\d)", text):
        return _date(match[1], match[2], match[3])
    if match := re.fullmatch(rf"(\d\d?) (\w+) {_YEAR}", text):
        # 1/7/2024 is 7 January in America.
        is_ambiguous = "/" in label and int(match[1]) <= 12 and read_month(match[2]) != 1
        return None if is_ambiguous else _date(match[3], match[2], match[1])
    return None


def _date(year: str, month: str, day: str) -> Time | None:
    number = read_month(month)
    if not number or not 1 <= int(day) <= 31:
        return None
    return Time(int(year), months_gone=months_gone_on(number, int(day)))


def months_gone_on(month: int, day: int) -> int:
    """The months of the year that have passed, to the nearest whole one."""
    return month - 1 if day <= 15 else month
