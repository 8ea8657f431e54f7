"""The key age groups in whole persons, the same as in the budget figures."""

from scbproj.catalogue import Language, say
from scbproj.document.key_figures import key_groups
from scbproj.document.page import Column, Table
from scbproj.model.age_groups import (
    COMPULSORY_SCHOOL,
    EVERYONE,
    PRESCHOOL,
    UPPER_SECONDARY,
    AgeGroup,
    group_totals,
)
from scbproj.model.axes import Array, ratio

SCHOOL_FORMS = {
    PRESCHOOL: "preschool",
    COMPULSORY_SCHOOL: "compulsory_school",
    UPPER_SECONDARY: "upper_secondary",
}
_NEAR_TERM = 5


def age_table(by_age: Array, years: range, language: Language) -> Table:
    """From whole persons by `(year, age)`: the base year, one in the near term, and the last."""
    groups = key_groups(by_age.shape[-1] - 1)
    counts = group_totals(by_age, (*groups, EVERYONE))
    labels = [group_label(group, language) for group in groups] + [say("term.total", language)]
    shown = sorted({0, min(_NEAR_TERM, len(years) // 2), len(years) - 1})
    change = counts[-1] - counts[0]
    columns = [
        Column(say("term.age_group", language), labels, "text"),
        *(Column(years[index], counts[index]) for index in shown),
        Column(say("summary.change", language, years=years), change, "signed"),
        Column(say("summary.relative", language), ratio(change, counts[0]), "signed_percent"),
    ]
    return Table(columns, bold_rows=[len(groups)])


def group_label(group: AgeGroup, language: Language) -> str:
    name = say(f"summary.{SCHOOL_FORMS[group]}", language) if group in SCHOOL_FORMS else ""
    return AgeGroup(group.first, group.last, name).label(language)
