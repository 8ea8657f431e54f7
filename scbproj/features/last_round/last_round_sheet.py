"""The last round's forecast, read and written."""

from collections import defaultdict
from typing import Any

from scbproj.catalogue import Language
from scbproj.document.page import Page
from scbproj.features.last_round.kept_forecast import LastRound
from scbproj.features.last_round.last_round_layout import LAST_ROUND
from scbproj.model.age_groups import AgeGroup
from scbproj.model.assumptions import Assumptions
from scbproj.problems import Place, error
from scbproj.workbook.long_tables import form_page
from scbproj.workbook.source import Source


def read(source: Source) -> LastRound | None:
    records = source.records(LAST_ROUND)
    if not records or not records.sound:
        return None
    figures: dict[str, dict[int, float]] = defaultdict(dict)
    groups: dict[AgeGroup, dict[int, float]] = defaultdict(dict)
    regions: dict[str, dict[int, float]] = defaultdict(dict)
    for row in records:
        measure, region, ages = row["measure"], row["region"], row["ages"]
        if (region and ages) or ((region or ages) and measure != "population"):
            source.problems.append(error("last_round.too_fine", row.place()))
            continue
        by_year = (
            regions[region] if region else groups[AgeGroup(*ages)] if ages else figures[measure]
        )
        if row["year"] in by_year:
            source.problems.append(error("last_round.twice", row.place(), year=row["year"]))
        elif row["value"] < 0 and measure != "net_migration":
            source.problems.append(error("last_round.negative", row.place("value")))
        by_year[row["year"]] = row["value"]
    if len(figures.get("population", ())) < 2:
        source.problems.append(error("last_round.no_population", Place(records.grid.name)))
        return None
    return LastRound(dict(figures), dict(groups), dict(regions))


def pages(assumptions: Assumptions, language: Language) -> list[Page]:
    kept = assumptions.last_round
    if kept is None:
        return []
    series: list[tuple[dict[str, Any], Any]] = [
        *(({"measure": name}, by_year) for name, by_year in kept.figures.items()),
        *(({"ages": (g.first, g.last)}, by_year) for g, by_year in kept.groups.items()),
        *(({"region": code}, by_year) for code, by_year in kept.regions.items()),
    ]
    rows = [
        {"measure": "population", **what, "year": year, "value": value}
        for what, by_year in series
        for year, value in by_year.items()
    ]
    return [form_page(LAST_ROUND, rows, language)]
