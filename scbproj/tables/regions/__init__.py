"""The regions' results: summaries for the workbook, and every cell as tidy tables."""

from scbproj.analysis.regions import Regional, death_risks, domestic
from scbproj.analysis.results import Results
from scbproj.catalogue import Language
from scbproj.model.groups import group_sets
from scbproj.model.lifetable import life_expectancy
from scbproj.tables.overview import overview as yearly_totals
from scbproj.tables.page import LongTable, Page
from scbproj.tables.regions import detail, outlook, overview
from scbproj.tables.regions.areas import Areas
from scbproj.tables.tidy import Tidy, long_table, outcome_tables, persons_table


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
    """The tables by age take the place of the whole area's. `regions` is each one's overview."""
    regional = results.option(Regional)
    if regional is None:
        return {}
    outcome, codes = regional.outcome, regional.regions.codes
    life = life_expectancy(death_risks(results, regional))
    totals = {name: values.T for name, values in yearly_totals(outcome).items()}
    return dict(outcome_tables(domestic(outcome), region=codes)) | {
        "life_expectancy": persons_table(life, outcome.years, region=codes),
        "regions": long_table(totals, region=codes, year=outcome.population_years),
    }
