"""All of a run's tidy tables."""

from scbproj.document.overview import overview
from scbproj.document.tidy import Tidy, long_table, outcome_tables, persons_table
from scbproj.features.registry import FEATURES
from scbproj.model.results import Results
from scbproj.report.indicator_tables import indicator_values
from scbproj.report.life_expectancy_tables import life_tables


def tidy_tables(results: Results) -> dict[str, Tidy]:
    """By the stems of their files' names. Regions' tables replace the whole area's."""
    tables = plain_tables(results)
    for feature in FEATURES:
        tables |= feature.tidy(results) if feature.tidy else {}
    return tables


def plain_tables(results: Results) -> dict[str, Tidy]:
    """The whole area's tables, from the base year on."""
    outcome, years = results.outcome, results.outcome.population_years
    life_years, life = life_tables(results.effective)
    return dict(outcome_tables(outcome)) | {
        "life_expectancy": persons_table(life[-len(years) :], life_years[-len(years) :]),
        "overview": long_table(overview(outcome), year=years),
        "indicators": long_table(indicator_values(results), year=years),
    }
