"""What the user says about the files, where they do not say it themselves."""

import datetime
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Any, Generic, Literal, TypeVar

from scbproj.formats.labels import read_year
from scbproj.formats.numbers import NumberReader
from scbproj.importing.table import Role
from scbproj.importing.vocabulary import spelled
from scbproj.model.history import MEASURES, AgeBasis
from scbproj.problems import InputError, Place, Problem, error

Value = TypeVar("Value")
HintName = Literal[
    "measure",
    "age_basis",
    "region",
    "year",
    "scale",
    "reference_date",
    "header_row",
    "column",
    "heading",
    "label",
    "only",
    "encoding",
    "repeats",
    "totals",
    "sub_areas",
]

EVERY = "*"
COLUMN_KINDS = ("year", "region", "age", "sex", "origin", "measure", "value", "other", "skip")
HEADING_KINDS = ("measure", "year", "sex", "age", "region", "origin")
"""What a column of values can be given."""
ROLES_BY_KIND: dict[str, Role] = {
    "year": "time",
    "region": "region",
    "age": "age",
    "sex": "sex",
    "origin": "origin",
    "measure": "content",
    "other": "other",
    "skip": "attribute",
}


def matches(pattern: str, name: str) -> bool:
    """Whether a name is the pattern, in which `*` is any text. A column's letter is no name."""
    if EVERY not in pattern or re.fullmatch("[A-Z]{0,2}", name):
        return _plain(pattern) == _plain(name)
    return fnmatchcase(_plain(name), re.sub(r"([?[])", r"[\1]", _plain(pattern)))


def _plain(name: str) -> str:
    return spelled(name.replace("_", ""))


class Hint(Generic[Value]):
    """A flag's values, by the name of a file, sheet or column. The one under "" is the default."""

    def __init__(self, values: Mapping[str, Value] | None = None) -> None:
        self.values = dict(values or {})
        self.default = self.values.pop("", None)
        self.unused = set(self.values)

    def named(self, *names: str) -> Value | None:
        """The value that was given for the first of these names that has one."""
        for name in names:
            if keys := [key for key in self.values if matches(key, name)]:
                self.unused.difference_update(keys)
                return self.values[min(keys, key=lambda key: EVERY in key)]
        return None

    def of_table(self, place: Place) -> Value | None:
        """The value for a sheet, for its file, or for every table."""
        return self.named(place.sheet, place.file) or self.default


@dataclass(frozen=True, eq=False)
class Hints:
    """For one import: it records which of its names the tables have had."""

    measure: Hint[str] = field(default_factory=Hint)
    age_basis: Hint[AgeBasis] = field(default_factory=Hint)
    region: Hint[str] = field(default_factory=Hint)
    year: Hint[int] = field(default_factory=Hint)
    scale: Hint[float] = field(default_factory=Hint)
    reference_date: Hint[str] = field(default_factory=Hint)
    """The day on which a population is counted, as `MM-DD`."""
    header_row: Hint[int] = field(default_factory=Hint)
    column: Hint[str] = field(default_factory=Hint)
    """One of `COLUMN_KINDS`, by the name of a column or variable."""
    heading: Hint[Mapping[str, str]] = field(default_factory=Hint)
    """Labels by `HEADING_KINDS`, for the columns of values that a letter or a pattern names."""
    label: Hint[str] = field(default_factory=Hint)
    """What a label is to be read as."""
    encoding: Hint[str] = field(default_factory=Hint)
    only: Hint[Sequence[str]] = field(default_factory=Hint)
    """The labels to keep, by the name of their variable."""
    repeats: Hint[str] = field(default_factory=Hint)
    """`add` where rows with the same labels are to be added together."""
    totals: Hint[str] = field(default_factory=Hint)
    """`ignore` where the parts are to be used though they differ from the table's totals."""
    sub_areas: Hint[str] = field(default_factory=Hint)
    """Its default is `deso` or `regso`."""
    first_year: int = 0
    found_labels: set[str] = field(default_factory=lambda: {EVERY})
    """Those of `only` that some table has had."""

    answers: list[Sequence[str]] = field(default_factory=list)
    """The texts that the hints were made from."""

    def fall_back_on(self, saved: "Hints") -> None:
        """Add the answers to questions that have none. A name need not occur in this year's."""
        answered = {(hint, name) for hint, name, _ in self.answers}
        self.answers.extend(each for each in saved.answers if (each[0], each[1]) not in answered)
        for name in _READERS:
            own, other = getattr(self, name), getattr(saved, name)
            own.values = other.values | own.values
            own.default = own.default or other.default

    def problems(self) -> list[Problem]:
        """A name that matched nothing is a slip, which must not pass unseen."""
        unused = [
            error("import.unused_flag", flag="--" + flag.replace("_", "-"), name=name)
            for flag, hint in vars(self).items()
            if isinstance(hint, Hint)
            for name in sorted(hint.unused)
        ]
        return unused or [
            error("import.unused_label", found=label)
            for labels in self.only.values.values()
            for label in labels
            if label not in self.found_labels
        ]


