"""Several projections beside one another, as scenarios and comparisons show them."""

from collections.abc import Sequence
from typing import NamedTuple

from scbproj.catalogue import Language, say
from scbproj.document.overview import from_base_year, overview
from scbproj.document.page import Chart, Column, Series, Style, Table, year_column
from scbproj.model import indicators
from scbproj.model.age_groups import (
    COMPULSORY_SCHOOL,
    ELDERLY,
    PRESCHOOL,
    UPPER_SECONDARY,
    AgeGroup,
    GroupSet,
    fitted_set,
)
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import MEN, WOMEN, Array
from scbproj.model.outcome import Outcome


class Figure(NamedTuple):
    """How a key figure is shown. `label` and `unit` are keys in the catalogue."""

    label: str
    style: Style = "count"
    unit: str = "term.persons"


FIGURES = {
    "population": Figure("term.population"),
    "births": Figure("term.births"),
    "deaths": Figure("term.deaths"),
    "immigration": Figure("term.immigration"),
    "emigration": Figure("term.emigration"),
    "net_migration": Figure("term.net_migration", "signed"),
    "moves_in": Figure("term.moves_in"),
    "moves_out": Figure("term.moves_out"),
    "net_moves": Figure("term.net_moves", "signed"),
    "net_total": Figure("term.net_total", "signed"),
    "natural_increase": Figure("term.natural_increase", "signed"),
    "change": Figure("term.change", "signed"),
    "naturalised": Figure("term.naturalised"),
    "total_fertility": Figure("term.total_fertility", "decimal2", "term.per_woman"),
    "life_expectancy_men": Figure("term.life_expectancy_men", "decimal1", "term.years_unit"),
    "life_expectancy_women": Figure("term.life_expectancy_women", "decimal1", "term.years_unit"),
}

_ADULTS = (AgeGroup(19, 64), *ELDERLY)


def key_groups(open_age: int) -> tuple[AgeGroup, ...]:
    """The groups that schools and care are planned for. They hold everybody once."""
    groups = (AgeGroup(0, 0), PRESCHOOL, COMPULSORY_SCHOOL, UPPER_SECONDARY, *_ADULTS)
    return fitted_set(GroupSet("", groups), open_age).groups


def key_figures(assumptions: Assumptions, outcome: Outcome) -> dict[str, Array]:
    """The `FIGURES` that a projection has, from its base year, where all but one are NaN."""
    years = assumptions.projected
    rates = indicators.fertility_rates(outcome, assumptions.fertility[years])
    life = indicators.life_expectancy(outcome, assumptions.death_risk[years])[..., 0]
    yearly = {
        "total_fertility": indicators.total_fertility(rates),
        "life_expectancy_men": life[:, MEN],
        "life_expectancy_women": life[:, WOMEN],
    }
    if outcome.naturalised is not None:
        yearly["naturalised"] = indicators.total(outcome.naturalised)
    figures = overview(outcome) | {name: from_base_year(v) for name, v in yearly.items()}
    return {name: figures[name] for name in FIGURES if name in figures and name != "change"}


def figure_label(name: str, language: Language) -> str:
    return say(FIGURES[name].label, language)


def by_year(
    title: str, years: range, values: Array, labels: Sequence[str], style: Style, language: Language
) -> Table:
    """`(year, projection)` with a column for each projection."""
    columns = [Column(label, v, style) for label, v in zip(labels, values.T, strict=True)]
    return Table([year_column(years, language), *columns], title)


def line_chart(table: Table, unit: str) -> Chart:
    """A dashed line for each projection in a table by year."""
    years, *columns = table.columns
    series = [Series(column, "dashed") for column in columns]
    return Chart(table.title, years, series, unit, from_zero=False)
