"""The sheets that the analyst looks at: levels and main results, age groups, and the pyramid."""

from collections.abc import Iterator

import numpy as np

from scbproj.document.formula_sheet import (
    HEADER_ROW,
    Field,
    Formula,
    FormulaSheet,
    LineChart,
    PyramidChart,
    Row,
    once,
)
from scbproj.document.overview import overview
from scbproj.document.page import Style
from scbproj.features.formulas import level_formulas
from scbproj.features.formulas.cells import Cells
from scbproj.features.formulas.equations import flows
from scbproj.features.formulas.life_table_formulas import at_birth, life_expectancies
from scbproj.features.formulas.references import (
    BASE_YEAR,
    LAST_YEAR,
    THIS_YEAR,
    TOTAL_ROW,
)
from scbproj.features.formulas.sheet_parts import (
    LIFE_EXPECTANCY_KEYS,
    SEX_KEYS,
    header,
    sheet_of,
    without_prefix,
)
from scbproj.features.formulas.stored_values import Stored
from scbproj.features.scenarios.level_layout import LEVELS
from scbproj.model.age_groups import group_sets, persons_by_group
from scbproj.model.assumptions import BOYS_SHARE
from scbproj.model.axes import MEN, SEXES
from scbproj.workbook.fixed_layout import PYRAMID, SETTINGS, SETTINGS_ROWS
from scbproj.workbook.grid_writing import setting_values

_BALANCES = ("change", "net_migration", "net_moves")
_YEAR_SHOWN_ROW = HEADER_ROW + 1
_FIRST_SETTING_ROW = HEADER_ROW + 4
_SHARES = ("boys_share", "foreign_child_share")
"""The settings that the formulas follow. They stand first."""


def first_sheet(cells: Cells, stored: Stored, note: str) -> FormulaSheet:
    """The sheet of levels, which `run` reads down to the heading of the results."""
    language, totals = cells.language, overview(stored.outcome)
    first = level_formulas.first_result_row(cells) + 3
    formulas = _main_results(cells, first)
    rows = [
        header(cells, cells.say("levels.component"), cells.say("levels.until")),
        *level_formulas.level_rows(cells, stored),
        Row(),
        Row([cells.say("levels.results")], kind="heading"),
        Row([once(_alert(cells), np.nan)], kind="alert"),
    ]
    for name, text in formulas.items():
        label, style = cells.say(f"term.{name}"), _style(name)
        if name == "population":
            rows.append(Row([label, None, Formula(text, totals[name])], style, "total"))
        else:
            rows.append(Row([label, None, None, Formula(text, totals[name][1:])], style))
    for sex, yearly in enumerate(life_expectancies(cells, stored).T):
        label = cells.say(LIFE_EXPECTANCY_KEYS[sex])
        rows.append(Row([label, None, None, Formula(at_birth(cells, sex), yearly)], "decimal1"))

    at, last = {name: row for row, name in enumerate(formulas, first)}, first + len(formulas)
    persons, nets = cells.say("term.persons"), [at[n] for n in _BALANCES if n in at]
    charts = [
        LineChart(cells.say("term.population"), persons, [at["population"]]),
        LineChart(cells.say("formulas.births_and_deaths"), persons, [at["births"], at["deaths"]]),
        LineChart(cells.say("formulas.change_and_nets"), persons, nets),
        LineChart(
            cells.say("term.life_expectancy"), cells.say("term.years_unit"), [last, last + 1]
        ),
    ]
    rows = [*without_prefix(rows, cells.on(LEVELS, ""))]
    title = ": ".join(filter(None, [cells.assumptions.title, LEVELS.name[language]]))
    return FormulaSheet(LEVELS.key, title, (cells.say("formulas.how_to_type"), note), rows, charts)


def _style(name: str) -> Style:
    return "signed" if name in _BALANCES else "count"


def _main_results(cells: Cells, population_row: int) -> dict[str, str]:
    """Each row's formula, by its name in `overview`. The population's begins in the base year."""
    total = {flow: cells.cell(flow, TOTAL_ROW) for flow in ("births", *flows(cells))}

    def net(**signs: str) -> str:
        terms = (sign + total[flow] for flow, sign in signs.items() if flow in total)
        return "".join(terms).removeprefix("+")

    now, before = (cells.cell(LEVELS, population_row, at) for at in (THIS_YEAR, LAST_YEAR))
    formulas = {
        "population": cells.cell("population", TOTAL_ROW, BASE_YEAR),
        "change": f"{now}-{before}",
        "births": total["births"],
        "deaths": total["deaths"],
        "immigration": net(immigration="+"),
        "emigration": net(emigration="+"),
        "net_migration": net(immigration="+", emigration="-", net_migration="+"),
        "moves_in": net(moves_in="+"),
        "moves_out": net(moves_out="+"),
        "net_moves": net(moves_in="+", moves_out="-"),
    }
    return {name: text for name, text in formulas.items() if text}


