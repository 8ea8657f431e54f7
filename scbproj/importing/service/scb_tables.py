"""Which of SCB's tables a history is made of, and what to ask of each."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from scbproj.catalogue import Word
from scbproj.importing import swedish_regions
from scbproj.importing import vocabulary as known
from scbproj.importing.ages import finest_cover
from scbproj.importing.areas import region_named
from scbproj.importing.measure_checks import measure_word
from scbproj.importing.measures import age_basis_in, is_generic, meaning_of
from scbproj.importing.service.client import Metadata, Selection
from scbproj.importing.table import Variable, listed
from scbproj.problems import InputError, Place, error


@dataclass(frozen=True)
class Topic:
    tables: tuple[str, ...]
    """The table that ends in 2024, and then the one with noise that carries on from 2025."""
    title: str
    """A pattern that the table's title must hold, since SCB reuses ids."""
    measures: tuple[str, ...]
    by_origin: bool = False
    optional: bool = False
    labels: tuple[str, ...] = ()
    """Each measure's label in the table, where that label alone would not tell the measure."""
    month: int = 0
    """The month to fetch, from a monthly table."""


_ABROAD = ("immigration", "emigration")
_BIRTHS = Topic(("TAB1264", "TAB6401"), "fodda", ("births",))
_DEATHS = Topic(("TAB959", "TAB6756"), "doda", ("deaths",))
TWINS = {"TAB6756": "TAB6757"}
"""The same deaths by age at the event, which is asked for if the first is not by year-end age."""

AREA = (
    Topic(("TAB638", "TAB5557"), "folkmangd", ("population",)),
    _BIRTHS,
    _DEATHS,
    Topic(("TAB1212", "TAB6640"), "flytt", (*_ABROAD, "moves_in", "moves_out")),
)
COUNTRY = (
    Topic(("TAB4823", "TAB6645"), "folkmangd|utrikes fodda", ("population",), by_origin=True),
    _BIRTHS,
    _DEATHS,
    Topic(("TAB4693", "TAB6657"), "flytt", _ABROAD, by_origin=True),
)
OTHER_COUNTIES = Topic(
    ("TAB4693", "TAB6657"),
    "flytt",
    ("moves_in", "moves_out"),
    by_origin=True,
    labels=("Inflyttningar från övriga län", "Utflyttningar till övriga län"),
)
PUBLISHED = (
    Topic(("TAB5963",), "fruktsamhet", ("fertility_rate",)),
    Topic(("TAB5962",), "dodstal|dodlighet", ("death_rate",)),
    Topic(("TAB5974",), "folkmangd|befolkning", ("population",), optional=True),
    # All moves into and out of the country are migration abroad.
    Topic(
        ("TAB5958",),
        "vandr|flytt|oversikt|fodelseregion",
        _ABROAD,
        optional=True,
        labels=("Inflyttade", "Utflyttade"),
    ),
)

# What `start` adds where it can. The tables of dwellings have one content, which is no measure.
_PROJECTED = "folkmangd|befolkning|oversikt"
PROJECTED_POPULATION = Topic(("TAB698",), _PROJECTED, ("population",))
PROJECTED_EVENTS = Topic(
    ("TAB694",), _PROJECTED, ("births", "deaths", "moves_in", "moves_out", *_ABROAD)
)
OCTOBER = Topic(("TAB5444", "TAB6471"), "folkmangd", ("population",), month=10)
COMPLETED_DWELLINGS = Topic(("TAB2538",), "fardigstallda", ())
SUB_AREAS = Topic(("TAB6574",), "folkmangd", ("population",))
EXISTING_DWELLINGS = Topic(("TAB6638",), "lagenheter", ())


def region_codes(metadata: Metadata, wanted: Sequence[str]) -> list[str]:
    """The code of each region, which may be given by its code or its name."""
    variable = _variable(metadata, "region")
    labels = {
        code: label.removeprefix(code).strip()
        for code, label in zip(variable.codes, variable.labels, strict=True)
    }
    codes = []
    for text in wanted:
        code = region_named(text, labels) or swedish_regions.code_of(text)
        if code is None or code not in labels:
            by_name = {known.spelled(name): f"{code} {name}" for code, name in labels.items()}
            near = [by_name[name] for name in get_close_matches(known.spelled(text), by_name)]
            problem = "service.near_region" if near else "service.no_region"
            raise InputError([error(problem, found=text, near=near)])
        codes.append(code)
    return list(dict.fromkeys(codes))


