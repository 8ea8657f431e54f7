"""The key age groups in whole persons, the same as in the budget figures."""

from scbproj.catalogue import Language, say
from scbproj.document.key_figures import COMPULSORY_SCHOOL, PRESCHOOL, UPPER_SECONDARY, key_groups
from scbproj.document.page import Column, Table
from scbproj.model.age_groups import AgeGroup, group_totals
from scbproj.model.axes import Array, ratio
from scbproj.model.budget import whole_persons
from scbproj.model.results import Results

SCHOOL_FORMS = {
    PRESCHOOL: "preschool",
    COMPULSORY_SCHOOL: "compulsory_school",
    UPPER_SECONDARY: "upper_secondary",
}
_NEAR_TERM = 5


def persons(results: Results) -> Array:
    """`(year, age)`, from the base year on."""
    return whole_persons(results.outcome.population.sum(axis=(-3, -2))).astype(float)


def three_years(years: range) -> list[int]:
    """Where the base year, a year in the near term and the last year stand."""
    return sorted({0, min(_NEAR_TERM, len(years) // 2), len(years) - 1})


def age_table(results: Results, language: Language) -> Table:
    groups = key_groups(results.given.open_age)
    counts = group_totals(persons(results), (*groups, AgeGroup(0)))
    years = results.outcome.population_years
    labels = [group_label(group, language) for group in groups] + [say("term.total", language)]
    change = counts[-1] - counts[0]
    columns = [
        Column(say("term.age_group", language), labels, "text"),
        *(Column(years[index], counts[index]) for index in three_years(years)),
        Column(say("summary.change", language, years=years), change, "signed"),
        Column(say("summary.relative", language), ratio(change, counts[0]), "signed_percent"),
    ]
    return Table(columns, bold_rows=[len(groups)])


def group_label(group: AgeGroup, language: Language) -> str:
    name = say(f"summary.{SCHOOL_FORMS[group]}", language) if group in SCHOOL_FORMS else ""
    return AgeGroup(group.first, group.last, name).label(language)
