"""The words with which offices name variables and their values."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

from scbproj.formats.labels import fold, read_ages, read_year
from scbproj.importing.table import Role
from scbproj.model.axes import FOREIGN, MEN, NATIVE, WOMEN
from scbproj.model.history import OLDEST, Span

Read = TypeVar("Read")

_ROLES: dict[Role, str] = {
    "content": "tabellinnehall|contentscode|contents?|observations|measure|matt|variab(el|le)"
    "|indi[ck]ator|komponent|component|statistikkvariabel|handelse|event",
    "time": "(kalender|prognos)?ar(tal)?|(calendar)?years?|tid|time(period)?|period|jahr|vuosi"
    "|datum|date|kvartal|quarter",
    "month": "manad|month",
    "region": "(region|kommun|lan|omrade|delomrade|nyckelomrade|stadsdel|distrikt|deso|regso|nyko"
    "|municipality|county|area|district)s?(kod|namn|code|name)?|spatialunit|geo(political.*)?",
    "origin": "(moderns?|moder|mammans)?(fodelseregion|fodregion|fodelseland(sgrupp)?|ursprung)"
    "|origin|nat|(mothers)?(region|country|place)ofbirth|birthregion|su(pop)?"
    "|inrikesutrikesfodda?|medborgarskap|citizenship",
    "sex": "(barnets|childs)?(kon|sex)|gender|kjonn|køn|kjønn|geschlecht|sexofthechild",
    "age": "(moderns|mammans|mothers)?(alder(s(grupp|klass))?(moder)?|age(group|class)?)"
    "(vid.*|under.*|efter.*|at.*|during.*|of(the)?mother)?|alter|ald(5|10)",
    "birth_year": "fodelsear|yearofbirth|birthyear",
    "marital_status": "civilstand|maritalstatus",
}
_TOTAL_WORDS = "tot|totalt?|totals|totsa|samt|samtliga|alla?|both|bada|(total)?summa|sum"
_TOTAL = re.compile(
    rf"({_TOTAL_WORDS})( .*)?|.* totalt?|tot\d+|(m[ae]n|kvinnor|women) (och|and) \w+|1 2|t"
    r"|(\w+ )?i alt|summerad fruktsamhet|tfr|inrikes och utrikes fodda|\w+ and foreign born"
)
_ALL_REGIONS = re.compile(
    r"(tot|totalt?|(total)?summa|samtliga|hela|(the )?whole)( .*)?|.* totalt?|kommunen"
    r"|alla?( (\w*omraden|kommuner|lan|regioner|stadsdelar|regions|areas|municipalities))?"
)
_UNKNOWN = re.compile(
    "|okand.*|unknown.*|uppgiftsaknas|datanotavailable|notstated|us(5|10)?|unk|na|nan"
)
_SEXES = {
    MEN: "m[ae]n|m|males?|pojk(ar|e)|boys?|menn|mænd|manner",
    WOMEN: "kvinn(or|a|er)|wom[ae]n|[fkw]|females?|flick(or|a)|girls?|kvinder|frauen",
}
_ORIGINS = {
    NATIVE: "(fodda?i)?sverige|(inrikes|sverige)fodda?|(bornin)?sweden|(sweden|swedish|native)born"
    "|natives?|s|ch|svensk[at]?medborgar(e|skap)|swedishcitizen(s|ship)",
    FOREIGN: "(utrikes|utlands)fodda?|fodda?(utomlands|iutlandet)|foreign(born)?|bornabroad|u|int"
    "|utlandsk[at]?medborgar(e|skap)|foreigncitizen(s|ship)",
}
_MARITAL = "o?gifta?|skilda?|ank(or|a)ankling(ar)?|single|(un)?married|divorced|widow.*"
_NATIONS = "(hel[ae])?(riket|sverige|landet)|sweden|(the)?wholecountry"
_MONTHS = (
    "jan(uar[iy]?)?",
    "feb(ruar[iy])?",
    "mar(s|ch)?",
    "apr(il)?",
    "ma[jy]",
    "jun[ie]?",
    "jul[iy]?",
    "aug(usti?)?",
    "sep(tember)?",
    "o[kc]t(ober)?",
    "nov(ember)?",
    "de[cs](ember)?",
)
_CODED = re.compile(r"(\S*\d\S*|[A-ZÅÄÖ]{1,5})\s+(?:[-–]\s+)?(\S.*)")


@dataclass(frozen=True, order=True)
class Time:
    year: int
    period: int = 1
    month: int = 0
    """1–12 for a month, and 0 for whole years."""


@lru_cache(maxsize=4096)
def words(text: str) -> str:
    """The text's words, folded and one space apart."""
    return " ".join(filter(None, map(fold, re.split(r"[^\w\u0300-\u036f]+|_", text))))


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


