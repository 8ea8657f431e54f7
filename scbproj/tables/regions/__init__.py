"""The regions' results: summaries for the workbook, and every cell as tidy tables."""

from scbproj.analysis.regions import Regional, domestic
from scbproj.analysis.results import Results
from scbproj.catalogue import Language
from scbproj.model.groups import group_sets
from scbproj.tables.page import LongTable, Page
from scbproj.tables.regions import detail, outlook, overview
from scbproj.tables.regions.areas import Areas
from scbproj.tables.tidy import Tidy, outcome_tables


def pages(results: Results, language: Language) -> list[Page | LongTable]:
    regional = results.option(Regional)
    if regional is None:
        return []
    areas = Areas.of(regional, results.outcome, language)
    sets = group_sets(results.given, results.given.open_age)
    return [
        *overview.pages(regional, areas, language),
        detail.age_groups(areas, sets, language),
        detail.by_year(areas, language),
        *outlook.targets(regional, language),
        *outlook.stable(regional, language),
        *detail.single_ages(regional, language),
    ]


def tidy(results: Results) -> dict[str, Tidy]:
    """They take the place of the whole area's tables of the same names."""
    regional = results.option(Regional)
    if regional is None:
        return {}
    return dict(outcome_tables(domestic(regional.outcome), region=regional.regions.codes))
