"""All of a run's tidy tables."""

from scbproj.analysis.results import Results
from scbproj.tables import derived, regions, scenarios, uncertainty
from scbproj.tables.indicators import indicator_values
from scbproj.tables.life import life_tables
from scbproj.tables.overview import overview
from scbproj.tables.tidy import Tidy, long_table, outcome_tables, persons_table


def tidy_tables(results: Results) -> dict[str, Tidy]:
    """By the stems of their files' names. Regions' tables replace the whole area's."""
    tables = plain_tables(results)
    for feature in (scenarios, uncertainty, regions, derived):
        tables |= feature.tidy(results)
    return tables


def plain_tables(results: Results) -> dict[str, Tidy]:
    """The whole area's tables, from the base year on."""
    outcome, years = results.outcome, results.outcome.population_years
    held, life = life_tables(results.effective)
    return dict(outcome_tables(outcome)) | {
        "life_expectancy": persons_table(life[-len(years) :], held[-len(years) :]),
        "overview": long_table(overview(outcome), year=years),
        "indicators": long_table(indicator_values(results), year=years),
    }
