"""The answers about a set of tables, saved as a file to be given with next year's tables."""

import json
import re
from collections.abc import Sequence

from scbproj.formats.book import File, read_bytes
from scbproj.importing.hints import Hints, hints_from, matches
from scbproj.importing.readers.jsonstat import MALFORMED
from scbproj.importing.table import refusal
from scbproj.problems import Place

_KEY = "scbproj_description"


def description_of(hints: Hints, files: Sequence[str]) -> str:
    """The text of the file. It names no year, and no date in a file's name: those will change."""

    def lasting(name: str) -> str:
        pattern = re.sub(r"(?<![^\W_])\d{4,}([-_]\d+)*(?![^\W_])", "*", name)
        return pattern if [file for file in files if matches(pattern, file)] == [name] else name

    answers = [[hint, lasting(name), text] for hint, name, text in hints.answers if hint != "year"]
    lines = ",\n".join(f"  {json.dumps(answer, ensure_ascii=False)}" for answer in answers)
    return f'{{"{_KEY}": [\n{lines}\n]}}\n'


def use_description(file: File, hints: Hints) -> bool:
    """Whether the file is a saved description. Its answers then join the hints, which win."""
    if (
        not file.name.lower().endswith(".json")
        or _KEY.encode() not in (text := read_bytes(file))[:99]
    ):
        return False
    try:
        saved = hints_from(json.loads(text)[_KEY])
    except MALFORMED:
        raise refusal("bad_description", Place(file=file.name)) from None
    hints.fall_back_on(saved)
    return True
