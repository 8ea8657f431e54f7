"""The housing plan and the types of dwelling, read and written back."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from scbproj.catalogue import Language, say
from scbproj.document.page import Page, Table
from scbproj.features.housing.dwelling_types import (
    MODELLED,
    DwellingType,
    Occupancy,
    Profile,
    modelled_ageing,
    modelled_types,
)
from scbproj.features.housing.housing_layout import EXISTING, PLAN, TYPES
from scbproj.features.housing.housing_plan import Building, Existing, Housing
from scbproj.formats.labels import fold
from scbproj.model.age_groups import AgeGroup
from scbproj.model.assumptions import Assumptions
from scbproj.model.names import is_total
from scbproj.problems import Problem, error, note, warning
from scbproj.workbook.forms import Form
from scbproj.workbook.long_tables import Row, form_page, spellings
from scbproj.workbook.source import Frame, Source

_ROUNDING = 0.02
"""How far from 1 a profile's shares may sum, when they are typed as whole percentages."""

_LARGE_STEP = 0.2
"""A larger change in persons per dwelling suggests that only one age of the building was edited."""

_KEYS = {text: fold(name.sv) for name in MODELLED for text in spellings(name)}


def read(source: Source) -> Housing | None:
    known = len(source.problems)
    types = _types(source)
    types_are_sound = all(problem.severity != "error" for problem in source.problems[known:])
    records = source.records(PLAN)
    rows = []
    for row in records or ():
        kind = types.get(_key(row["type"] or ""))
        if kind is None and row["number"] and types_are_sound:
            source.problems.append(_unknown_type(row, list(types.values())))
        area, name = row["region"] or "", kind.name if kind else ""
        values = row["year"], name, row["number"], row["share"], area, row["project"] or ""
        rows.append(Building(*values, place=row.place("region")))
    totals = [row for row in rows if is_total(row.area)]
    if 0 < len(totals) < len(rows):
        source.problems.append(error("regions.total", totals[0].place, found=totals[0].area))
    plan = Housing(tuple(rows), tuple(types.values()), _existing(source))
    if rows and records and records.sound and source.frame:
        has_movers = any(sheet.key.startswith("movers_in") for sheet in source.names)
        source.problems += plan.errors(source.frame.years.start, has_movers)
    return plan if rows or plan.existing or plan.types != modelled_types(source.language) else None


def pages(assumptions: Assumptions, language: Language) -> list[Page]:
    plan = assumptions.housing
    regions = assumptions.regions
    areas = regions.labels if regions else ()
    return _pages(plan, areas, assumptions.first_year, language) if plan else []


def blank(frame: Frame, language: Language) -> list[Page]:
    return _pages(Housing((), modelled_types(language)), (), frame.years.start, language)


def _key(name: str) -> str:
    """A default type is the same type in both languages."""
    return _KEYS.get(fold(name), fold(name))


def _unknown_type(row: Row, types: Sequence[DwellingType]) -> Problem:
    code = "housing.unknown_type" if row["type"] else "housing.no_type"
    return error(code, row.place("type"), name=row["type"], known=[kind.name for kind in types])


def _existing(source: Source) -> tuple[Existing, ...]:
    """A row of totals is left out: the areas are summed anyway."""
    rows = [
        Existing(row["region"] or "", row["number"], row["year"], row.place("region"))
        for row in source.records(EXISTING) or ()
    ]
    totals = [row for row in rows if is_total(row.area)]
    if len(totals) == len(rows):
        return tuple(replace(row, area="") for row in rows)
    source.problems += [note("housing.total_left_out", row.place) for row in totals]
    return tuple(row for row in rows if not is_total(row.area))


def _types(source: Source) -> dict[str, DwellingType]:
    """The defaults, as far as the sheet does not replace them, and the sheet's own."""
    types = {_key(kind.name): kind for kind in modelled_types(source.language)}
    records = source.records(TYPES)
    listed = defaultdict(list)
    for row in records if records and records.sound else ():
        listed[_key(row["type"])].append(row)
    for key, rows in listed.items():
        if kind := _type(rows, types.get(key), source.problems):
            types[key] = kind
    return types


def _type(
    rows: list[Row], default: DwellingType | None, found: list[Problem]
) -> DwellingType | None:
    """What an age of the building leaves out is as at the age before, or as in the default."""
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
    ageing = tuple(later) or modelled_ageing(new.persons, new.profile)
    replaced = _one_value(rows, "replaced", "housing.two_replaced", found) or 0.0
    return DwellingType(name, new.persons, new.profile, ageing, replaced)


def _one_value(rows: list[Row], key: str, code: str, found: list[Problem]) -> float | None:
    """A figure that the rows share, and that needs to stand on only one of them."""
    given = [row for row in rows if row[key] is not None]
    first: float | None = given[0][key] if given else None
    for row in given:
        if row[key] != first:
            found.append(error(code, row.place(key), name=row["type"], first=first))
    return first


def _persons(rows: list[Row], default: Occupancy | None, found: list[Problem]) -> float | None:
    name, place = rows[0]["type"], rows[0].place("persons")
    if (persons := _one_value(rows, "persons", "housing.two_persons", found)) is not None:
        return persons
    if default is None:
        found.append(error("housing.no_persons", place, name=name))
        return None
    if not rows[0]["building_age"]:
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


def _pages(plan: Housing, areas: Sequence[str], first_year: int, language: Language) -> list[Page]:
    buildings = [
        {
            "region": row.area or None,
            "year": row.year,
            "type": row.type or None,
            "number": row.number,
            "share": row.share,
            "project": row.project or None,
        }
        for row in plan.rows
    ]
    types = [
        {
            "type": kind.name,
            "persons": None if index else occupancy.persons,
            "ages": (group.first, group.last),
            "share": share,
            "building_age": occupancy.building_age,
            "replaced": None if index or occupancy.building_age else kind.replaced_from_outside,
        }
        for kind in plan.types
        for occupancy in kind.occupancies
        for index, (group, share) in enumerate(occupancy.profile)
    ]
    existing = [
        {"region": row.area or None, "year": row.year, "number": row.number}
        for row in plan.existing
    ]
    example = say("housing.example", language, base=first_year - 1, planned=first_year + 1)
    lists = {"region": tuple(areas), "type": tuple(kind.name for kind in plan.types)}
    planned = form_page(PLAN, buildings, language, [] if buildings else [example])
    return [
        _with_drop_downs(planned, PLAN, lists),
        form_page(TYPES, types, language),
        _with_drop_downs(form_page(EXISTING, existing, language), EXISTING, lists),
    ]


def _with_drop_downs(page: Page, form: Form, lists: dict[str, tuple[str, ...]]) -> Page:
    columns = [
        replace(column, choices=lists.get(field.key, ()))
        for field, column in zip(form.fields, page.tables[0].columns, strict=True)
    ]
    return replace(page, tables=[Table(columns)])
