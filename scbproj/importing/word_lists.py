"""The files in `vocabularies/`: one for each language, and one for each office.

A file has lists of regular expressions, such as `total` under `[labels]`, which is named
`labels.total` here. A list holds the entries of all the files. Entries are written in lower case,
with a space for any punctuation; accents make no difference. `en.toml` explains each list.
"""

import re
import tomllib
import unicodedata
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from scbproj.formats.labels import fold


@cache
def vocabularies() -> Mapping[str, Mapping[str, Any]]:
    """Each file's content, by its name without `.toml`."""
    paths = sorted(Path(__file__).with_name("vocabularies").glob("*.toml"))
    return {path.stem: tomllib.loads(path.read_text(encoding="utf-8")) for path in paths}


def lists_in(section: str) -> list[str]:
    return list(vocabularies()["en"][section])


@cache
def pattern(name: str, only_in: str = "") -> str:
    """One list as one expression, from all the files or from one."""
    section, key = name.split(".")
    files = [vocabularies()[only_in]] if only_in else vocabularies().values()
    entries = [entry for file in files for entry in file.get(section, {}).get(key, ())]
    return f"(?:{without_accents('|'.join(entries)) or '(?!)'})"


def without_accents(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=16384)
def words(text: str) -> str:
    """The text's words, in lower case, without accents and one space apart."""
    return " ".join(filter(None, map(fold, re.split(r"[^\w\u0300-\u036f]+|_", text))))


def is_listed(name: str, text: str, only_in: str = "") -> bool:
    """Whether the text is an entry of the list, however it is spaced: `AgeGroup`, `age_group`."""
    return _unspaced(name, only_in).fullmatch(words(text).replace(" ", "")) is not None


def is_phrase(name: str, text: str) -> bool:
    """Whether the text is an entry, word for word: `all .*` is no match for `Allerød`."""
    return _whole_words(name).fullmatch(words(text)) is not None


def mentions(name: str, text: str) -> bool:
    return _whole_words(name).search(words(text)) is not None


def split_at(name: str, text: str) -> list[str]:
    """The text's words before, between and after the list's entries."""
    plain = _whole_words(name).sub("|", words(text))
    return [part.strip() for part in plain.split("|")]


@cache
def _unspaced(name: str, only_in: str) -> re.Pattern[str]:
    return re.compile(re.sub(r" \??", "", pattern(name, only_in)))


@cache
def _whole_words(name: str) -> re.Pattern[str]:
    return re.compile(rf"\b{pattern(name)}\b")
