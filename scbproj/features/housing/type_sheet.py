"""The sheet of dwelling types, read and written back."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from scbproj.catalogue import Language, say
from scbproj.document.page import Page
from scbproj.features.housing import dwelling_types
from scbproj.features.housing.dwelling_types import DwellingType, Occupancy, Profile
from scbproj.features.housing.housing_layout import TYPES
from scbproj.formats.labels import fold
from scbproj.model.age_groups import AgeGroup
from scbproj.problems import Problem, error, note, warning
from scbproj.workbook.long_tables import Row, form_page, spellings
from scbproj.workbook.source import Source

_ROUNDING = 0.02
"""How far from 1 a profile's shares may sum, when they are typed as whole percentages."""

_LARGE_STEP = 0.2
"""A larger change in persons per dwelling suggests that only one age of the building was edited."""

_KEYS = {text: fold(name.sv) for name in dwelling_types.MODELLED for text in spellings(name)}

_ONCE_PER_TYPE = {
    "replaced": "replaced_from_outside",
    "gain": "gain",
    "first_year": "first_year_share",
    "spread": "gain_spread",
}
"""The columns that hold one figure for a type, each with its field of `DwellingType`."""


def key_as_typed(name: str) -> str:
    """A key that finds a type as it is typed. Unlike `type_key`, it also ignores accents."""
    return _KEYS.get(fold(name), fold(name))


def read_types(source: Source) -> dict[str, DwellingType]:
    """The sheet's types by `key_as_typed`, and the modelled defaults that it does not replace."""
    types = {
        key_as_typed(kind.name): kind for kind in dwelling_types.modelled_types(source.language)
    }
    records = source.records(TYPES)
    listed = defaultdict(list)
    for row in records if records and records.sound else ():
        listed[key_as_typed(row["type"])].append(row)
    # The types that count as another come last, so that they take its figures from the sheet.
    for key, rows in sorted(listed.items(), key=lambda one: any(row["like"] for row in one[1])):
        like = _one_value(rows, "like", source.problems)
        if like and key_as_typed(like) not in types:
            place = next(row.place("like") for row in rows if row["like"])
            known = [kind.name for kind in types.values()]
            source.problems.append(error("housing.unknown_like", place, name=like, known=known))
        elif kind := _type(rows, types.get(key_as_typed(like) if like else key), source.problems):
            types[key] = kind
    return types


def _type(
    rows: list[Row], default: DwellingType | None, found: list[Problem]
) -> DwellingType | None:
    """Read one type. What its rows leave out is as at the building's age before, or the default."""
    name, by_age = rows[0]["type"], defaultdict(list)
    for row in rows:
        by_age[row["building_age"] or 0].append(row)
    if broken := [row for row in rows if (row["building_age"] or 0) % 1]:
        found.append(error("housing.whole_years", broken[0].place("building_age")))
        return None
    if 0 not in by_age and default is None:
        found.append(error("housing.no_new_building", rows[0].place("building_age"), name=name))
        return None

    before = default.occupancies[0] if default else None
    occupancies = [before] if before and 0 not in by_age else []
    for age, same_age in sorted(by_age.items()):
        persons, profile = _persons(same_age, before, found), _profile(same_age, before, found)
        if persons is None or profile is None:
            return None
        if age and before and abs(persons - before.persons) > _LARGE_STEP * before.persons:
            values = {"name": name, "before": before.persons, "after": persons, "age": int(age)}
            found.append(warning("housing.large_step", same_age[0].place("persons"), **values))
        before = Occupancy(int(age), persons, profile)
        occupancies.append(before)
    new, *later = occupancies
    ageing = tuple(later) or dwelling_types.modelled_ageing(new.persons, new.profile)
    if not later and default and new == default.occupancies[0]:
        ageing = default.later
    figures = {field: getattr(default, field) for field in _ONCE_PER_TYPE.values() if default}
    for column, field in _ONCE_PER_TYPE.items():
        if (value := _one_value(rows, column, found)) is not None:
            figures[field] = value
    return DwellingType(name, new.persons, new.profile, ageing, **figures)


def _one_value(rows: list[Row], key: str, found: list[Problem]) -> Any:
    """A value that the rows share, and that needs to stand on only one of them."""
    given = [row for row in rows if row[key] is not None]
    first = given[0][key] if given else None
    code = "housing.two_persons" if key == "persons" else "housing.two_values"
    others = [row for row in given if row[key] != first]
    found += [error(code, row.place(key), name=row["type"], first=first) for row in others]
    return first


def _persons(rows: list[Row], default: Occupancy | None, found: list[Problem]) -> float | None:
    name, place = rows[0]["type"], rows[0].place("persons")
    persons: float | None = _one_value(rows, "persons", found)
    if persons is not None:
        return persons
    if default is None:
        found.append(error("housing.no_persons", place, name=name))
        return None
    if not (rows[0]["building_age"] or any(row["like"] for row in rows)):
        found.append(note("housing.default_persons", place, name=name, value=default.persons))
    return default.persons


def _profile(rows: list[Row], default: Occupancy | None, found: list[Problem]) -> Profile | None:
    name = rows[0]["type"]
    given = [row for row in rows if row["ages"] is not None or row["share"] is not None]
    if not given and default:
        return default.profile
    halves = [
        error("housing.no_profile", row.place("share" if row["ages"] else "ages"), name=name)
        for row in given or rows[:1]
        if row["ages"] is None or row["share"] is None
    ]
    if halves:
        found += halves
        return None

    given.sort(key=lambda row: row["ages"][0])
    for before, row in pairwise(given):
        if before["ages"][1] is None or before["ages"][1] >= row["ages"][0]:
            other = AgeGroup(*before["ages"]).span
            found.append(error("housing.overlap", row.place("ages"), name=name, other=other))
    share_sum, place = sum(row["share"] for row in given), given[0].place("share")
    if round(abs(share_sum - 1), 9) > _ROUNDING:
        found.append(error("housing.shares", place, name=name, percent=100 * share_sum))
        return None
    if (share_sum := round(share_sum, 12)) != 1:
        found.append(note("housing.shares_scaled", place, name=name, percent=100 * share_sum))
    return tuple((AgeGroup(*row["ages"]), row["share"] / share_sum) for row in given)


def types_page(types: Sequence[DwellingType], language: Language) -> Page:
    rows: list[dict[str, Any]] = []
    for kind in types:
        own = [
            {
                "type": kind.name,
                "persons": None if index else occupancy.persons,
                "ages": (group.first, group.last),
                "share": share,
                "building_age": occupancy.building_age,
            }
            for occupancy in kind.occupancies
            for index, (group, share) in enumerate(occupancy.profile)
        ]
        own[0] |= {column: getattr(kind, field) for column, field in _ONCE_PER_TYPE.items()}
        rows += own
    house, flat = dwelling_types.MEASURED_PERSONS.values()
    source = say(
        "housing.measured_source",
        language,
        house=house,
        flat=flat,
        gain=100 * dwelling_types.MEASURED_GAIN,
        first=100 * dwelling_types.MEASURED_FIRST_YEAR_SHARE,
        spread=100 * dwelling_types.MEASURED_SPREAD,
    )
    return form_page(TYPES, rows, language, [source])
