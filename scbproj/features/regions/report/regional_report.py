"""The regions' results: summaries for the workbook, and every cell as tidy tables."""

from scbproj.catalogue import Language
from scbproj.document.overview import overview as yearly_totals
from scbproj.document.page import LongTable, Page
from scbproj.document.tidy import Tidy, long_table, outcome_tables, persons_table
from scbproj.features.regions.report import (
    regional_detail,
    regional_overview,
    school_ages,
    targets_and_growth,
)
from scbproj.features.regions.report.area_totals import Areas
from scbproj.features.regions.single_region import death_risks, domestic
from scbproj.model.age_groups import group_sets
from scbproj.model.lifetable import life_expectancy
from scbproj.model.results import Results


def pages(results: Results, language: Language) -> list[Page | LongTable]:
    regional = results.regional
    if regional is None:
        return [*school_ages.pages(results, language)]
    areas = Areas.of(regional, results.outcome, language)
    sets = group_sets(results.given.age_groups, results.given.open_age)
    return [
        *regional_overview.pages(regional, areas, language),
        regional_detail.age_groups(areas, sets, language),
        *school_ages.pages(results, language),
        regional_detail.by_year(areas, language),
        *targets_and_growth.targets(regional, language),
        *targets_and_growth.stable(regional, language),
        *regional_detail.single_ages(regional, language),
    ]


def tidy(results: Results) -> dict[str, Tidy]:
    """The tables by region and age, which replace the parent area's, and each region's overview."""
    regional = results.regional
    if regional is None:
        return {}
    outcome, codes = regional.outcome, regional.regions.codes
    life = life_expectancy(death_risks(results, regional))
    totals = {name: values.T for name, values in yearly_totals(outcome).items()}
    return dict(outcome_tables(domestic(outcome), region=codes)) | {
        "life_expectancy": persons_table(life, outcome.years, region=codes),
        "regions": long_table(totals, region=codes, year=outcome.population_years),
    }
