"""Cubes as PC-Axis files, which PxWeb publishes."""

from collections.abc import Iterable
from datetime import datetime

from scbproj.catalogue import Language, say
from scbproj.document.cube import Cube

_LONGEST_TEXT = 200
"""A line may have 256 characters. A longer text is written as several in a row."""


def px_bytes(name: str, cube: Cube, language: Language) -> bytes:
    """UTF-8. Values keep two decimals, so that sums come out right, and are shown with none."""
    year, now = say("term.year", language).lower(), datetime.now().strftime("%Y%m%d %H:%M")
    years = [str(each) for each in cube.years]
    keywords = {
        "CHARSET": _text("ANSI"),
        "AXIS-VERSION": _text("2013"),
        "CODEPAGE": _text("utf-8"),
        "LANGUAGE": _text(language),
        "CREATION-DATE": _text(now),
        "DECIMALS": "2",
        "SHOWDECIMALS": "0",
        "MATRIX": _text(name),
        "SUBJECT-CODE": _text("BE"),
        "SUBJECT-AREA": _text(say("published.subject", language)),
        "TITLE": _text(cube.title),
        "CONTENTS": _text(cube.contents),
        "UNITS": _text(cube.unit),
        "STUB": _list(variable.name for variable in cube.variables),
        "HEADING": _text(year),
        **{f"VALUES({_text(v.name)})": _list(v.labels) for v in cube.variables},
        f"VALUES({_text(year)})": _list(years),
        f"TIMEVAL({_text(year)})": f"TLIST(A1),{_list(years)}",
        **{f"CODES({_text(v.name)})": _list(v.codes) for v in cube.variables},
        f"CODES({_text(year)})": _list(years),
        **{
            f"ELIMINATION({_text(v.name)})": "YES" if v.total is True else _text(v.total)
            for v in cube.variables
            if v.total
        },
        "LAST-UPDATED": _text(now),
        "NOTE": _text(" ".join(cube.notes)),
    }
    row = " ".join(["%.2f"] * len(years))
    rows = (cube.values.reshape(-1, len(years)).round(2) + 0.0).tolist()
    data = "\r\n".join(row % tuple(values) for values in rows).replace("nan", '".."')
    lines = [f"{keyword}={value};" for keyword, value in keywords.items()]
    return "\r\n".join([*lines, "DATA=", data, ";", ""]).encode(errors="replace")


def _text(text: str) -> str:
    """The format has no way to write a quotation mark or a line break in a text."""
    plain = " ".join(text.replace('"', "'").split())
    starts = range(0, max(len(plain), 1), _LONGEST_TEXT)
    return "\r\n".join(f'"{plain[at : at + _LONGEST_TEXT]}"' for at in starts)


def _list(texts: Iterable[str]) -> str:
    lines = [""]
    for text in map(_text, texts):
        if lines[-1] and len(lines[-1]) + len(text) > _LONGEST_TEXT:
            lines.append("")
        lines[-1] += f"{text},"
    return "\r\n".join(lines).removesuffix(",")
