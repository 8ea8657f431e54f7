"""Intervals from simulations, as tables and fan charts."""

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.page import Chart, Column, Page, Series, Style, Table, year_column
from scbproj.document.tidy import Tidy
from scbproj.features.uncertainty.path_measures import RATIOS, Measure
from scbproj.features.uncertainty.prediction_intervals import Intervals
from scbproj.features.uncertainty.variation import Process, Variation
from scbproj.model.axes import Array
from scbproj.model.results import Results

_FIRST_RATIO = 2
_FIRST_GROUP = _FIRST_RATIO + len(RATIOS)
"""Places among the measures, which begin with the population and the births."""


def pages(results: Results, language: Language) -> list[Page]:
    found = results.intervals
    if found is None:
        return []
    years, values = results.outcome.population_years, _values(results, found)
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
    ]
    if results.given.regions:
        notes.append(say("uncertainty.whole_area", language))
    overview = [
        *_last_year(found.measures.all, years[-1], values, language),
        _parameters(found.variation, language),
    ]
    ratios = say("uncertainty.ratios", language)
    yearly_notes = [ratios, say("uncertainty.bands", language)]
    fans = [*charts[_FIRST_GROUP:], *charts[_FIRST_RATIO:_FIRST_GROUP]]
    return [
        Page(
            "intervals", say("uncertainty.title", language), notes, overview, charts[:_FIRST_RATIO]
        ),
        Page("fan_charts", say("uncertainty.fans_title", language), [ratios], charts=fans),
        Page("yearly_intervals", say("uncertainty.yearly_title", language), yearly_notes, tables),
    ]


def tidy(results: Results) -> dict[str, Tidy]:
    found = results.intervals
    if found is None:
        return {}
    values = _values(results, found)
    measure, year = np.nonzero(~np.isnan(values["projected"].T))
    names = np.array([(each.name, _ages(each)) for each in found.measures.all], dtype=object)
    labels = {
        "measure": names[measure, 0],
        "age_group": names[measure, 1],
        "year": np.array(results.outcome.population_years)[year],
    }
    return {"intervals": labels | {name: v[year, measure] for name, v in values.items()}}


def _ages(measure: Measure) -> str:
    """`6-9`, `80+` or `all`, as CSV files name a measure's ages."""
    return measure.group.plain_span if measure.group else "all"


def label(measure: Measure, language: Language) -> str:
    if measure.group:
        return measure.group.label(language)
    return say(f"{'uncertainty' if measure.name in RATIOS else 'term'}.{measure.name}", language)


def _parameters(variation: Variation, language: Language) -> Table:
    """How much each component varies, and on what grounds."""
    processes = variation.processes
    names = [say(f"term.{name}", language) for name in processes]
    chance = say(f"uncertainty.chance_{'drawn' if variation.chance else 'left_out'}", language)
    grounds = [_grounds(process, language) for process in processes.values()]
    return Table(
        [
            Column(say("uncertainty.component", language), names, "text"),
            Column(
                say("uncertainty.spread", language),
                [process.spread for process in processes.values()],
                "percent",
            ),
            Column(
                say("uncertainty.persistence", language),
                [process.persistence if process.spread else None for process in processes.values()],
                "decimal2",
            ),
            Column(
                say("uncertainty.gap", language), [p.gap for p in processes.values()], "percent"
            ),
            Column(say("uncertainty.basis", language), grounds, "text"),
        ],
        say("uncertainty.parameters", language),
        f"{say('uncertainty.parameters_note', language)} {chance}",
    )


def _grounds(process: Process, language: Language) -> str:
    words = (say(f"uncertainty.basis_{b}", language, years=process.years) for b in process.bases)
    return " / ".join(words)


def _values(results: Results, found: Intervals) -> dict[str, Array]:
    """The projection itself and the quantiles, each `(year, measure)`."""
    return {"projected": found.measures.of(results.outcome)} | found.quantiles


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
