"""The summary's table and charts. Persons are whole, and the same as in the budget figures."""

from scbproj.catalogue import Language, say
from scbproj.document.overview import overview
from scbproj.document.page import Column, Table
from scbproj.model.age_groups import AgeGroup, GroupSet, fitted_set, group_totals
from scbproj.model.axes import Array, ratio
from scbproj.model.budget import whole_persons
from scbproj.model.outcome import Outcome
from scbproj.model.results import Results

PRESCHOOL, COMPULSORY_SCHOOL, UPPER_SECONDARY = AgeGroup(1, 5), AgeGroup(6, 15), AgeGroup(16, 18)
_NAMES = {
    PRESCHOOL: "preschool",
    COMPULSORY_SCHOOL: "compulsory_school",
    UPPER_SECONDARY: "upper_secondary",
}
_GROUPS = GroupSet("", (AgeGroup(0, 0), *_NAMES, AgeGroup(19, 64), AgeGroup(65, 79), AgeGroup(80)))
_NEAR_TERM = 5


def persons(results: Results) -> Array:
    """`(year, age)`, from the base year on."""
    return whole_persons(results.outcome.population.sum(axis=(-3, -2))).astype(float)


def age_groups(results: Results) -> tuple[AgeGroup, ...]:
    """Groups that hold everybody once."""
    return fitted_set(_GROUPS, results.given.open_age).groups


def balances(outcome: Outcome) -> dict[str, Array]:
    """Each year's change in parts that sum to it. Moves that nobody makes are left out."""
    totals = {name: values[1:] for name, values in overview(outcome).items()}
    parts = {"natural_increase": totals["births"] - totals["deaths"]}
    for name, gain in (("net_migration", "immigration"), ("net_moves", "moves_in")):
        if name in totals and (totals[name].any() or totals[gain].any()):
            parts[name] = totals[name]
    return parts


def age_table(results: Results, language: Language) -> Table:
    groups = age_groups(results)
    counts = group_totals(persons(results), (*groups, AgeGroup(0)))
    years = results.outcome.population_years
    labels = [_label(group, language) for group in groups] + [say("term.total", language)]
    shown = sorted({0, min(_NEAR_TERM, len(years) // 2), len(years) - 1})
    change = counts[-1] - counts[0]
    columns = [
        Column(say("term.age_group", language), labels, "text"),
        *(Column(years[index], counts[index]) for index in shown),
        Column(say("summary.change", language, years=years), change, "signed"),
        Column(say("summary.relative", language), ratio(change, counts[0]), "signed_percent"),
    ]
    return Table(columns, bold_rows=[len(groups)])


def _label(group: AgeGroup, language: Language) -> str:
    name = say(f"summary.{_NAMES[group]}", language) if group in _NAMES else ""
    return AgeGroup(group.first, group.last, name).label(language)