def _population_cells(cells: Cells, first: int, last: int) -> str:
    return cells.on("population", f"${BASE_YEAR}${first + 1}:${cells.last_column}${last + 1}")


def _alert(cells: Cells) -> str:
    """A sentence if the formulas are given what `run` would refuse, and else an empty text."""
    last = cells.row(*cells.populations[-1], cells.assumptions.open_age)
    is_negative = f"MIN({_population_cells(cells, TOTAL_ROW, last)})<-0.000001"
    levels, negative = cells.say("formulas.alert_levels"), cells.say("formulas.alert_negative")
    return (
        f'IF({level_formulas.cannot_be_met(cells)}>0,"{levels}",IF({is_negative},"{negative}",""))'
    )


def age_groups_sheet(cells: Cells, stored: Stored) -> FormulaSheet:
    open_age, language = cells.assumptions.open_age, cells.language
    rows, charts = [header(cells, cells.say("term.age_group"))], []
    for group_set in group_sets(cells.assumptions.age_groups, open_age):
        rows.append(Row([group_set.label(language)], kind="heading"))
        first = HEADER_ROW + len(rows)
        persons = persons_by_group(stored.outcome.population, group_set.groups)
        for group, yearly in zip(group_set.groups, persons.T, strict=True):
            ages = group.first, open_age if group.last is None else group.last
            spans = ([cells.row(*who, age) for age in ages] for who in cells.populations)
            text = "+".join(cells.sum("population", low, high, BASE_YEAR) for low, high in spans)
            rows.append(Row([group.label(language), None, Formula(text, yearly)]))
        drawn = range(first, HEADER_ROW + len(rows))
        charts.append(LineChart(group_set.label(language), cells.say("term.persons"), drawn))
    title, note = cells.say("formulas.age_groups"), cells.say("formulas.age_groups_note")
    sheet = sheet_of(cells, "age_groups", title, note, rows)
    return FormulaSheet(sheet.sheet, title, sheet.notes, sheet.rows, charts)


def setting(cells: Cells, key: str) -> str:
    """A share on the sheet `Pyramid`. An empty cell means what it means to `run`."""
    row = _FIRST_SETTING_ROW + _SHARES.index(key)
    cell = cells.on(PYRAMID, f"$B${row + 1}")
    return f'IF({cell}="",{BOYS_SHARE},{cell})' if key == "boys_share" else cell


def pyramid_sheet(cells: Cells, stored: Stored) -> FormulaSheet:
    """The year to show and the settings; below the rows that are read, the chart's figures."""
    years, values = (
        stored.outcome.population_years,
        setting_values(cells.assumptions, cells.language),
    )
    names = {one.key: one.name[cells.language] for one in SETTINGS}
    rows = [
        Row([cells.say("pyramid.choose"), None], kind="header"),
        Row([cells.say("pyramid.year"), Field(years[-1], "whole", (years[0], years[-1]))]),
        Row(),
        Row([cells.say("inputs.settings"), None], kind="header"),
        *(Row([names[key], Field(values.get(key))]) for key in dict.fromkeys([*_SHARES, *values])),
    ]
    rows += [Row()] * (SETTINGS_ROWS + 2 - HEADER_ROW - len(rows))
    sexes = [cells.say(key) for key in SEX_KEYS]
    rows.append(Row([cells.say("term.age"), None, *sexes], kind="header"))
    first = HEADER_ROW + len(rows)
    rows += _pyramid_rows(cells, stored)
    title = cells.say("pyramid.title")
    notes = cells.say("formulas.pyramid_note"), cells.say("formulas.settings_note")
    chart = PyramidChart(title, range(first, HEADER_ROW + len(rows)))
    return FormulaSheet(PYRAMID.key, title, notes, rows, pyramid=chart)


def _pyramid_rows(cells: Cells, stored: Stored) -> Iterator[Row]:
    """Men are negative, to be drawn to the left."""
    years = _population_cells(cells, HEADER_ROW, HEADER_ROW)
    column = f"MATCH($B${_YEAR_SHOWN_ROW + 1},{years},0)"
    persons, open_age = stored.outcome.population[-1].sum(axis=0), cells.assumptions.open_age
    for age in range(open_age + 1):
        bars = []
        for sex in range(len(SEXES)):
            sign = "-" if sex == MEN else "+"
            rows = (cells.row(origin, sex, age) for origin in cells.origins)
            text = "".join(f"{sign}INDEX({_population_cells(cells, r, r)},{column})" for r in rows)
            bars.append(once(text.removeprefix("+"), persons[sex, age] * (-1 if sex == MEN else 1)))
        yield Row([f"{age}+" if age == open_age else age, None, *bars], kind="working")
