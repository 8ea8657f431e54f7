"""Intervals from simulations, as tables and fan charts."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scbproj.catalogue import Language, say
from scbproj.document.page import (
    Chart,
    Column,
    LongTable,
    Page,
    Series,
    Style,
    Table,
    Value,
    year_column,
)
from scbproj.document.tidy import Tidy
from scbproj.features.regions.region_data import Regions
from scbproj.features.regions.report.area_totals import Areas, shown_by_age
from scbproj.features.uncertainty.migration_error import PERSISTENCE
from scbproj.features.uncertainty.path_measures import RATIOS, Measure
from scbproj.features.uncertainty.prediction_intervals import Intervals, RegionalIntervals
from scbproj.features.uncertainty.variation import Process, Variation
from scbproj.model.axes import Array, IntArray
from scbproj.model.results import Results

_FIRST_RATIO = 2
_FIRST_GROUP = _FIRST_RATIO + len(RATIOS)
"""Places among the measures, which begin with the population and the births."""


def pages(results: Results, language: Language) -> list[Page | LongTable]:
    found = results.intervals
    if found is None:
        return []
    years = results.outcome.population_years
    values = _in_whole_persons(_values(results, found), found, shown_by_age(results))
    tables, charts = [], []
    for index, measure in enumerate(found.measures.all):
        first = int(measure.name == "births")  # the base year has none
        figures = {name: column[first:, index] for name, column in values.items()}
        table, chart = _fan(measure, years[first:], figures, language)
        tables.append(table)
        charts.append(chart)

    notes = [
        say("uncertainty.paths", language, count=found.count, seed=found.seed),
        say("uncertainty.reading", language),
        say("uncertainty.caution", language),
        *(say(remark.code, language, **remark.values) for remark in found.scope),
    ]
    overview = _last_year(found.measures.all, years[-1], values, language)
    by_region = []
    if found.regions and results.regional:
        regions, areas = (
            results.regional.regions,
            Areas.of(results.regional, results.outcome, language),
        )
        by_age = areas.whole[:, : areas.regions + len(regions.groups)]
        by_area = _in_whole_persons(_regional_values(found.regions), found, by_age)
        overview.append(_regions_last_year(regions, found.regions, years[-1], language))
        by_region.append(_regions_by_year(regions, by_area, found, years, language))
    overview += _parameters(found.variation, language)
    ratios = say("uncertainty.ratios", language)
    yearly_notes = [ratios, say("uncertainty.bands", language)]
    fans = [*charts[_FIRST_GROUP:], *charts[_FIRST_RATIO:_FIRST_GROUP]]
    return [
        Page(
            "intervals", say("uncertainty.title", language), notes, overview, charts[:_FIRST_RATIO]
        ),
        Page("fan_charts", say("uncertainty.fans_title", language), [ratios], charts=fans),
        Page("yearly_intervals", say("uncertainty.yearly_title", language), yearly_notes, tables),
        *by_region,
    ]


def tidy(results: Results) -> dict[str, Tidy]:
    found = results.intervals
    if found is None:
        return {}
    years = np.array(results.outcome.population_years)
    names = np.array([(each.name, _ages(each)) for each in found.measures.all], dtype=object)

    def labels(measure: IntArray, year: IntArray) -> dict[str, NDArray[Any]]:
        return {"measure": names[measure, 0], "age_group": names[measure, 1], "year": years[year]}

    places, figures = _rows(_values(results, found))
    tables: dict[str, Tidy] = {"intervals": labels(*places) | figures}
    if found.regions and (regions := results.given.regions):
        (area, *places), figures = _rows(_regional_values(found.regions))
        areas = {
            "region": np.array([*regions.codes, *regions.groups], dtype=object)[area],
            "kind": np.where(area < len(regions.codes), "region", "group").astype(object),
        }
        tables["regional_intervals"] = areas | labels(*places) | figures
    return tables


def _rows(values: dict[str, Array]) -> tuple[list[IntArray], dict[str, Array]]:
    """A row for each projected figure: its place on each axis, the year's last, and its values."""
    places = np.nonzero(~np.isnan(values["projected"].T))
    return list(places), {name: column.T[places] for name, column in values.items()}


def _ages(measure: Measure) -> str:
    """`6-9`, `80+` or `all`, as CSV files name a measure's ages."""
    return measure.group.plain_span if measure.group else "all"


def label(measure: Measure, language: Language) -> str:
    if measure.group:
        return measure.group.label(language)
    return say(f"{'uncertainty' if measure.name in RATIOS else 'term'}.{measure.name}", language)


