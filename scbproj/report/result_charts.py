"""A run's charts, which the workbook, the page and Word share."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.key_figures import FIGURES, figure_label
from scbproj.document.page import GREY, Chart, Column, Page, Series, year_column
from scbproj.features.scenarios.scenario_report import scenario_label
from scbproj.model import indicators
from scbproj.model.age_groups import EVERYONE, AgeGroup, group_sets
from scbproj.model.axes import Array
from scbproj.model.results import Results
from scbproj.report.timeline import Timeline

BALANCES = ("natural_increase", "net_migration", "net_moves")
MOST_SCENARIOS = 4
"""Of more than this, a chart shows the highest and the lowest."""
_MOST_LINES = 7
_LARGEST_RATIO = 2.5
"""Groups that differ more than this in size are drawn as indexes."""


def pages(timeline: Timeline, language: Language, *, with_assumptions: bool = True) -> list[Page]:
    """The sheet of charts, and the sheet that holds their numbers."""
    given = timeline.results.given
    charts = [
        population_chart(timeline, language),
        change_chart(timeline, language),
        births_and_deaths_chart(timeline, language),
        *migration_charts(timeline, language),
        *(
            groups_chart(timeline, groups, group_set.label(language), language)
            for group_set in group_sets(given.age_groups, given.open_age)
            for groups in _legible(group_set.groups)
        ),
        dependency_chart(timeline, language),
    ]
    if with_assumptions:
        charts += [fertility_chart(timeline, language), life_expectancy_chart(timeline, language)]
    notes = [say("report.chart_note", language)]
    return [
        Page("charts", say("report.charts", language), notes, charts=charts),
        Page("chart_data", say("report.chart_data", language), (), [c.table for c in charts]),
    ]


def population_chart(
    timeline: Timeline, language: Language, group: AgeGroup = EVERYONE, *, scenarios: bool = True
) -> Chart:
    """The observed and projected number in an age group, with its interval and the scenarios."""
    results = timeline.results
    persons = timeline.persons(group)
    others = list(_scenario_lines(timeline, group, language)) if scenarios else []
    bands = _interval(timeline, group, persons, language)
    title = say("term.population", language) if group == EVERYONE else group.label(language)
    name = scenario_label(results.scenario, language) if others else title
    line = Series(Column(name, persons), "line" if timeline.observed else "dashed", 0)
    return Chart(
        title,
        year_column(timeline.years, language),
        [*bands, line, *others],
        say("term.persons", language),
        from_zero=False,
        observed=timeline.observed,
    )


def interval_limits(results: Results, group: AgeGroup) -> tuple[Array, Array] | None:
    """The 80% interval from the base year on, if the run has simulated this group."""
    return results.intervals.limits_80.get(group.span) if results.intervals else None


def _interval(
    timeline: Timeline, group: AgeGroup, persons: Array, language: Language
) -> list[Series]:
    """In the observed years the band follows the line, and has no thickness."""
    limits = interval_limits(timeline.results, group)
    if limits is None:
        return []
    lower, upper = (np.concatenate([persons[: timeline.base], limit]) for limit in limits)
    band = say("report.interval", language)
    return [
        Series(Column(say("report.lower_limit", language, band=band), lower), "gap", 0, False),
        Series(Column(band, upper - lower), "band", 0),
    ]


def _scenario_lines(timeline: Timeline, group: AgeGroup, language: Language) -> Iterator[Series]:
    results = timeline.results
    if results.alternatives is None:
        return
    names = results.alternatives.names
    persons = group.total(results.alternatives.by_age)
    own = persons[:, names.index(results.scenario)]
    others = [at for at in range(len(names)) if np.abs(persons[:, at] - own).max() >= 0.5]
    if len(others) > MOST_SCENARIOS:
        by_size = sorted(others, key=lambda at: persons[-1, at])
        others = [by_size[-1], by_size[0]]
    for colour, at in enumerate(others, start=1):
        column = Column(
            scenario_label(names[at], language), timeline.from_base_year(persons[:, at])
        )
        yield Series(column, "dashed", colour)


def change_chart(timeline: Timeline, language: Language) -> Chart:
    """Each year's change, and the parts that make it up."""
    parts = [name for name in BALANCES if name in timeline.figures]
    chart = _yearly(timeline, "change", [*parts, "change"], language)
    *columns, change = chart.series
    bars = [
        Series(series.column, "bar", BALANCES.index(name))
        for name, series in zip(parts, columns, strict=True)
    ]
    return replace(
        chart, series=[*bars, replace(change, colour=GREY)], stacked=True, from_zero=True
    )


