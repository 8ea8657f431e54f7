"""The housing plan and the existing dwellings, read and written back."""

from collections.abc import Sequence
from dataclasses import replace

from scbproj.catalogue import Language, say
from scbproj.document.page import Page, Table
from scbproj.features.housing import plan_checks
from scbproj.features.housing.dwelling_types import DwellingType, default_types, modelled_types
from scbproj.features.housing.housing_layout import EXISTING, PLAN
from scbproj.features.housing.housing_plan import Building, Existing, Housing
from scbproj.features.housing.type_sheet import key_as_typed, read_types, types_page
from scbproj.model.assumptions import Assumptions
from scbproj.model.names import is_total
from scbproj.problems import Problem, error, note
from scbproj.workbook.cell_values import DASHES
from scbproj.workbook.forms import Form
from scbproj.workbook.long_tables import Row, form_page
from scbproj.workbook.source import Frame, Source


def read(source: Source) -> Housing | None:
    known = len(source.problems)
    types = read_types(source)
    types_are_sound = all(problem.severity != "error" for problem in source.problems[known:])
    records = source.records(PLAN)
    rows = []
    for row in records or ():
        kind = types.get(key_as_typed(row["type"] or ""))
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
        migrates = any(
            sheet.key.startswith(("movers_in", "net_migrants")) for sheet in source.names
        )
        source.problems += plan.errors(source.frame.years.start, migrates)
        source.problems += plan_checks.slips(rows, records, source.frame.years)
    as_offered = plan.types in (default_types(source.language), modelled_types(source.language))
    return plan if rows or plan.existing or not as_offered else None


def pages(assumptions: Assumptions, language: Language) -> list[Page]:
    plan = assumptions.housing
    regions = assumptions.regions
    areas = regions.labels if regions else ()
    return _pages(plan, areas, assumptions.first_year, language) if plan else []


def blank(frame: Frame, language: Language) -> list[Page]:
    return _pages(Housing((), default_types(language)), (), frame.years.start, language)


def _unknown_type(row: Row, types: Sequence[DwellingType]) -> Problem:
    code = "housing.unknown_type" if row["type"] else "housing.no_type"
    return error(code, row.place("type"), name=row["type"], known=[kind.name for kind in types])


def _existing(source: Source) -> tuple[Existing, ...]:
    """Read the existing dwellings. A row of totals is left out, with a note."""
    rows = [
        Existing(row["region"] or "", row["number"], row["year"], row.place("region"))
        for row in source.records(EXISTING) or ()
    ]
    totals = [row for row in rows if is_total(row.area)]
    if len(totals) == len(rows):
        return tuple(replace(row, area="") for row in rows)
    source.problems += [note("housing.total_left_out", row.place) for row in totals]
    return tuple(row for row in rows if not is_total(row.area))


def _pages(plan: Housing, areas: Sequence[str], first_year: int, language: Language) -> list[Page]:
    unnamed = plan_checks.unnamed_continuations(plan.rows, first_year)
    buildings = [
        {
            "region": row.area or None,
            "year": row.year,
            "type": row.type or None,
            "number": row.number,
            "share": row.share,
            "project": DASHES[0] if at in unnamed else row.project or None,
        }
        for at, row in enumerate(plan.rows)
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
        types_page(plan.types, language),
        _with_drop_downs(form_page(EXISTING, existing, language), EXISTING, lists),
    ]


def _with_drop_downs(page: Page, form: Form, lists: dict[str, tuple[str, ...]]) -> Page:
    columns = [
        replace(column, choices=lists.get(field.key, ()))
        for field, column in zip(form.fields, page.tables[0].columns, strict=True)
    ]
    return replace(page, tables=[Table(columns)])
