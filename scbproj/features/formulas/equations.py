"""Equations 3.1–3.8 and our additions, a sheet each. Read it beside `model/engine.py`."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from scbproj.document.formula_sheet import Formula, FormulaSheet, Row, once
from scbproj.document.page import Style
from scbproj.features.formulas.cells import Cells
from scbproj.features.formulas.references import (
    BASE_YEAR,
    LAST_YEAR,
    THIS_YEAR,
    TOTAL_ROW,
)
from scbproj.features.formulas.sheet_parts import (
    header,
    population_label,
    sheet_of,
    with_origin,
)
from scbproj.features.formulas.stored_values import Stored
from scbproj.model.axes import FOREIGN, MEN, NATIVE, WOMEN, Array
from scbproj.model.rules import RISKS


class Flow(NamedTuple):
    grid: str
    sign: str
    """In equation 3.1. Empty for a flow between the origins."""
    title: str
    note: str


FLOWS = {
    "immigration": Flow("immigrants", "+", "formulas.immigration", "formulas.immigration_note"),
    "deaths": Flow("death_risk", "-", "formulas.deaths", "formulas.deaths_note"),
    "emigration": Flow("emigration_risk", "-", "formulas.emigration", "formulas.emigration_note"),
    "moves_in": Flow("movers_in", "+", "formulas.moves_in", "formulas.moves_in_note"),
    "moves_out": Flow("move_out_risk", "-", "formulas.moves_out", "formulas.moves_out_note"),
    "net_migration": Flow(
        "net_migrants", "+", "formulas.net_migration", "formulas.net_migration_note"
    ),
    "naturalised": Flow(
        "naturalisation_risk", "", "formulas.naturalised", "formulas.naturalised_note"
    ),
}


def flows(cells: Cells) -> list[str]:
    """Those that the workbook has a grid for."""
    return [name for name, flow in FLOWS.items() if cells.grids.slots(flow.grid)]


def population_sheet(cells: Cells, stored: Stored) -> FormulaSheet:
    """(3.1), and at age 0 (3.5) and (3.8). The base year's column is the start population."""
    persons = stored.outcome.population
    rows = _by_population(cells, "population", persons[1:], partial(_population, cells), persons[0])
    title, note = cells.say("formulas.population"), cells.say("formulas.population_note")
    return sheet_of(cells, "population", title, note, rows)


def flow_sheet(cells: Cells, stored: Stored, flow: str) -> FormulaSheet:
    rows = _by_population(cells, flow, stored.events[flow], partial(_event, cells, flow))
    title, note = cells.say(FLOWS[flow].title), cells.say(FLOWS[flow].note)
    if flow == "deaths" and "net_migration" in flows(cells):
        note = cells.say("formulas.deaths_with_net_note")
    return sheet_of(cells, flow, title, f"{note} {cells.say('formulas.open_class')}", rows)


def _population(cells: Cells, origin: int, sex: int, age: int) -> str:
    """P = N − D − U + I, and the additions. The open class is the sum of two cohorts."""
    ages = (age, age + 1) if age == cells.assumptions.open_age else (age,)

    def term(sign: str, flow: str, of_origin: int) -> str:
        return "".join(sign + cells.cell(flow, cells.row(of_origin, sex, each)) for each in ages)

    present = flows(cells)
    formula = "+".join(cells.cohort(origin, sex, each) for each in ages)
    formula += "".join(term(sign, flow, origin) for flow in present if (sign := FLOWS[flow].sign))
    if "naturalised" in present:
        formula += term("+" if origin == NATIVE else "-", "naturalised", FOREIGN)
    return formula


def _event(cells: Cells, flow: str, origin: int, sex: int, age: int) -> str | None:
    """Those who leave are the cohort times a risk (3.2, 3.3). Those who arrive are a number."""
    array = FLOWS[flow].grid
    slot = cells.grids.slot(array, origin, sex)
    assumed = slot and cells.grids.assumed(slot, age)
    if not assumed:
        return None
    if array == "net_migrants" and array in cells.levels:
        return f"{assumed}+ABS({assumed})*({cells.multiplier(array)}-1)"
    if array not in RISKS:
        return f"{assumed}*{cells.multiplier(array)}" if array in cells.levels else assumed
    at_risk = cells.cohort(origin, sex, age)
    if flow == "deaths" and "net_migration" in flows(cells):
        at_risk = f"({at_risk}+{cells.cell('net_migration', cells.row(origin, sex, age))}/2)"
    if flow == "emigration" and (factor := cells.grids.slot("emigration_factor", origin)):
        assumed += f"*{cells.grids.assumed(factor, 0)}"  # k (5.2)
    return f"{at_risk}*{assumed}"


