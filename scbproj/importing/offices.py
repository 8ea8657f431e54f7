"""What an office's tables take for granted. Each office has a file in `vocabularies/`."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import PurePath
from typing import Any

from scbproj.importing.word_lists import vocabularies
from scbproj.model.history import AgeBasis


@dataclass(frozen=True)
class Meaning:
    """What a content measures, and what else follows from its label or code."""

    measure: str
    age_basis: AgeBasis | None = None
    scale: float | None = None
    reference_date: str = ""


@dataclass(frozen=True, eq=False)
class Office:
    """The fields under `[office]`. All that are matched against a file are regular expressions."""

    name: str = ""

    # How its tables are recognised.
    source: str = ""
    title: str = ""
    columns: str = ""
    file: str = ""

    # What holds where a table does not say otherwise.
    reference_date: str = ""
    counts_on_first_day: bool = False
    """The population of a quarter or a month is that on its first day."""
    age_basis: AgeBasis | None = None
    scale: float | None = None
    """Of counts."""
    is_swedish: bool = False
    has_country_codes: bool = False
    has_other_contents: bool = False
    """Its tables have many indicators beside ours, so an unknown one is no cause for warning."""

    # Where its tables say more.
    tables: Sequence[Mapping[str, Any]] = ()
    """A `Meaning` for the tables whose code, in lower case, matches `labels`."""
    contents: Sequence[Mapping[str, Any]] = ()
    """A `Meaning` for the contents that match `labels`."""
    sex_in_headings: Mapping[str, str] = field(default_factory=dict)
    has_selection_lines: bool = False
    """Each variable that is not in the table stands above it, with its label in the next cell."""
    other_sheets: Sequence[str] = ()
    """The sheets of its workbooks that only describe the others."""
    region_in_title: str = ""
    by_cohort: str = ""
    """In the title of a table whose years are years of birth."""
    decimal_year_column: str = ""
    """It has 2020.5 for a count on 1 July, and 2020 for one on 1 January."""
    group_column: str = ""
    group_codes: str = ""
    """The codes in `group_column` of the regions that are groups of countries."""

    def meaning_of_content(self, label: str) -> Meaning | None:
        return _meaning(self.contents, label, "")

    def meaning_of_table(self, code: str) -> Meaning | None:
        """The code may be a file's name, with the office's additions around it."""
        return _meaning(self.tables, code.lower().removeprefix("estat_"), r"([\W_].*)?")


UNKNOWN_OFFICE = Office()


def _meaning(entries: Iterable[Mapping[str, Any]], text: str, ending: str) -> Meaning | None:
    for entry in entries:
        if re.fullmatch(f"(?:{entry['labels']}){ending}", text):
            return Meaning(**{key: value for key, value in entry.items() if key != "labels"})
    return None


@cache
def offices() -> Mapping[str, Office]:
    return {
        key: Office(**file["office"]) for key, file in vocabularies().items() if "office" in file
    }


def office_of(file: str, title: str, source: str, columns: Sequence[str]) -> Office:
    """The office that a table is from: by its columns, title, stated source or file name."""
    for sign, texts, match in (
        ("columns", columns, re.fullmatch),
        ("title", [title], re.search),
        ("source", [source], re.search),
        ("file", [stem_of(file)], re.fullmatch),
    ):
        for office in offices().values():
            expression = getattr(office, sign)
            if expression and any(match(expression, text) for text in texts):
                return office
    return UNKNOWN_OFFICE


def stem_of(file: str) -> str:
    return PurePath(file.removesuffix(".gz")).stem
