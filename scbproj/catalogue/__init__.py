"""Every message and label, in Swedish and English.

The key `area.name` is the entry `name` in `area.toml`, here or in a feature's folder:

    empty.sv = "{count} {count:cell är tom|celler är tomma} ({years})."
    empty.en = "{count} {count:cell is|cells are} empty ({years})."

Fields follow `str.format`, with these additions: numbers get the language's decimal and
thousands marks, `{n:one|many}` picks a form by number, a `range` reads `2046–2050`, a list is
joined by commas, and a `Word` or `Text` is put into the same language.

Where an entry names a command or a flag, `page_wording.toml` has what the page says instead.
"""

import string
from collections.abc import Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache
from numbers import Integral, Real
from pathlib import Path
from typing import Any, Literal

Language = Literal["sv", "en"]
LANGUAGES: tuple[Language, ...] = ("sv", "en")

SWEDISH_MARKS = str.maketrans({",": "\N{NO-BREAK SPACE}", ".": ","})

on_page = ContextVar("on_page", default=False)
"""Whether the texts are for a user of the page, and not of the command line or Python."""


@dataclass(frozen=True)
class Text:
    """A name in both languages, as the workbook layout declares them."""

    sv: str
    en: str

    def __getitem__(self, language: Language) -> str:
        return self.sv if language == "sv" else self.en


@dataclass(frozen=True)
class Word:
    """A catalogue entry whose language is not yet chosen."""

    key: str
    values: Mapping[str, object] = field(default_factory=dict)

    def __getitem__(self, language: Language) -> str:
        return say(self.key, language, **self.values)


def say(key: str, language: Language, /, **values: object) -> str:
    """The entry `key` in `language`, with its fields filled in."""
    area, name = key.split(".", 1)
    reworded = entries("page_wording").get(key) if on_page.get() else None
    return _Formatter(language).format((reworded or entries(area)[name])[language], **values)


@cache
def entries(area: str) -> dict[str, dict[str, str]]:
    """One file of the catalogue: name, then language, then text."""
    import tomllib

    return tomllib.loads(files()[area].read_text(encoding="utf-8"))


@cache
def files() -> dict[str, Path]:
    """The catalogue's files, by area."""
    here = Path(__file__).parent
    return {
        path.stem: path for path in (*here.glob("*.toml"), *here.parent.glob("features/*/*.toml"))
    }


class _Formatter(string.Formatter):
    def __init__(self, language: Language) -> None:
        self.language: Language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        if "|" in format_spec:
            one, many = format_spec.split("|")
            count = len(value) if isinstance(value, list | tuple | range) else value
            return one if count == 1 else many
        if isinstance(value, Word | Text):
            return value[self.language]
        if isinstance(value, range):
            return str(value[0]) if len(value) == 1 else f"{value[0]}–{value[-1]}"
        if isinstance(value, list | tuple):
            return ", ".join(self.format_field(item, format_spec) for item in value)
        if isinstance(value, Real):
            text = format(value, format_spec or ("" if isinstance(value, Integral) else ".7g"))
            return text.translate(SWEDISH_MARKS) if self.language == "sv" else text
        return format(value, format_spec)
