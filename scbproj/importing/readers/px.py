"""PC-Axis files."""

import re
from math import prod

import numpy as np

from scbproj.importing.table import Role, Table, Variable, cube_indices, refusal
from scbproj.model.axes import Array
from scbproj.problems import Place

_TOKEN = re.compile(r'"[^"]*"|[;=,]|[^";=,]+')
_DATUM = re.compile(r'"[^"]*"|[^\s,;"]+')
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?")
_NORDIC = ("sv", "no", "nb", "nn", "da", "fi", "is")

Keywords = dict[tuple[str, ...], list[str]]
"""`VALUES("kön")="män","kvinnor";` is `("VALUES", "kön"): ["män", "kvinnor"]`."""


def read_px(text: str, place: Place) -> Table:
    keywords, data = _keywords(text)
    keywords = _in_known_language(keywords)

    def joined(*key: str) -> str:
        return " ".join(keywords.get(key, ()))

    names = keywords.get(("STUB",), []) + keywords.get(("HEADING",), [])
    if any(key[0] == "KEYS" for key in keywords):
        raise refusal("px_keys", place)
    if not names or not data or any(("VALUES", name) not in keywords for name in names):
        raise refusal("damaged", place)
    sizes = [len(keywords["VALUES", name]) for name in names]
    values = _values(data, prod(sizes), place)
    variables = []
    for name, index in zip(names, cube_indices(sizes), strict=True):
        labels, codes = keywords["VALUES", name], keywords.get(("CODES", name), [])
        role: Role | None = "time" if ("TIMEVAL", name) in keywords else None
        role = "content" if name == joined("CONTVARIABLE") else role
        variables.append(Variable(name, labels, index, role, codes * (len(codes) == len(labels))))
    contents = keywords.get(("VALUES", joined("CONTVARIABLE")), [])
    dates = [said[0][:8] for key, said in keywords.items() if key[0] == "LAST-UPDATED"]
    return Table(
        place,
        variables,
        values,
        title=joined("TITLE") or joined("DESCRIPTION") or joined("CONTENTS"),
        notes=" | ".join(joined(*key) for key in keywords if key[0].startswith("NOTE")),
        units={"": f"{joined('UNITS')} {joined('REFPERIOD')}"}
        | {name: f"{joined('UNITS', name)} {joined('REFPERIOD', name)}" for name in contents},
        credit=", ".join(filter(None, [joined("SOURCE"), max(dates, default="")])),
        dataset=joined("MATRIX"),
    )


def _in_known_language(keywords: Keywords) -> Keywords:
    """The English keywords in place of the main ones, unless those are in a Nordic language."""
    main = keywords.get(("LANGUAGE",), ["en"])[0].lower()
    english = {
        (key[0].removesuffix("[EN]"), *key[1:]): said
        for key, said in keywords.items()
        if key[0].endswith("[EN]")
    }

    def variables(source: Keywords) -> list[str]:
        return source.get(("STUB",), []) + source.get(("HEADING",), [])

    if main in _NORDIC or len(variables(english)) != len(variables(keywords)):
        return keywords
    translated = dict(zip(variables(keywords), variables(english), strict=True))
    renamed = {tuple(translated.get(n, n) for n in key): said for key, said in keywords.items()}
    return renamed | english


def _keywords(text: str) -> tuple[Keywords, str]:
    """The keywords, and the text of its data."""
    keywords: Keywords = {}
    key: list[str] = []
    said: list[str] | None = None
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token == "=" and said is None:
            if key == ["DATA"]:
                return keywords, text[match.end() :]
            said = [""]
        elif token == ";":
            keywords[tuple(key or [""])] = said or [""]
            key, said = [], None
        elif said is None:
            if token.startswith('"'):
                key.append(token[1:-1])
            elif not key and token.strip():
                key.append(token.strip().rstrip("( ").upper())
        elif token == ",":
            said.append("")
        else:
            said[-1] += token[1:-1] if token.startswith('"') else token.strip()
    return keywords, ""


def _values(data: str, count: int, place: Place) -> Array:
    """In PC-Axis a dash is nil, and one to six dots are missing."""
    texts = _DATUM.findall(data)
    if len(texts) != count:
        raise refusal("value_count", place, found=len(texts), wanted=count)
    numbers = {}
    for text in dict.fromkeys(texts):
        plain = text.strip('"')
        if _NUMBER.fullmatch(plain) or plain == "-":
            numbers[text] = 0.0 if plain == "-" else float(plain)
        elif plain.strip(".") in ("", "*", ":"):
            numbers[text] = np.nan
        else:
            raise refusal("bad_value", place, found=plain[:40], number=texts.index(text) + 1)
    return np.array([numbers[text] for text in texts])
