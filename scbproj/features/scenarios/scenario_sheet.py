"""The sheet `Scenarier`."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from scbproj.catalogue import Language, say
from scbproj.document.page import Page
from scbproj.features.scenarios.level_rows import read_levels
from scbproj.features.scenarios.ready_made import ready_made
from scbproj.features.scenarios.row_form import form_errors
from scbproj.features.scenarios.scenario_layout import SCENARIOS
from scbproj.features.scenarios.scenario_rows import MAIN, Row, Scenarios, scenario_key
from scbproj.model.age_groups import AgeGroup
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import SEXES, origin_names
from scbproj.problems import Problem, error
from scbproj.workbook import long_tables
from scbproj.workbook.source import Frame, Source

_ORIGINS = origin_names(2)
_WHOLE_YEARS = ("mean_years", "delay")
_LISTS = ("regions", "dwelling_types", "projects")


def read(source: Source) -> Scenarios | None:
    """The rows of the sheet of levels, and then those of the sheet of scenarios."""
    spelled = {MAIN: MAIN}
    rows, chosen = read_levels(source), []
    for record in source.records(SCENARIOS) or ():
        name = " ".join((record["scenario"] or MAIN).split())
        row = _row(record, spelled.setdefault(scenario_key(name), name))
        rows.append(row)
        if record["on"] == "chosen":
            chosen.append(row)
        if row.on:
            source.problems += form_errors(row)
        for key in _WHOLE_YEARS:
            if record[key] != getattr(row, key):
                source.problems.append(error("scenarios.whole_years", row.place(key)))
    source.problems += _chosen_twice(chosen)
    return Scenarios(tuple(rows), chosen[0].scenario if chosen else MAIN) if rows else None


def pages(assumptions: Assumptions, language: Language) -> list[Page]:
    """The sheet of scenarios. The rows of levels are written by `report/levels_by_year.py`."""
    scenarios = assumptions.scenarios or Scenarios(())
    rows = tuple(row for row in scenarios.rows if not row.path)
    return [_page(replace(scenarios, rows=rows), language)] if rows else []


def blank(frame: Frame, language: Language) -> list[Page]:
    return [_page(ready_made(frame.years, language), language)]


def _row(record: long_tables.Row, scenario: str) -> Row:
    as_typed = ("component", "factor", "target", "first_year", "full_year", "last_year")
    values = {key: record[key] for key in as_typed}
    values |= {key: None if record[key] is None else int(record[key]) for key in _WHOLE_YEARS}
    values |= {key: _names(record[key] or "") for key in _LISTS}
    return Row(
        **values,
        scenario=scenario,
        sex=record["sex"] and SEXES.index(record["sex"]),
        origin=record["origin"] and _ORIGINS.index(record["origin"]),
        ages=record["ages"] and AgeGroup(*record["ages"]),
        reason=record["reason"] or "",
        on=record["on"] != "no",
        places={key: record.place(key) for key in ("", *record.records.columns)},
    )


def _names(typed: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in re.split(r"[;\n]", typed) if name.strip())


def _chosen_twice(chosen: list[Row]) -> Iterator[Problem]:
    for row in chosen:
        if row.scenario != chosen[0].scenario:
            yield error(
                "scenarios.chosen_twice", row.place("on"), other=chosen[0].place("on").cells
            )


def _page(scenarios: Scenarios, language: Language) -> Page:
    content = [_record(row, scenarios.chosen) for row in scenarios.rows]
    for above, record in zip(scenarios.rows, content[1:], strict=False):
        if above.scenario and not record["scenario"]:
            record["scenario"] = say("scenarios.main", language)
    return long_tables.form_page(SCENARIOS, content, language)


def _record(row: Row, chosen: str) -> dict[str, Any]:
    is_chosen = chosen != MAIN and row.scenario == chosen
    return vars(row) | {
        "on": ("chosen" if is_chosen else "yes") if row.on else "no",
        "scenario": row.scenario or None,
        "sex": None if row.sex is None else SEXES[row.sex],
        "origin": None if row.origin is None else _ORIGINS[row.origin],
        "ages": row.ages and (row.ages.first, row.ages.last),
        **{key: "; ".join(getattr(row, key)) or None for key in _LISTS},
        "reason": row.reason or None,
    }
