"""The indicators, a row a year."""

from collections.abc import Mapping

from scbproj.catalogue import Language, say
from scbproj.document.overview import from_base_year, overview
from scbproj.document.page import Column, Page, Style, Table, year_column
from scbproj.model import indicators, lifetable
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import SEXES, WOMEN, Array, ratio
from scbproj.model.results import Results

_SECTIONS: dict[str, dict[str, Style]] = {
    "change": {"natural_increase": "signed", "growth": "percent2"},
    "crude": dict.fromkeys(
        ("birth_rate", "death_rate", "net_migration_rate", "net_moves_rate"), "decimal1"
    ),
    "fertility": {
        "total_fertility": "decimal2",
        "mean_age_at_birth": "decimal1",
        "net_reproduction": "decimal2",
    },
    "life_0": {"life_expectancy_men": "decimal1", "life_expectancy_women": "decimal1"},
    "life_65": {"life_expectancy_65_men": "decimal1", "life_expectancy_65_women": "decimal1"},
    "infants": {"infant_mortality": "decimal1"},
    "dependency": dict.fromkeys(("young_dependency", "old_dependency", "dependency"), "decimal1"),
    "structure": {"median_age": "decimal1", "foreign_share": "percent"},
}
_RATES = {
    "births": "birth_rate",
    "deaths": "death_rate",
    "net_migration": "net_migration_rate",
    "net_moves": "net_moves_rate",
}
_RETIRED = AgeGroup(65)


def indicator_values(results: Results) -> dict[str, Array]:
    """For the base year, where only the population's structure is known, and each year after."""
    of_years = {name: from_base_year(values) for name, values in _vital(results).items()}
    found = _change(results) | of_years | _structure(results.outcome.population)
    return {name: found[name] for names in _SECTIONS.values() for name in names if name in found}


def _change(results: Results) -> dict[str, Array]:
    totals = overview(results.outcome)
    before = from_base_year(totals["population"][:-1])
    mean = (before + totals["population"]) / 2
    rates = {
        rate: 1000 * ratio(totals[name], mean) for name, rate in _RATES.items() if name in totals
    }
    natural = totals["births"] - totals["deaths"]
    return {"natural_increase": natural, "growth": ratio(totals["change"], before)} | rates


def _vital(results: Results) -> dict[str, Array]:
    outcome, assumed = results.outcome, results.effective
    fertility = indicators.fertility_rates(outcome, assumed.fertility[assumed.projected])
    risk = indicators.pooled_death_risk(outcome, assumed.death_risk[assumed.projected])
    life = lifetable.life_expectancy(risk)
    values = {
        "total_fertility": indicators.total_fertility(fertility),
        "mean_age_at_birth": indicators.mean_age_at_birth(fertility),
        "net_reproduction": indicators.net_reproduction(
            fertility, risk[:, WOMEN], assumed.boys_share
        ),
        "infant_mortality": indicators.infant_mortality(outcome),
    }
    for index, sex in enumerate(SEXES):
        values[f"life_expectancy_{sex}"] = life[:, index, 0]
        if _RETIRED.fits(assumed.open_age):
            values[f"life_expectancy_65_{sex}"] = life[:, index, _RETIRED.first]
    return values


def _structure(population: Array) -> dict[str, Array]:
    values = indicators.dependency_of(population)
    values["median_age"] = indicators.median_age(population)
    if population.shape[-3] == 2:
        values["foreign_share"] = indicators.foreign_share(population)
    return values


def indicator_columns(results: Results, language: Language) -> dict[str, Column]:
    values, foreign = indicator_values(results), origin_words(results, language)[-1]
    years = results.outcome.population_years
    return {"year": year_column(years, language)} | {
        name: Column(
            say(f"indicators.{name}", language, foreign=foreign),
            values[name],
            style,
            above=say(f"indicators.of_{section}", language),
        )
        for section, styles in _SECTIONS.items()
        for name, style in styles.items()
        if name in values
    }


def page(columns: Mapping[str, Column], language: Language) -> Page:
    notes = [say(f"indicators.{note}", language) for note in ("note_dates", "note_methods")]
    return Page(
        "indicators", say("indicators.title", language), notes, [Table([*columns.values()])]
    )


def origin_words(results: Results, language: Language) -> tuple[str, str]:
    """What S and U stand for: citizenship where people can be naturalised, and else birthplace."""
    given = results.given
    by_citizenship = given.naturalisation_risk is not None or given.foreign_child_share > 0
    kind = "citizens" if by_citizenship else "born"
    return say(f"report.native_{kind}", language), say(f"report.foreign_{kind}", language)
