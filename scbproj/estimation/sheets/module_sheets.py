"""The sheets of a history workbook that steer an estimate: its settings and its modules."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from typing import Any

from scbproj.catalogue import Language
from scbproj.document.page import Page
from scbproj.estimation import modules
from scbproj.estimation.modules import Breakdown, Fall, GroupLevel, Module, Return, Stay
from scbproj.estimation.settings import Settings
from scbproj.estimation.sheets.estimation_layout import CHOICES, MODULES
from scbproj.estimation.sheets.setting_sheet import choices_page, read_choices
from scbproj.model.axes import SEXES
from scbproj.model.history import History
from scbproj.problems import InputError, Place, Problem, error
from scbproj.workbook.long_tables import Records, Row, form_page
from scbproj.workbook.observed_rows import Rows, observed_columns
from scbproj.workbook.source import Source

_BREAKDOWNS = {
    modules.CauseDeaths: "deaths",
    modules.ParityBirths: "births",
    modules.GroupImmigration: "immigration",
}
_LONGEST_STAY = 125


def read(source: Source) -> dict[str, Any]:
    """Read the settings and the modules that have rows, as keyword arguments for `History`."""
    found: dict[str, Any] = {"settings": read_choices(source, CHOICES)}
    for kind in _BREAKDOWNS:
        if (records := source.records(MODULES[kind.key])) and records.sound:
            found[kind.key] = _breakdown(kind, records, source.problems)
    for listing, reader in (
        (modules.MortalityDecline, _falls),
        (modules.GroupLevels, _group_levels),
        (modules.ReturnRates, _returns),
        (modules.Durations, _stays),
    ):
        if (records := source.records(MODULES[listing.key])) and records.sound:
            rows: tuple[Any, ...] = tuple(reader(records, source.problems))
            found[listing.key] = listing(rows)
    return found


def pages(history: History, language: Language) -> list[Page]:
    return [choices_page(CHOICES, history.settings or Settings(), language)]


def module_pages(history: History, language: Language) -> list[Page]:
    present = modules.present_in(history)
    return [
        form_page(form, _content(present[key], language), language)
        for key, form in MODULES.items()
        if key in present
    ]


def _breakdown(kind: type[Breakdown], records: Records, problems: list[Problem]) -> Breakdown:
    indices = defaultdict(list)
    for index, name in enumerate(records.columns["part"]):
        indices[name.rstrip("+") if kind is modules.ParityBirths else name].append(index)
    parts = {}
    for name, rows in indices.items():
        try:
            parts[name] = Rows(records, rows, _BREAKDOWNS[kind]).observed({}, problems)
        except InputError as refused:
            problems += refused.problems
    return kind(parts, Place(records.grid.name))


def _distinct(
    records: Records, key: Callable[[Row], Hashable], problems: list[Problem]
) -> Iterator[Row]:
    seen = set()
    for row in records:
        if key(row) in seen:
            problems.append(error("estimate.row_twice", row.place()))
        seen.add(key(row))
        yield row


def _whole_number(row: Row, key: str, problems: list[Problem]) -> int:
    if (row[key] or 0) % 1:
        problems.append(error("estimate.whole_years", row.place(key)))
    return int(row[key] or 0)


def _falls(records: Records, problems: list[Problem]) -> Iterator[Fall]:
    for row in _distinct(records, lambda row: (row["age"], row["sex"]), problems):
        sex = row["sex"] and SEXES.index(row["sex"])
        yield Fall(_whole_number(row, "age", problems), row["fall"], sex, row.place("age"))


def _group_levels(records: Records, problems: list[Problem]) -> Iterator[GroupLevel]:
    for row in _distinct(records, lambda row: row["part"], problems):
        share, lag = row["family_share"] or 0.0, _whole_number(row, "lag", problems) or 1
        yield GroupLevel(row["part"], row["long_run"], share, lag, row.place("part"))


def _returns(records: Records, problems: list[Problem]) -> Iterator[Return]:
    taken: set[int] = set()
    for row in records:
        first, last = row["years"]
        years = range(first, (last or 0) + 1)
        if first < 1 or last is None or last > _LONGEST_STAY:
            problems.append(error("estimate.years_abroad", row.place("years")))
        elif taken.intersection(years):
            problems.append(error("estimate.row_twice", row.place("years")))
        taken.update(years)
        yield Return(years, row["share"], row.place("share"))


def _stays(records: Records, problems: list[Problem]) -> Iterator[Stay]:
    for row in records:
        if row["part"] is None and any(records.columns["part"]):
            problems.append(error("estimate.group_or_all", row.place("part")))
        yield Stay(row["years"], row["persons"], row["risk"], row["part"] or "", row.place("years"))


def _content(module: Module, language: Language) -> Any:
    """A module's data as the columns or rows that `form_page` writes."""
    if isinstance(module, Breakdown):
        columns: dict[str, list[Any]] = defaultdict(list)
        for name, part in module.parts.items():
            own = observed_columns(part, language)
            for key, values in (own | {"part": [name] * len(own["year"])}).items():
                columns[key] += values
        return columns
    return [_cells(row) for row in module.rows]


def _cells(row: Fall | GroupLevel | Return | Stay) -> dict[str, Any]:
    match row:
        case Fall():
            return row._asdict() | {"sex": None if row.sex is None else SEXES[row.sex]}
        case Return():
            return {"years": (row.years_abroad[0], row.years_abroad[-1]), "share": row.share}
        case GroupLevel() if not row.family_share:
            return {"part": row.group, "long_run": row.long_run}
    return row._asdict() | {"part": row.group or None}