def municipalities_in(metadata: Metadata, county: str) -> list[str]:
    codes = _variable(metadata, "region").codes
    return [code for code in codes if len(code) == 4 and code.startswith(county)]


def sub_areas_in(metadata: Metadata, area: str, division: str) -> list[str]:
    """The codes of an area's DeSO or RegSO, in both versions of the division."""
    codes = _variable(metadata, "region").codes
    own = [code for code in codes if code.startswith(area)]
    if found := [code for code in own if swedish_regions.division_of(code) == division]:
        return found
    raise unexpected(metadata.place, "service.lacks", area)


def is_by_year_end(metadata: Metadata) -> bool:
    return age_basis_in(metadata.label) != "event"


def years_of(metadata: Metadata, month: int = 0) -> dict[str, int]:
    """Each year by its code, or by the code of one of its months."""
    variable = _variable(metadata, "time")
    times = zip(variable.codes, map(known.read_time, variable.labels), strict=True)
    years = {
        code: time.year
        for code, time in times
        if time and time == known.Time(time.year, month=month)
    }
    if not (years or month):
        raise unexpected(metadata.place, "service.lacks", variable.name)
    return years


def selection_of(
    metadata: Metadata, topic: Topic, regions: Sequence[str], first_year: int
) -> Selection:
    """Single ages by sex, and their totals. Of the rest only the total, which has less noise."""
    if not re.search(topic.title, known.words(metadata.label)):
        raise unexpected(metadata.place, "service.other_title", metadata.label[:120])
    selection = {}
    for key, variable in metadata.variables.items():
        totals = [at for at, label in enumerate(variable.labels) if known.is_total(label)]
        parts = [at for at in range(len(variable.labels)) if at not in totals]
        match variable.role or known.role_named(variable.name):
            case "region":
                if lacking := [code for code in regions if code not in variable.codes]:
                    raise unexpected(metadata.place, "service.lacks", listed(lacking))
                chosen = [variable.codes.index(code) for code in regions]
            case "time":
                years = years_of(metadata, topic.month)
                chosen = [variable.codes.index(code) for code in years if years[code] >= first_year]
            case "content":
                chosen = _contents(metadata.place, variable, topic)
            case "age":
                chosen = _ages(metadata.place, variable, parts) + totals[:1]
            case role:
                is_kept = role == "sex" or (role == "origin" and topic.by_origin)
                chosen = (parts + totals[:1]) if is_kept else (totals[:1] or parts)
        selection[key] = [variable.codes[at] for at in chosen]
    return selection


def _contents(place: Place, variable: Variable, topic: Topic) -> list[int]:
    if not topic.measures:
        return list(range(len(variable.labels)))
    if len(variable.labels) == len(topic.measures) == 1 and is_generic(variable.labels[0]):
        return [0]
    if topic.labels:
        if absent := [label for label in topic.labels if label not in variable.labels]:
            raise unexpected(place, "service.lacks", absent)
        return [variable.labels.index(label) for label in topic.labels]
    meanings = [meaning and meaning.measure for meaning in map(meaning_of, variable.labels)]
    if lacking := [measure for measure in topic.measures if measure not in meanings]:
        raise unexpected(place, "service.lacks", [measure_word(measure) for measure in lacking])
    return [meanings.index(measure) for measure in topic.measures]


def _ages(place: Place, variable: Variable, parts: Sequence[int]) -> list[int]:
    spans = {at: span for at in parts if (span := known.read_span(variable.labels[at]))}
    if not spans:
        raise unexpected(place, "service.lacks", variable.name)
    unknown = [at for at in parts if known.is_unknown(variable.labels[at])]
    return finest_cover(spans, spans) + unknown[:1]


def _variable(metadata: Metadata, role: str) -> Variable:
    for variable in metadata.variables.values():
        if variable.role == role:
            return variable
    raise unexpected(metadata.place, "service.lacks", role)


def unexpected(place: Place, why: str, found: object = "") -> InputError:
    return InputError([error("service.unexpected", place, why=Word(why, {"found": found}))])