def _parameters(variation: Variation, language: Language) -> list[Table]:
    """How much each component varies and on what basis, and the lasting error in migration."""
    processes = variation.processes.values()

    def column(key: str, values: Sequence[Value], style: Style) -> Column:
        return Column(say(f"uncertainty.{key}", language), values, style)

    names = [say(f"term.{name}", language) for name in variation.processes]
    components = [
        column("component", names, "text"),
        column("spread", [each.spread for each in processes], "percent2"),
        column("persistence", [p.persistence if p.spread else None for p in processes], "decimal2"),
        column("gap", [each.gap for each in processes], "percent2"),
        column("shift", [each.shift for each in processes], "percent2"),
        column("basis", [_basis(each, language) for each in processes], "text"),
    ]
    chance = say(f"uncertainty.chance_{'drawn' if variation.chance else 'left_out'}", language)
    note = f"{say('uncertainty.parameters_note', language)} {chance}"
    tables = [Table(components, say("uncertainty.parameters", language), note)]
    if any(error := variation.migration_error):
        parts = [say(f"uncertainty.error_{part}", language) for part in error._fields]
        columns = [
            column("error_part", parts, "text"),
            column("spread", error, "percent2"),
            column("persistence", [PERSISTENCE] * len(error), "decimal2"),
        ]
        title, note = (say(f"uncertainty.{key}", language) for key in ("error", "error_note"))
        tables.append(Table(columns, title, note))
    return tables


def _basis(process: Process, language: Language) -> str:
    words = (say(f"uncertainty.basis_{b}", language, years=process.years) for b in process.bases)
    return " / ".join(words)


def _regional_values(found: RegionalIntervals) -> dict[str, Array]:
    return {"projected": found.projected} | found.quantiles


def _regions_last_year(
    regions: Regions, found: RegionalIntervals, year: int, language: Language
) -> Table:
    figures = {name: values[-1, 0] for name, values in _regional_values(found).items()}
    labels = [*regions.labels, *regions.groups]
    return Table(
        [
            Column(say("term.region", language), labels, "text"),
            *_columns(figures, "count", language).values(),
        ],
        say("uncertainty.regions_in", language, year=year),
        say("uncertainty.regions_note", language),
        bold_rows=range(len(regions.codes), len(labels)),
    )


def _regions_by_year(
    regions: Regions, by_area: dict[str, Array], parent: Intervals, years: range, language: Language
) -> LongTable:
    """The long table of each region's intervals by year.

    It leaves out the ratios, so that all rows are persons.
    """
    counted = [at for at, each in enumerate(parent.measures.all) if each.name not in RATIOS]
    values = {name: column[:, counted] for name, column in by_area.items()}
    (area, measure, year), figures = _rows(values)
    areas = np.array([*regions.labels, *regions.groups], dtype=object)
    names = np.array([label(parent.measures.all[at], language) for at in counted], dtype=object)
    columns = [
        Column(say("term.region", language), areas[area], "text"),
        Column(say("uncertainty.measure", language), names[measure], "text"),
        year_column(np.array(years)[year], language),
        *_columns(figures, "count", language).values(),
    ]
    return LongTable("regional_intervals", Table(columns))


def _values(results: Results, found: Intervals) -> dict[str, Array]:
    """The projection itself and the quantiles, each `(year, measure)`."""
    return {"projected": found.measures.of(results.outcome)} | found.quantiles


def _in_whole_persons(
    values: dict[str, Array], found: Intervals, by_age: Array
) -> dict[str, Array]:
    """The same values, with the projected age groups as every other table shows them."""
    projected = values["projected"].copy()
    for at, measure in enumerate(found.measures.all):
        if measure.group:
            projected[:, at] = measure.group.total(by_age)
    return values | {"projected": projected}


def _style(measure: Measure) -> Style:
    return "decimal1" if measure.name in RATIOS else "count"


def _columns(figures: dict[str, Array], style: Style, language: Language) -> dict[str, Column]:
    return {
        name: Column(say(f"uncertainty.{name}", language), values, style)
        for name, values in figures.items()
    }


def _last_year(
    measures: tuple[Measure, ...], year: int, values: dict[str, Array], language: Language
) -> list[Table]:
    tables = []
    for style, title in (("count", "persons_in"), ("decimal1", "ratios_in")):
        rows = [index for index, measure in enumerate(measures) if _style(measure) == style]
        figures = {name: column[-1, rows] for name, column in values.items()}
        names = [label(measures[row], language) for row in rows]
        columns = [
            Column(say("uncertainty.measure", language), names, "text"),
            *_columns(figures, _style(measures[rows[0]]), language).values(),
        ]
        tables.append(Table(columns, say(f"uncertainty.{title}", language, year=year)))
    return tables


def _fan(
    measure: Measure, years: range, figures: dict[str, Array], language: Language
) -> tuple[Table, Chart]:
    """A measure's figures by year, with the thicknesses that its chart stacks into bands."""
    thicknesses = {
        "band_below": figures["lower_80"] - figures["lower_95"],
        "band_80": figures["upper_80"] - figures["lower_80"],
        "band_95": figures["upper_95"] - figures["upper_80"],
    }
    columns = _columns(figures | thicknesses, _style(measure), language)
    year = year_column(years, language)
    series = [
        Series(columns["lower_95"], "gap", in_legend=False),
        Series(columns["band_below"], "band", 0, in_legend=False),
        Series(columns["band_80"], "inner_band", 0),
        Series(columns["band_95"], "band", 0),
        Series(columns["median"], "line", 0),
        Series(columns["projected"], "dashed", 1),
    ]
    title = label(measure, language)
    unit = say("uncertainty.per_working" if measure.name in RATIOS else "term.persons", language)
    chart = Chart(title, year, series, unit, from_zero=False)
    return Table([year, *columns.values()], title), chart
