"""Several projections beside one another, as scenarios and comparisons show them."""

from collections.abc import Sequence
from typing import NamedTuple

from scbproj.catalogue import Language, say
from scbproj.document.overview import from_base_year, overview
from scbproj.document.page import Chart, Column, Series, Style, Table, year_column
from scbproj.model import indicators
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
    "naturalised": Figure("term.naturalised"),
    "total_fertility": Figure("term.total_fertility", "decimal2", "scenarios.per_woman"),
    "life_expectancy_men": Figure("scenarios.life_of_men", "decimal1", "term.years_unit"),
    "life_expectancy_women": Figure("scenarios.life_of_women", "decimal1", "term.years_unit"),
}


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
    return {name: figures[name] for name in FIGURES if name in figures}


def figure_label(name: str, language: Language) -> str:
    return say(FIGURES[name].label, language)


def by_year(
    title: str, years: range, values: Array, labels: Sequence[str], style: Style, language: Language
) -> Table:
    """`(year, projection)` with a column for each projection."""
    columns = [Column(label, v, style) for label, v in zip(labels, values.T, strict=True)]
    return Table([year_column(years, language), *columns], title)


def line_chart(table: Table, unit: str) -> Chart:
    """A line for each column of a table by year."""
    years, *columns = table.columns
    series = [Series(column) for column in columns]
    return Chart(table.title, years, series, unit, from_zero=False)
