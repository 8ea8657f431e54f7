"""The countries that most often stand in one table with Sweden."""

import csv
import re
from functools import cache
from pathlib import Path

from scbproj.formats.labels import fold


@cache
def _rows() -> list[dict[str, str]]:
    text = Path(__file__).with_suffix(".csv").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))


@cache
def _codes_by_name() -> dict[str, str]:
    return {fold(row[language]): row["eurostat"] for row in _rows() for language in ("en", "sv")}


def country_code(name: str) -> str | None:
    """Eurostat's two letters for a country's English or Swedish name."""
    return _codes_by_name().get(fold(name))


def is_national_population(code: str) -> bool:
    """Whether it is a code like the Human Mortality Database's `DEUTNP` or `GBR_SCO`."""
    return bool(re.fullmatch(r"[A-Z]{3}(TNP|CNP|TW|TE|_[A-Z]+)", code) and country_name(code[:3]))


def country_name(code: str) -> str | None:
    """The English name for Eurostat's two letters, or ISO's three."""
    return next((row["en"] for row in _rows() if code in (row["eurostat"], row["iso"])), None)
