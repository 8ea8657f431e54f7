"""The results in full, a row for each year, age, sex and origin, and pivots over them."""

from collections.abc import Mapping

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.page import Column, LongTable, Pivot, Table, year_column
from scbproj.document.tidy import long_table
from scbproj.model.axes import FOREIGN, SEXES, Array, origin_names
from scbproj.model.results import Results

_PIVOTED = ("population", "births", "deaths", "immigration", "emigration")
_TABLED = (*_PIVOTED, "net_migration", "moves_in", "moves_out", "naturalised")


def pages(results: Results, language: Language) -> list[LongTable | Pivot]:
    arrays = results.outcome.arrays()
    tables, pivots = [], []
    for name in _TABLED:
        if name in arrays:
            columns = _columns(name, arrays[name], results, language)
            tables.append(LongTable(f"table.{name}", Table(list(columns.values()))))
            if name in _PIVOTED:
                pivots.append(_pivot(name, tables[-1], columns, language))
    return [*tables, *pivots]


def population_table(results: Results, language: Language) -> LongTable:
    columns = _columns("population", results.outcome.population, results, language)
    return LongTable("table.population", Table(list(columns.values())))


def _columns(name: str, counts: Array, results: Results, language: Language) -> dict[str, Column]:
    """Rows run by year, then age, then sex, then origin."""
    outcome, open_age = results.outcome, results.given.open_age
    years = outcome.population_years if name == "population" else outcome.years
    ages = results.effective.fertile_ages if name == "births" else range(open_age + 1)
    origins = slice(FOREIGN if name == "naturalised" else 0, None)
    rows = long_table(
        counts[:, origins, :, ages.start : ages.stop].transpose(0, 3, 2, 1),
        year=years,
        age=ages,
        sex=[say(f"term.{sex}", language) for sex in SEXES[-counts.shape[2] :]],
        origin=[say(f"term.{each}", language) for each in origin_names(counts.shape[1])[origins]],
    )
    age = np.asarray(rows["age"])
    columns = {
        "year": year_column(np.asarray(rows["year"]), language),
        "age": Column(say("term.age", language), age, "whole"),
    }
    if name != "births":
        columns["sex"] = Column(say("term.sex", language), np.asarray(rows["sex"]), "text")
    for width in (5, 10) if name == "population" else ():
        labels = np.array([_band(each, width, open_age) for each in ages], dtype=object)
        columns[f"age{width}"] = Column(say(f"report.age{width}", language), labels[age], "text")
    columns["value"] = Column(say("term.count", language), np.asarray(rows["value"]))
    columns["origin"] = Column(say("term.origin", language), np.asarray(rows["origin"]), "text")
    return columns


def _band(age: int, width: int, open_age: int) -> str:
    """`5-9`. The band that holds the open age is open."""
    first = age - age % width
    return f"{first}+" if first + width > open_age else f"{first}-{first + width - 1}"


def _pivot(
    name: str, source: LongTable, columns: Mapping[str, Column], language: Language
) -> Pivot:
    """Years stand down the side, so that a population is never summed over them."""
    across = "sex" if "sex" in columns else "origin"
    placed = ("year", across, "value")
    is_stock = name == "population"
    notes = ["pivot_empty", "pivot_stock" if is_stock else "pivot_use"]
    return Pivot(
        sheet=f"pivot.{name}",
        title=say(f"report.pivot_{name}", language),
        notes=[say(f"report.{note}", language) for note in notes],
        source=source,
        rows=[columns["year"]],
        columns=[columns[across]],
        filters=[column for key, column in columns.items() if key not in placed],
        value=columns["value"],
        value_name=say("term.persons", language),
        sums_rows=not is_stock,
    )