def matches(pattern: str, text: str) -> bool:
    """Whether the text's letters and digits, and nothing more, are the pattern."""
    return re.fullmatch(pattern, words(text).replace(" ", "")) is not None


def role_named(name: str) -> Role | None:
    plain = re.sub(r"\(.*?\)", "", name)
    return next((role for role, pattern in _ROLES.items() if matches(pattern, plain)), None)


def split_code(label: str) -> tuple[str, str]:
    """`("2480", "Umeå")` for `2480 Umeå`. The code is empty where there is none."""
    match = _CODED.fullmatch(label)
    return (match[1], match[2]) if match else ("", label)


def _past_code(read: Callable[[str], Read | None], label: str) -> Read | None:
    found = read(label)
    return read(split_code(label)[1]) if found is None else found


def is_total(label: str) -> bool:
    return any(_TOTAL.fullmatch(words(text)) for text in (label, split_code(label)[1]))


def is_all_regions(label: str) -> bool:
    """Stricter than `is_total`, since a district may be called `T` or `Alla helgon`."""
    return any(_ALL_REGIONS.fullmatch(words(text)) for text in (label, split_code(label)[1]))


def is_unknown(label: str) -> bool:
    return matches(_UNKNOWN.pattern, label) or matches(_UNKNOWN.pattern, split_code(label)[1])


def is_nation(name: str) -> bool:
    return matches(_NATIONS, name)


def is_marital_status(label: str) -> bool:
    return matches(_MARITAL, split_code(label)[1])


def _one_of(patterns: dict[int, str], label: str) -> int | None:
    def read(text: str) -> int | None:
        return next((key for key, pattern in patterns.items() if matches(pattern, text)), None)

    return _past_code(read, label)


def read_sex(label: str) -> int | None:
    return _one_of(_SEXES, label)


def read_origin(label: str) -> int | None:
    return _one_of(_ORIGINS, label)


def read_month(label: str) -> int | None:
    return _one_of({n: f"m?0?{n}|{name}" for n, name in enumerate(_MONTHS, 1)}, label)


def read_span(label: str) -> Span | None:
    """Also SCB's codes that end in the width of their grouping, such as `100+5` and `-145`."""
    span = _past_code(read_ages, re.sub(r"^(\d+\+|-14)(1|5|10)$", r"\1", label))
    return span if span and max(span[0], span[1] or 0) <= OLDEST else None


def read_time(label: str) -> Time | None:
    return _past_code(_time, label.rstrip("*"))


def _time(label: str) -> Time | None:
    if year := read_year(label):
        return Time(year)
    text = words(label)
    if match := re.fullmatch(r"([12]\d{3}) 12 31|31 (?:12|dec\w*) ([12]\d{3})", text):
        return Time(int(match[1] or match[2]))
    if match := re.fullmatch(r"([12]\d{3}) ?m(0[1-9]|1[0-2])", text):
        return Time(int(match[1]), month=int(match[2]))
    if match := re.fullmatch(r"([12]\d{3})\s*[-–]\s*([12]\d{3})", label):
        # The UN writes five years as 2020-2025, and others as 2020-2024.
        apart = int(match[2]) - int(match[1])
        if apart > 0:
            return Time(int(match[1]), apart if apart % 5 == 0 else apart + 1)
    return None
