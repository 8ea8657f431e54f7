"""Life expectancy as formulas, as `model/lifetable.py` and `model/indicators.py` work it out."""

from collections.abc import Iterator

import numpy as np

from scbproj.document.formula_sheet import Formula, FormulaSheet, Row
from scbproj.features.formulas.cells import Cells
from scbproj.features.formulas.level_formulas import weighted_mean
from scbproj.features.formulas.sheet_parts import (
    LIFE_EXPECTANCY_KEYS,
    SEX_KEYS,
    header,
    sheet_of,
)
from scbproj.features.formulas.stored_values import Stored
from scbproj.model import indicators, lifetable
from scbproj.model.axes import SEXES, Array

_RISKS, _LIVED = range(2)
"""The sheet's two halves, each with a block for men and one for women."""


def at_birth(cells: Cells, sex: int) -> str:
    """The cell of e(0)."""
    return cells.cell("life_table", cells.row(_LIVED, sex, 0) - 1)


def life_expectancies(cells: Cells, stored: Stored) -> Array:
    """The values of `at_birth`, as `(year, sex)`."""
    return lifetable.life_expectancy(_risks(cells, stored))[..., 0]


def life_table_sheet(cells: Cells, stored: Stored) -> FormulaSheet:
    risks, expectancies = _risks(cells, stored), life_expectancies(cells, stored)
    rows = [header(cells, None, cells.say("term.age")), Row()]
    for sex in range(len(SEXES)):
        rows += _risk_rows(cells, sex, risks[:, sex])
    for sex in range(len(SEXES)):
        rows += _lived_rows(cells, sex, risks[:, sex], expectancies[:, sex])
    title, note = cells.say("formulas.life_table"), cells.say("formulas.life_table_note")
    return sheet_of(cells, "life_table", title, note, rows)


def _risks(cells: Cells, stored: Stored) -> Array:
    assumed = cells.assumptions.death_risk[cells.assumptions.projected]
    return indicators.pooled_death_risk(stored.outcome, assumed)


def _risk_rows(cells: Cells, sex: int, risks: Array) -> Iterator[Row]:
    """q: the origins' risks, weighted by those who run them."""
    label = cells.say("formulas.pooled_risk", sex=cells.say(SEX_KEYS[sex]).lower())
    slots = [slot for slot in cells.grids.slots("death_risk") if slot.sex == sex]
    yield from (Row(), Row([label], kind="heading"))
    for age, yearly in enumerate(risks.T):
        cohorts = [cells.cohort(origin, sex, age) for origin in cells.origins]
        formula = weighted_mean([f"{cells.grids.assumed(slot, age)}" for slot in slots], cohorts)
        shown = f"{age}+" if age > cells.assumptions.open_age else age
        yield Row([label, shown, None, Formula(formula, yearly)], "risk")


def _lived_rows(cells: Cells, sex: int, risks: Array, expectancies: Array) -> Iterator[Row]:
    """e(0), which is the sum of L; then L at each age, and in all the ages above w."""
    open_age = cells.assumptions.open_age
    label = cells.say("formulas.lived", sex=cells.say(SEX_KEYS[sex]).lower())
    lived = lifetable.stationary_population(risks)

    def risk(age: int) -> str:
        return cells.cell("life_table", cells.row(_RISKS, sex, age))

    def years_lived(age: int) -> str:
        return cells.cell("life_table", cells.row(_LIVED, sex, age))

    first = cells.row(_LIVED, sex, 0)
    total = cells.sum("life_table", first, first + open_age + 1)
    formula = Formula(f'IF({years_lived(open_age + 1)}="","",{total})', expectancies)
    name = cells.say(LIFE_EXPECTANCY_KEYS[sex])
    yield from (Row(), Row([name, 0, None, formula], "decimal2", "total"))
    for age, yearly in enumerate(lived.T):
        text = f"{years_lived(age - 1)}*(1-{risk(age)})" if age else f"1-{risk(0)}"
        yield Row([label, age, None, Formula(text, yearly)], "risk")
    last, beyond = years_lived(open_age), risk(open_age + 1)
    tail = f'IF({last}=0,0,IF({beyond}=0,"",{last}*(1-{beyond})/{beyond}))'
    values = np.maximum(expectancies - lived.sum(axis=-1), 0)
    yield Row([label, f"{open_age + 1}+", None, Formula(tail, values)], "risk")
