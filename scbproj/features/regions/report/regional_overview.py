"""All the regions at a glance: how each changes and why, and its population year by year."""

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.page import Chart, Column, Page, Series, Style, Table, year_column
from scbproj.features.regions.regional_projection import Regional
from scbproj.features.regions.report.area_totals import Areas
from scbproj.features.regions.report.regional_detail import fits_in_workbook
from scbproj.model.axes import ratio
from scbproj.model.budget import shown_parts
from scbproj.model.indicators import OLD

MOST_LINES = 6
MOST_BARS = 24


def pages(regional: Regional, areas: Areas, language: Language) -> list[Page]:
    totals = _totals(regional, areas, language)
    ranking = _ranking(areas, language)
    year, *populations = totals.columns
    largest = np.sort(np.argsort(-areas.population[0, : areas.regions], kind="stable")[:MOST_LINES])
    lines = "regions.chart_all" if areas.regions <= MOST_LINES else "regions.chart_largest"
    first = len(populations) - areas.regions
    charts = [
        Chart(
            ranking.title,
            ranking.columns[0],
            [Series(ranking.columns[1], "bar", in_legend=False)],
            horizontal=True,
        ),
        Chart(
            say(lines, language, count=MOST_LINES),
            year,
            [Series(populations[first + region]) for region in largest],
            say("term.persons", language),
        ),
    ]
    consistency = "regions.consistent" if regional.regions.consistent else "regions.free"
    shown = "regions.detail_here" if fits_in_workbook(regional) else "regions.detail_elsewhere"
    cells = regional.outcome.population.size
    notes = [
        say(key, language, rows=cells) for key in (consistency, shown, "regions.detail_on_request")
    ]
    if regional.regions.groups:  # on the same row, so that links to the table's cells hold
        notes[-1] += f" {say('regions.groups_note', language)}"
    return [
        Page(
            "regions_overview",
            say("regions.overview", language, years=areas.years),
            notes,
            [_changes(areas, language)],
        ),
        Page("regions_charts", say("regions.charts", language), [], [ranking], charts),
        Page("regions_totals", say("regions.totals", language), notes[:1], [totals]),
    ]


def _changes(areas: Areas, language: Language) -> Table:
    """A row for each region. Its flows are summed over the years, and add up to its change."""
    first, last = areas.population[[0, -1]]
    old = ratio(OLD.total(areas.by_age[[0, -1]]), areas.population[[0, -1]])
    nets = {"term.natural_increase": areas.net("births", "deaths")}
    if "moves_in" in areas.flows or "moves_out" in areas.flows:
        nets["term.net_moves"] = areas.net("moves_in", "moves_out")
    nets["term.net_migration"] = areas.net("immigration", "emigration")
    nets["term.net_migration"] += areas.flows.get("net_migration", 0)

    def column(key: str, values: np.ndarray, style: Style, year: int = 0) -> Column:
        return Column(say(key, language, year=year), values, style)

    parts = shown_parts(first, np.array([net.sum(axis=0) for net in nets.values()]))
    ends = areas.years[0], areas.years[-1]
    columns = [
        Column(say("term.region", language), areas.labels, "text"),
        column("regions.population_in", first, "count", ends[0]),
        column("regions.population_in", last, "count", ends[1]),
        column("term.change", parts.sum(axis=0), "signed"),
        column("regions.change_percent", ratio(last - first, first), "signed_percent"),
        *(column(key, part, "signed") for key, part in zip(nets, parts, strict=True)),
        column("regions.old_in", old[0], "percent", ends[0]),
        column("regions.old_in", old[1], "percent", ends[1]),
    ]
    return Table(columns, bold_rows=range(areas.regions, len(areas.labels)))


def _totals(regional: Regional, areas: Areas, language: Language) -> Table:
    """A column for each region, after the sums, which many regions would push out of sight."""
    columns = [Column(*named) for named in zip(areas.labels, areas.population.T, strict=True)]
    sums = columns[areas.regions + len(regional.regions.groups) :]
    if not regional.regions.consistent:
        difference = areas.population[:, -2] - areas.population[:, -1]
        sums.append(Column(say("term.difference", language), difference, "signed"))
    groups = columns[areas.regions :][: len(regional.regions.groups)]
    year = year_column(areas.years, language)
    return Table([year, *sums, *groups, *columns[: areas.regions]])


def _ranking(areas: Areas, language: Language) -> Table:
    """The regions by growth; of many, those at either end."""
    first, last = areas.population[[0, -1], : areas.regions]
    by_percent = bool(first.all())
    change = ratio(last - first, first) if by_percent else last - first
    order = np.argsort(-change, kind="stable")
    title = "regions.ranking"
    if len(order) > MOST_BARS:
        order = np.delete(order, np.s_[MOST_BARS // 2 : -MOST_BARS // 2])
        title = "regions.ranking_ends"
    header = say("regions.change_percent" if by_percent else "term.change", language)
    columns = [
        Column(say("term.region", language), [areas.labels[at] for at in order], "text"),
        Column(header, change[order], "signed_percent" if by_percent else "signed"),
    ]
    return Table(columns, say(title, language, years=areas.years, count=MOST_BARS // 2))
