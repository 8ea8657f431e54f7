"""Settles what each of a table's contents is: from a flag, its label, the title or a name."""

import re
from dataclasses import dataclass
from pathlib import PurePath

from scbproj.importing import measures
from scbproj.importing.hints import Hints
from scbproj.importing.measures import UN_MARK, UNUSED, Meaning
from scbproj.importing.questions import asking
from scbproj.importing.table import Table, refusal
from scbproj.importing.variables import listed
from scbproj.importing.vocabulary import words
from scbproj.model.history import MEASURES, RATES, STOCKS, AgeBasis
from scbproj.problems import Problem, note, warning

_EXACT_AGES = ("death_probability", "fertility_share")
_OUR_COLUMNS = {"year", "age", "sex", "origin"}
_ALL_MOVES = re.compile(r"\b((in|ut)flytt(ningar|ade)|(in|out) ?migrations?)\b")
_MOVES = {"immigration", "emigration", "moves_in", "moves_out", "net_migration"}
_DAY_OF_COUNT = re.compile(r"\b(?:referenstid|reference (?:time|period))\b.{0,60}", re.IGNORECASE)
_NORWEGIAN = re.compile(r"\d{5}: ")
"""Statistics Norway's titles start so. It counts on 1 January, and its CSV files do not say it."""
_PROJECTION = re.compile(r"\b(\w*(framskrivning|prognos|antagande)\w*|projection|assum\w+)\b")
# Headings that only SCB's tables of births and migration have. Those are by age at the year's end.
_SCB_WORDS = re.compile(r"\b(moderns alder|age of the mother|(in|ut)(vandringar|flyttningar))\b")


@dataclass(frozen=True)
class Content:
    position: int
    label: str
    measure: str
    age_basis: AgeBasis | None
    scale: float
    months_gone: int
    """For a population: 12 on 31 December, and 0 on 1 January."""


def contents_of(table: Table, hints: Hints, problems: list[Problem]) -> list[Content]:
    """The contents that a history has use for. Raises `InputError` if none can be told."""
    variable = table.variable("content")
    assert variable
    meanings = [
        _meaning(table, label, code, len(variable.labels), hints)
        for label, code in zip(variable.labels, variable.codes or variable.labels, strict=True)
    ]
    if not any(meanings):
        labels = [label for label in variable.labels if label] or [table.place.file]
        name = labels[0] if len(labels) > 1 else table.place.file
        raise refusal("no_measure", table.place, labels=listed(labels), **asking("measure", name))
    found = {meaning.measure for meaning in meanings if meaning}
    unused = {UNUSED, "net_migration"} if {"immigration", "emigration"} <= found else {UNUSED}
    contents = []
    for position, (label, meaning) in enumerate(zip(variable.labels, meanings, strict=True)):
        place, shown = table.place_of(variable, position), label.removeprefix(UN_MARK)[:60]
        if meaning is None:
            problems.append(
                warning("import.unknown_content", place, label=shown, **asking("measure", label))
            )
        elif meaning.measure in unused:
            is_mixed = not found & _MOVES and _ALL_MOVES.search(words(label))
            remark = warning if found <= unused or is_mixed else note
            code = "all_moves" if is_mixed else "unused"
            problems.append(remark(f"import.{code}", place, label=shown or table.place.file))
        else:
            contents.append(_content(table, position, label, meaning, found, hints))
    return contents


def _meaning(table: Table, label: str, code: str, labels: int, hints: Hints) -> Meaning | None:
    place = table.place
    is_generic = measures.is_generic(label)
    whole = [place.sheet, place.file] if labels == 1 or is_generic else []
    meaning = measures.meaning_of_code(code) or measures.meaning_of(label)
    if named := hints.measure.named(label, *whole):
        return meaning if meaning and meaning.measure == named else Meaning(named)
    if meaning is None and is_generic and not measures.is_share(f"{label} {table.title}"):
        texts = [*table.title.split(" | "), place.sheet, _stem(table)]
        meaning = next(filter(None, map(measures.meaning_in, texts)), None)
    if meaning is None and hints.measure.default and whole:
        return Meaning(hints.measure.default)
    return meaning


def _content(
    table: Table, position: int, label: str, meaning: Meaning, beside: set[str], hints: Hints
) -> Content:
    names = (label, table.place.sheet, table.place.file)
    unit = table.units.get(label, "").strip() or table.units.get("", "")
    scale = hints.scale.named(*names) or meaning.scale or _scale(table, label, unit, meaning)
    measure = meaning.measure
    gone = _months_gone(table, label, unit) if measure == "population" else 12
    if measure == "population" and gone == 6:
        measure, gone = "mid_year_population", 12
    age_basis = hints.age_basis.named(*names) or _age_basis(table, label, meaning, beside)
    age_basis = "year_end" if measure in STOCKS else age_basis or hints.age_basis.default
    age_basis = age_basis or _customary_basis(table, label, measure)
    return Content(position, label, measure, age_basis, scale or hints.scale.default or 1, gone)


def _months_gone(table: Table, label: str, unit: str) -> int:
    """A date below the title's first line counts only if it says so: it may be the download's."""
    title, *below = table.title.split(" | ")
    texts = [label, unit, title, _stem(table)]
    texts += [line for line in below if re.match(r"(avser|per|den)\b", words(line))]
    texts += _DAY_OF_COUNT.findall(f"{table.title} | {table.notes}")
    said = (gone for gone in map(measures.months_gone, texts) if gone is not None)
    return next(said, 0 if _NORWEGIAN.match(title) else 12)


def _scale(table: Table, label: str, unit: str, meaning: Meaning) -> float | None:
    """A title may state the unit of rates beside counts, so there it must fit the measure."""
    is_rate = meaning.measure in RATES
    own = measures.scale_in(f"{label} | {unit}")
    if not is_rate and ((own and own < 1) or measures.is_share(unit)):
        raise refusal("rate_not_count", table.place, label=f"{label} {unit}".strip())
    general = measures.scale_in(table.title)
    return own or (general if general and (general < 1) == is_rate else None)


def _age_basis(table: Table, label: str, meaning: Meaning, beside: set[str]) -> AgeBasis | None:
    """What the table itself says."""
    if meaning.measure in _EXACT_AGES:
        return "event"
    age = table.variable("age")
    texts = [label, age.name if age else "", table.title, _stem(table), table.notes]
    said = next(filter(None, map(measures.age_basis_in, texts)), None)
    coded = measures.meaning_of(_stem(table))
    is_life_table = {"deaths", "mean_population"} <= beside and "population" not in beside
    for basis in (table.age_basis, meaning.age_basis, said, coded and coded.age_basis):
        if basis:
            return basis
    return "event" if is_life_table else None


def _customary_basis(table: Table, label: str, measure: str) -> AgeBasis | None:
    """What is known of tables that look like this one."""
    names = " ".join(variable.name for variable in table.variables)
    text = words(f"{label} {names} {table.title} {_stem(table)}")
    if measure in RATES:
        return "year_end" if _PROJECTION.search(text) or is_our_own(table) else None
    is_scb = measure != "deaths" and _SCB_WORDS.search(text)
    return "year_end" if is_scb or is_our_own(table) else None


def is_our_own(table: Table) -> bool:
    """A CSV file with the name and the columns that `--csv` gives it."""
    names = {variable.name for variable in table.variables}
    return names >= _OUR_COLUMNS and _stem(table) in MEASURES


def _stem(table: Table) -> str:
    stem = PurePath(table.place.file.removesuffix(".gz")).stem
    return stem.removeprefix("national_").removeprefix("published_")
