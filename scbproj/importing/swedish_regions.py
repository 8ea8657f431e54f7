"""Sweden's official counties and municipalities, by Statistics Sweden's codes.

The division is that of 2007, which still holds. `00` is the country, a county has two digits, and
a municipality has four, of which the first two are its county's.
"""

import csv
import re
import unicodedata
from collections.abc import Mapping
from functools import cache
from pathlib import Path

_COUNTY = re.compile(r"region (.+)|(.+?) (?:län|county)")
_SUB_AREA = re.compile(r"\d{4}(?:(?P<deso>[ABC]\d{4})|R\d{3})(?:_\w+)?(?: .*)?")
_MUNICIPALITY = re.compile(r"(.+?) (?:kommun|stad|municipality)")


@cache
def _rows() -> list[dict[str, str]]:
    text = Path(__file__).with_suffix(".csv").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))


@cache
def region_names() -> Mapping[str, str]:
    """The name of the country, of each county and of each municipality, by code."""
    return {row["code"]: row["name"] for row in _rows()}


def name_of(code: str) -> str | None:
    return region_names().get(code)


def municipalities_of(county: str) -> list[str]:
    """The codes of a county's municipalities, or of them all for `00`."""
    return [code for code in region_names() if len(code) == 4 and county in ("00", code[:2])]


def division_of(label: str) -> str:
    """`deso` for `1780A0010`, `regso` for `1780R020` or `Karlstad (Skåre)`, and else nothing."""
    if coded := _SUB_AREA.fullmatch(label):
        return "deso" if coded["deso"] else "regso"
    named = re.fullmatch(r"(.+?) \(\D.*\)", label)
    return "regso" if named and len(code_of(named[1]) or "") == 4 else ""


def counties_in(nuts: str) -> list[str]:
    """The codes of the counties in one of the EU's regions, such as `SE33`."""
    counties = [row for row in _rows() if len(row["code"]) == 2 and row["code"] != "00"]
    return [row["code"] for row in counties if len(nuts) > 2 and row["nuts"].startswith(nuts)]


def code_of(text: str) -> str | None:
    """The code for `2480`, `180`, `Umeå`, `Umeå kommun`, `Västerbottens län` or `Region Skåne`.

    A bare name that a county shares with a municipality, such as `Uppsala`, is the municipality.
    """
    name = " ".join(unicodedata.normalize("NFKC", text).casefold().split())
    if name.isdigit():
        return next((code for code in (name, f"0{name}") if code in region_names()), None)
    if county := _COUNTY.fullmatch(name):
        return _codes_by_name(2).get(_without_genitive(county[1] or county[2]))
    if municipality := _MUNICIPALITY.fullmatch(name):
        return _codes_by_name(4).get(_without_genitive(municipality[1]))
    name = _without_genitive(name)
    return _codes_by_name(4).get(name) or _codes_by_name(2).get(name)


@cache
def _codes_by_name(digits: int) -> dict[str, str]:
    codes = {
        _without_genitive(name.casefold().removesuffix(" län")): code
        for code, name in region_names().items()
        if len(code) == digits
    }
    return codes | ({"sverige": "00", "sweden": "00"} if digits == 2 else {"falu": "2080"})


def _without_genitive(name: str) -> str:
    return name.removesuffix("s")