def births_and_deaths_chart(timeline: Timeline, language: Language) -> Chart:
    return _yearly(timeline, "natural", ["births", "deaths"], language)


def kinds_of_migration(timeline: Timeline) -> dict[str, list[str]]:
    """The figures of domestic and of international moves, as far as the run has any."""
    abroad = ["immigration", "emigration"] if "immigration" in timeline.figures else []
    kind = "all_moves" if timeline.only_net else "migration"
    kinds = {"moves": ["moves_in", "moves_out"], kind: abroad or ["net_migration"]}
    return {kind: names for kind, names in kinds.items() if names[0] in timeline.figures}


def migration_charts(timeline: Timeline, language: Language) -> list[Chart]:
    """One for each kind, since they differ so much in size."""
    kinds = kinds_of_migration(timeline)
    return [_yearly(timeline, kind, names, language) for kind, names in kinds.items()]


def fertility_chart(timeline: Timeline, language: Language) -> Chart:
    return _yearly(timeline, "fertility", ["total_fertility"], language)


def life_expectancy_chart(timeline: Timeline, language: Language) -> Chart:
    names = ["life_expectancy_men", "life_expectancy_women"]
    return _yearly(timeline, "life", names, language)


def _yearly(timeline: Timeline, key: str, names: Sequence[str], language: Language) -> Chart:
    """A line for each figure, from the first year in which the first of them is known."""
    known = np.isfinite(timeline.figures[names[0]])
    first = min(int(known.argmax()), timeline.base + 1) if known.any() else timeline.base + 1
    observed = timeline.base + 1 - first
    series = [
        Series(
            Column(
                figure_label(name, language), timeline.figures[name][first:], FIGURES[name].style
            ),
            "line" if observed else "dashed",
        )
        for name in names
    ]
    return Chart(
        say(f"report.chart_{key}", language),
        year_column(timeline.years[first:], language),
        series,
        say(FIGURES[names[0]].unit, language),
        from_zero=False,
        observed=observed,
    )


def groups_chart(
    timeline: Timeline, groups: Sequence[AgeGroup], title: str, language: Language
) -> Chart:
    """In persons, or as indexes if a small group's change would be lost beside a large group."""
    persons = np.array([timeline.persons(group) for group in groups])
    at_start = persons[:, timeline.base]
    labels = [group.label(language) for group in groups]
    if at_start.min() >= 1 and at_start.max() > _LARGEST_RATIO * at_start.min():
        indexes = 100 * persons / at_start[:, None]
        columns = [Column(*named, "decimal1") for named in zip(labels, indexes, strict=True)]
        unit = say("report.index", language, year=timeline.years[timeline.base])
        return replace(_of_population(timeline, title, columns, unit, language), from_zero=False)
    columns = [Column(*named) for named in zip(labels, persons, strict=True)]
    return _of_population(timeline, title, columns, say("term.persons", language), language)


def dependency_chart(timeline: Timeline, language: Language) -> Chart:
    ratios = indicators.dependency(*map(timeline.unrounded, indicators.DEPENDENCY_GROUPS))
    columns = [
        Column(say(f"indicators.{name}", language), values, "decimal1")
        for name, values in ratios.items()
    ]
    title, unit = (say(f"report.chart_dependency{end}", language) for end in ("", "_unit"))
    return _of_population(timeline, title, columns, unit, language)


def _of_population(
    timeline: Timeline, title: str, columns: Sequence[Column], unit: str, language: Language
) -> Chart:
    series = [Series(column, "line" if timeline.observed else "dashed") for column in columns]
    years = year_column(timeline.years, language)
    return Chart(title, years, series, unit, observed=timeline.observed)


def _legible(groups: Sequence[AgeGroup]) -> Iterator[Sequence[AgeGroup]]:
    """A large set in even parts, so that no two lines in a chart have the same colour."""
    size = ceil(len(groups) / ceil(len(groups) / _MOST_LINES))
    return (groups[first : first + size] for first in range(0, len(groups), size))
