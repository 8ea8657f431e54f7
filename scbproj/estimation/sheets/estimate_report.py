"""The report on an estimate: how it was made, and its assumed and observed levels."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from scbproj.catalogue import Language, say
from scbproj.document.page import Chart, Column, Page, Series, Style, Table, shown, year_column
from scbproj.estimation.estimate import Estimate
from scbproj.estimation.levels import Level
from scbproj.estimation.parity import Cohorts
from scbproj.model.axes import SEXES
from scbproj.problems import Problem
from scbproj.version import __version__

OBSERVED_YEARS = 30
"""The most observed years that the charts show."""
STYLES: dict[str, Style] = {"total_fertility": "decimal2", "men": "decimal1", "women": "decimal1"}
_CHARTS = {
    "fertility": ("total_fertility",),
    "life": ("women", "men"),
    "moves": ("moves_in", "moves_out"),
    "migration": ("immigration", "emigration", "net_migration"),
    "population": ("population",),
}
_SAID = ("warnings", "notes")


def pages(
    estimate: Estimate, problems: Sequence[Problem], file: str, language: Language
) -> list[Page]:
    """The report's sheets. `problems` are those of the history in `file` and of the estimate."""
    sheets = [_record(estimate, problems, file, language), _levels(estimate, language)]
    return sheets + ([_cohorts(estimate.cohorts, language)] if estimate.cohorts else [])


def short_levels(made: Estimate, language: Language) -> list[str | Table]:
    """The levels in the base year, and in the first, the tenth and the last projected year."""
    title, projected = made.assumptions.title, made.assumptions.years
    years = sorted({projected[0] - 1, projected[0], projected[:10][-1], projected[-1]})
    levels = {name: level.observed | level.assumed for name, level in made.levels.items()}
    columns = [Column("", [label(name, language) for name in levels], "text")]
    for year in years:
        texts = [shown(levels[n].get(year), STYLES.get(n, "count"), language) for n in levels]
        columns.append(Column(year, texts, "text"))
    return [title, Table(columns)] if title else [Table(columns)]


def label(name: str, language: Language) -> str:
    """A level's name."""
    return say(f"estimated.life_{name}" if name in SEXES else f"term.{name}", language)


def _stamps(estimate: Estimate, language: Language) -> list[str]:
    remarks = estimate.assumptions.remarks
    return [say("inputs.modelled", language)] if remarks.modelled else []


def _record(estimate: Estimate, problems: Sequence[Problem], file: str, language: Language) -> Page:
    def word(key: str, /, **values: object) -> str:
        return say(f"estimated.{key}", language, **values)

    def pairs(name: str, rows: Sequence[tuple[str, str]]) -> Table:
        left, right = zip(*rows, strict=True)
        headers = (word("place"), word(name)) if name in _SAID else (word(name), "")
        return Table([Column(headers[0], left, "text"), Column(headers[1], right, "prose")])

    assumptions = estimate.assumptions
    facts = {
        "name": assumptions.title,
        "history": file,
        "source": assumptions.remarks.source,
        "years": word("years_value", years=assumptions.years, base=assumptions.first_year - 1),
        "program": f"scbproj {__version__}, {datetime.now():%Y-%m-%d %H:%M}",
    }
    tables = [pairs("facts", [(word(key), value) for key, value in facts.items() if value])]
    for severity in ("warning", "note"):
        found = (problem for problem in problems if problem.severity == severity)
        if rows := dict.fromkeys((str(one.place), one.message(language)) for one in found):
            tables.append(pairs(f"{severity}s", list(rows)))
    return Page("estimate_record", word("title"), _stamps(estimate, language), tables)


def _levels(estimate: Estimate, language: Language) -> Page:
    projected, levels = estimate.assumptions.years, estimate.levels
    seen = min(min(level.observed, default=projected[0]) for level in levels.values())
    years = range(max(seen, projected[0] - OBSERVED_YEARS), projected.stop)
    categories = year_column(years, language)
    columns, charts = [categories], []
    for chart, names in _CHARTS.items():
        series = _series({n: levels[n] for n in names if n in levels}, years, language)
        columns += [each.column for each in series]
        if series:
            title, unit = (say(f"estimated.chart_{chart}{end}", language) for end in ("", "_unit"))
            from_zero = chart in ("moves", "migration")
            charts.append(Chart(title, categories, series, unit, from_zero=from_zero))
    notes = [*_stamps(estimate, language), say("estimated.levels_note", language)]
    title = say("estimated.levels", language)
    return Page("estimate_levels", title, notes, [Table(columns)], charts)


def _series(levels: Mapping[str, Level], years: range, language: Language) -> list[Series]:
    series = []
    for colour, (name, level) in enumerate(levels.items()):
        for kind, by_year in level._asdict().items():
            if by_year.keys() & years:
                header = say(f"estimated.{kind}", language, name=label(name, language))
                column = Column(header, [by_year.get(y) for y in years], STYLES.get(name, "count"))
                series.append(Series(column, "line" if kind == "observed" else "dashed", colour))
    return series


def _cohorts(cohorts: Cohorts, language: Language) -> Page:
    def word(key: str) -> str:
        return say(f"estimated.cohorts_{key}", language)

    born = Column(word("born"), cohorts.born, "whole")
    columns = [
        Column(word("children"), cohorts.children, "decimal2"),
        Column(word("childless"), cohorts.childless, "percent"),
    ]
    charts = [Chart(str(column.header), born, [Series(column)]) for column in columns]
    return Page(
        "estimate_cohorts", word("title"), [word("note")], [Table([born, *columns])], charts
    )