def _by_population(
    cells: Cells,
    sheet: str,
    values: Array,
    formula: Callable[[int, int, int], str | None],
    start: Array | None = None,
) -> Iterator[Row]:
    """The total of all, and then each population's total and its ages."""
    oldest, total = values.shape[-1] - 1, cells.say("term.total")
    style: Style = "decimal2" if start is None else "decimal1"

    def total_row(label: str, text: Callable[[str], str], *population: int) -> Row:
        by_year = np.array([year[population].sum() for year in values])
        base = None if start is None else once(text(BASE_YEAR), start[population].sum())
        return Row([label, total, base, Formula(text(THIS_YEAR), by_year)], kind="total")

    def of_all(column: str) -> str:
        totals = (cells.row(origin, sex, 0) - 1 for origin, sex in cells.populations)
        return "+".join(cells.cell(sheet, row, column) for row in totals)

    yield header(cells, cells.say("formulas.who"), cells.say("term.age"))
    yield total_row(cells.say("term.all"), of_all)
    for origin, sex in cells.populations:
        who, first = population_label(cells, origin, sex), cells.row(origin, sex, 0)
        yield Row()
        yield total_row(who, partial(cells.sum, sheet, first, first + oldest), origin, sex)
        for age in range(oldest + 1):
            base = None
            if start is not None:
                base = once(cells.grids.start(origin, sex, age), start[origin, sex, age])
            text = formula(origin, sex, age)
            yearly = Formula(text, values[:, origin, sex, age]) if text else None
            yield Row([who, f"{age}+" if age == oldest else age, base, yearly], style)
        if start is not None:
            yield Row()  # the events' row for w + 1, so that all these sheets have the same rows


def mean_women(cells: Cells, origin: int, age: int) -> str:
    """Women at the start and the end of the year, halved (3.4)."""
    before = cells.cell("population", cells.row(origin, WOMEN, age - 1), LAST_YEAR)
    return f"({before}+{cells.cell('population', cells.row(origin, WOMEN, age))})/2"


def births_sheet(cells: Cells, stored: Stored, workings: Iterator[Row]) -> FormulaSheet:
    """(3.4): a block of births for each origin of mother, and then a block of her mean number.

    `workings` are further blocks, which the level of fertility needs.
    """
    ages, origins = cells.assumptions.fertile_ages, cells.origins
    births = stored.outcome.births[:, :, 0]

    def born(origin: int, age: int) -> str:
        slot = cells.grids.slot("fertility", origin)
        assert slot
        women = cells.cell("births", cells.mothers_row(len(origins) + origin, age))
        return f"{women}*{cells.grids.assumed(slot, age)}*{cells.multiplier('fertility')}"

    totals = "+".join(cells.cell("births", cells.mothers_row(o, ages[0]) - 1) for o in origins)
    labels = [cells.say("term.births"), cells.say("term.total"), None]
    rows = [
        header(cells, None, cells.say("formulas.mothers_age")),
        Row([*labels, Formula(totals, births.sum(axis=(1, 2)))], kind="total"),
    ]
    blocks: tuple[tuple[str, Array, Callable[[int, int], str]], ...] = (
        ("formulas.born_to_mothers", births, born),
        ("formulas.mean_women", stored.mean_women, partial(mean_women, cells)),
    )
    for index, (key, values, formula) in enumerate(blocks):
        for origin in origins:
            label = with_origin(cells, key, origin)
            first = cells.mothers_row(index * len(origins) + origin, ages[0])
            by_age = values[:, origin, ages.start : ages.stop]
            total = Formula(cells.sum("births", first, first + len(ages) - 1), by_age.sum(axis=1))
            rows += [Row(), Row([label, cells.say("term.total"), None, total], kind="total")]
            rows += [
                Row([label, age, None, Formula(formula(origin, age), yearly)], "decimal1")
                for age, yearly in zip(ages, by_age.T, strict=True)
            ]
    title, note = cells.say("formulas.births"), cells.say("formulas.births_note")
    return sheet_of(cells, "births", title, note, [*rows, *workings])


def newborns_sheet(cells: Cells, stored: Stored, boys: str, foreign: str) -> FormulaSheet:
    """F·k in (3.5)–(3.7). `boys` and `foreign` give the shares of boys and of foreign children."""
    first_age, newborns = cells.assumptions.fertile_ages[0], stored.outcome.newborns[..., 0]
    by_mother = [cells.cell("births", cells.mothers_row(o, first_age) - 1) for o in cells.origins]
    children = by_mother
    if len(by_mother) > 1:
        native, of_foreign = by_mother
        children = [f"({native}+{of_foreign}*(1-{foreign}))", f"{of_foreign}*{foreign}"]
    total = cells.sum("newborns", TOTAL_ROW + 1, TOTAL_ROW + len(cells.populations))
    everyone = Formula(total, newborns.sum(axis=(1, 2)))
    rows = [
        header(cells, cells.say("formulas.who"), cells.say("term.age")),
        Row([cells.say("term.all"), 0, None, everyone], kind="total"),
    ]
    for origin, sex in cells.populations:
        share = boys if sex == MEN else f"(1-{boys})"
        formula = Formula(f"{children[origin]}*{share}", newborns[:, origin, sex])
        rows.append(Row([population_label(cells, origin, sex), 0, None, formula], "decimal1"))
    title, note = cells.say("formulas.newborns"), cells.say("formulas.newborns_note")
    return sheet_of(cells, "newborns", title, note, rows)
