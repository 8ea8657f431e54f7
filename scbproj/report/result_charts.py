"""The sheet of charts. Their figures stand on the other sheets."""

from collections.abc import Iterator, Mapping, Sequence
from math import ceil

from scbproj.catalogue import Language, say
from scbproj.document.page import Chart, Column, Page, Series
from scbproj.report.age_group_tables import GroupColumns

_GREY = 6
_MOST_LINES = 7


def page(
    overview: Mapping[str, Column],
    indicators: Mapping[str, Column],
    groups: GroupColumns,
    language: Language,
) -> Page:
    def word(name: str) -> str:
        return say(f"report.chart_{name}", language)

    def lines(name: str, columns: Mapping[str, Column], *keys: str, zero: bool = True) -> Chart:
        series = [Series(columns[key]) for key in keys if key in columns]
        return Chart(word(name), columns["year"], series, word(f"{name}_unit"), from_zero=zero)

    persons = say("term.persons", language)
    balances = [indicators["natural_increase"]]
    balances += [overview[key] for key in ("net_migration", "net_moves") if key in overview]
    change = [*(Series(part, "bar") for part in balances), Series(overview["change"], colour=_GREY)]
    total = [Series(groups.total)]
    by_group = [
        Chart(each[0].above, groups.year, [*map(Series, each)], persons, observed=groups.observed)
        for group_set in groups.sets
        for each in _legible(group_set)
    ]
    charts = [
        Chart(
            word("total"), groups.year, total, persons, from_zero=False, observed=groups.observed
        ),
        Chart(word("change"), overview["year"], change, persons, stacked=True),
        lines("natural", overview, "births", "deaths"),
        lines("migration", overview, "immigration", "emigration", "moves_in", "moves_out"),
        *by_group,
        lines("dependency", indicators, "young_dependency", "old_dependency", "dependency"),
        lines("fertility", indicators, "total_fertility"),
        lines("life", indicators, "life_expectancy_men", "life_expectancy_women", zero=False),
    ]
    return Page("charts", say("report.charts", language), [word("note")], charts=charts)


def _legible(columns: Sequence[Column]) -> Iterator[Sequence[Column]]:
    """A large set in even parts, so that no two lines in a chart have the same colour."""
    size = ceil(len(columns) / ceil(len(columns) / _MOST_LINES))
    return (columns[first : first + size] for first in range(0, len(columns), size))