def hints_from(answers: Iterable[Sequence[str]], first_year: int = 0) -> Hints:
    """Hints from texts, each as `(hint, name, answer)`. An empty name is for every table.

    Raises `InputError` if an answer is none that its hint takes.
    """
    values: dict[str, dict[str, Any]] = defaultdict(dict)
    answers = list(answers)
    for hint, name, answer in answers:
        try:
            value = read_answer(hint, answer)
        except ValueError:
            raise InputError(
                [error("import.bad_answer", found=answer, name=name or hint)]
            ) from None
        values[hint][name] = [*values[hint].get(name, ()), value] if hint == "only" else value
    hints: dict[str, Any] = {hint: Hint(given) for hint, given in values.items()}
    return Hints(**hints, first_year=first_year, answers=answers)


def read_answer(hint: str, text: str) -> object:
    """Raises `ValueError`, which says in English what the hint takes."""
    if hint not in _READERS:
        raise ValueError(f"not one of {', '.join(_READERS)}: {hint}")
    return _READERS[hint](text.strip())


def _one_of(names: Iterable[str]) -> Callable[[str], str]:
    def read(text: str) -> str:
        if (name := text.replace("-", "_")) not in names:
            raise ValueError(f"not one of {', '.join(names)}: {text}")
        return name

    return read


def _year(text: str) -> int:
    if (year := read_year(text)) is None:
        raise ValueError(f"not a year: {text}")
    return year


def _row(text: str) -> int:
    if not re.fullmatch(r"[1-9][0-9]*", text):
        raise ValueError(f"not a row's number: {text}")
    return int(text)


def _factor(text: str) -> float:
    factor = NumberReader([]).read(text)
    if not isinstance(factor, float) or factor <= 0:
        raise ValueError(f"not a plain number above 0: {text}")
    return factor


def _day(text: str) -> str:
    if not re.fullmatch(r"\d\d-(01|2[89]|3[01])", text):
        raise ValueError(f"not a month's first or last day as MM-DD, such as 01-01: {text}")
    datetime.date.fromisoformat(f"2000-{text}")
    return text


def _heading(text: str) -> dict[str, str]:
    """`{"measure": "births", "sex": "men"}` for `measure:births,sex:men`."""
    labels = {}
    for part in re.split(r",(?=\s*\w+:)", text) if text else ():
        kind, colon, label = (each.strip() for each in part.partition(":"))
        if not colon or kind not in HEADING_KINDS:
            raise ValueError(f"not KIND:LABEL, with one of {', '.join(HEADING_KINDS)}: {part}")
        labels[kind] = _one_of(MEASURES)(label) if kind == "measure" else label
    return labels


def _encoding(text: str) -> str:
    try:
        "".encode(text)
    except LookupError:
        raise ValueError(f"not an encoding, such as utf-8 or cp1252: {text}") from None
    return text


_READERS: dict[str, Callable[[str], object]] = {
    "measure": _one_of(MEASURES),
    "age_basis": _one_of(("year_end", "event")),
    "region": str,
    "year": _year,
    "scale": _factor,
    "reference_date": _day,
    "header_row": _row,
    "column": _one_of(COLUMN_KINDS),
    "heading": _heading,
    "label": str,
    "encoding": _encoding,
    "only": str,
    "repeats": _one_of(("add",)),
    "totals": _one_of(("ignore",)),
    "sub_areas": _one_of(("deso", "regso")),
}
