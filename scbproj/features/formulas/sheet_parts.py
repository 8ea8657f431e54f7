"""The labels, header and frame that the sheets of formulas share."""

from collections.abc import Iterable, Iterator

from scbproj.document.formula_sheet import Formula, FormulaSheet, Row
from scbproj.document.page import Value
from scbproj.features.formulas.cells import Cells
from scbproj.features.formulas.formula_layout import BY_NAME
from scbproj.model.axes import origin_names

SEX_KEYS = ("term.men", "term.women")
LIFE_EXPECTANCY_KEYS = ("term.life_expectancy_men", "term.life_expectancy_women")


def population_label(cells: Cells, origin: int, sex: int) -> str:
    """`Män S`, or `Män` where there is one origin."""
    return with_origin(cells, SEX_KEYS[sex], origin)


def with_origin(cells: Cells, key: str, origin: int) -> str:
    """The text of a catalogue key, and then the origin if there are several."""
    if len(cells.origins) == 1:
        return cells.say(key)
    return f"{cells.say(key)} {cells.say(f'term.{origin_names(len(cells.origins))[origin]}')}"


def header(cells: Cells, first: Value = None, second: Value = None) -> Row:
    years = cells.assumptions.years
    return Row([first, second, years[0] - 1, *years], "whole", "header")


def sheet_of(cells: Cells, name: str, title: str, note: str, rows: Iterable[Row]) -> FormulaSheet:
    notes = note, cells.say("formulas.not_to_edit")
    own = cells.on(name, "")
    return FormulaSheet(BY_NAME[name].key, title, notes, [*without_prefix(rows, own)])


def without_prefix(rows: Iterable[Row], own_sheet: str) -> Iterator[Row]:
    """The rows, with their own sheet's name taken out of the references."""
    for row in rows:
        cells = [
            cell._replace(text=cell.text.replace(own_sheet, ""))
            if isinstance(cell, Formula)
            else cell
            for cell in row.cells
        ]
        yield Row(cells, row.style, row.kind)
