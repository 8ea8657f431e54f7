"""The last round's forecast and outside forecasts, read and written."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from scbproj.catalogue import Language
from scbproj.document.page import Page
from scbproj.features.last_round.kept_forecast import KeptForecast
from scbproj.features.last_round.last_round_layout import LAST_ROUND, OUTSIDE
from scbproj.model.age_groups import AgeGroup
from scbproj.model.assumptions import Assumptions
from scbproj.problems import Place, Problem, error, warning
from scbproj.workbook.long_tables import Row, form_page
from scbproj.workbook.source import Frame, Source


def read(source: Source) -> KeptForecast | None:
    records = source.records(LAST_ROUND)
    if not records or not records.sound:
        return None
    kept = _forecast(((row, row["region"]) for row in records), source.problems)
    if len(kept.figures.get("population", ())) < 2:
        source.problems.append(error("last_round.no_population", Place(records.grid.name)))
        return None
    return kept


def read_outside(source: Source) -> dict[str, KeptForecast] | None:
    """Each outside forecast, by its name."""
    records = source.records(OUTSIDE)
    if not records or not records.sound:
        return None
    spellings: dict[str, list[Row]] = defaultdict(list)
    for row in records:
        spellings[row["name"].casefold()].append(row)
    forecasts = {}
    for rows in spellings.values():
        name = rows[0]["name"]
        forecasts[name] = _forecast(((row, "") for row in rows), source.problems)
        years, place = forecasts[name].figures.get("population"), rows[0].place("name")
        if not years:
            source.problems.append(error("last_round.no_total", place, name=name))
        elif source.frame and not years.keys() & source.frame.years:
            ours = source.frame.years
            source.problems.append(warning("last_round.other_years", place, name=name, years=ours))
    return forecasts


def _forecast(rows: Iterable[tuple[Row, str]], problems: list[Problem]) -> KeptForecast:
    """One forecast, from its rows and the region of each."""
    figures: dict[str, dict[int, float]] = defaultdict(dict)
    groups: dict[AgeGroup, dict[int, float]] = defaultdict(dict)
    regions: dict[str, dict[int, float]] = defaultdict(dict)
    for row, region in rows:
        measure, ages = row["measure"], row["ages"]
        if region and (ages or measure != "population"):
            problems.append(error("last_round.too_fine", row.place()))
            continue
        if ages and measure != "population":
            problems.append(error("last_round.events_by_age", row.place("ages")))
            continue
        by_year = figures[measure]
        if region:
            by_year = regions[region]
        elif ages and ages != (0, None):
            by_year = groups[AgeGroup(*ages)]
        if row["year"] in by_year:
            problems.append(error("last_round.twice", row.place(), year=row["year"]))
        elif row["value"] < 0 and measure != "net_migration":
            problems.append(error("last_round.negative", row.place("value")))
        by_year[row["year"]] = row["value"]
    figures = {name: by_year for name, by_year in figures.items() if by_year}
    return KeptForecast(figures, dict(groups), dict(regions))


def pages(assumptions: Assumptions, language: Language) -> list[Page]:
    kept = assumptions.last_round
    return [form_page(LAST_ROUND, _rows(kept), language)] if kept else []


def outside_pages(forecasts: Mapping[str, KeptForecast] | None, language: Language) -> list[Page]:
    rows = [{"name": name, **row} for name, one in (forecasts or {}).items() for row in _rows(one)]
    return [form_page(OUTSIDE, rows, language)] if rows else []


def blank_outside(_: Frame, language: Language) -> list[Page]:
    return [form_page(OUTSIDE, [], language)]


def _rows(kept: KeptForecast) -> list[dict[str, Any]]:
    series: list[tuple[dict[str, Any], Any]] = [
        *(({"measure": name}, by_year) for name, by_year in kept.figures.items()),
        *(({"ages": (g.first, g.last)}, by_year) for g, by_year in kept.groups.items()),
        *(({"region": code}, by_year) for code, by_year in kept.regions.items()),
    ]
    return [
        {"measure": "population", **what, "year": year, "value": value}
        for what, by_year in series
        for year, value in by_year.items()
    ]
