"""A history as tidy tables, and the report on how it was imported."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.page import Column, Page, Style, Table, Value, year_column
from scbproj.document.tidy import Coded, Tidy, long_table
from scbproj.importing.accounts import FATES, Account
from scbproj.importing.balance import Balance
from scbproj.importing.series import Series
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import SEXES, Array, origin_names, ratio, runs
from scbproj.model.history import NATION, RATES, STOCKS, History, Observed
from scbproj.problems import Problem

_LARGEST_COHORTS = 20
_FATE_NAMES = {
    "used": "import.fate_used",
    "total": "import.fate_total",
    "copy": "import.fate_copy",
    "choice": "import.fate_choice",
    "not_imported": "import.fate_not_imported",
}


def tidy_tables(history: History) -> Iterator[tuple[str, Tidy]]:
    """Each measure by name, with the columns of a run's tables."""
    parts = {"": history.measures, "national_": history.reference, "published_": history.published}
    for prefix, measures in parts.items():
        for name, observed in measures.items():
            is_national = prefix == "national_"
            observed = replace(observed, regions=(NATION,)) if is_national else observed
            yield (
                prefix + name,
                _tidy(observed, names_region=bool(history.reference) or not history.measures),
            )
    if history.monthly:
        months = [_tidy(observed, f"M{month:02}") for month, observed in history.monthly.items()]
        yield (
            "population_per_month",
            {
                name: np.concatenate([np.asarray(month[name]) for month in months])
                for name in months[0]
            },
        )


def _tidy(observed: Observed, month: str = "", names_region: bool = False) -> Tidy:
    """As in a run's tables, the highest of single ages is the open class."""
    values, spans = observed.values, observed.spans
    is_single = len(spans) > 1 and all(first == last for first, last in spans[:-1])
    ages = [
        str(span[0]) if is_single and span[1] is None else AgeGroup(*span).plain_span
        for span in spans
    ]
    if observed.unknown_age is not None:
        values = np.concatenate([values, observed.unknown_age[..., None]], axis=-1)
        ages.append("unknown")
    later = observed.period - 1
    years = [f"{year}-{year + later}" if later else f"{year}{month}" for year in observed.years]
    origins, sexes = values.shape[2:4]
    table = long_table(
        values.transpose(1, 0, 4, 3, 2),
        region=observed.regions,
        year=years,
        age=ages,
        sex=SEXES if sexes == 2 else ("all",),
        origin=origin_names(origins),
    )
    columns = dict(table)
    if len(observed.regions) == 1 and not (names_region and observed.regions[0]):
        del columns["region"]
    if observed.age_basis == "event":
        columns["age_basis"] = Coded(["event"], np.zeros(values.size, dtype=np.uint8))
    return columns


def overview(history: History, language: Language) -> list[Column]:
    """A row for each of the area's own measures."""
    measures = history.measures
    names = [say(f"measure.{name}", language) for name in measures]
    return [
        Column(say("import.measure", language), names, "text"),
        Column(
            say("term.year", language), [_years(o, language) for o in measures.values()], "text"
        ),
        Column(say("import.last_sum", language), [_last_sum(*each) for each in measures.items()]),
    ]


def _years(observed: Observed, language: Language) -> str:
    years = runs(year + later for year in observed.years for later in range(observed.period))
    if len(years) > 3:
        return f"{years[0][0]}, {years[1][0]} … {years[-1][-1]}"
    return say("import.range", language, years=years)


def _last_sum(measure: str, observed: Observed) -> float | None:
    return None if measure in RATES else float(observed.totals()[-1])


def _own_total(series: Series) -> float | None:
    """The table's own total in its last year, where it states one."""
    stated = series.all_regions.values if series.all_regions else series.stated
    return None if stated is None or series.measure in RATES else np.nansum(stated[-1]) or None


def accounts_table(accounts: Sequence[Account], language: Language) -> Table:
    """For each table, the sum of its numbers, and what became of them."""
    columns = [
        Column(say("import.table", language), [str(each.place) for each in accounts], "text"),
        Column(say("import.in_table", language), [each.in_table for each in accounts]),
        *(
            Column(say(_FATE_NAMES[fate], language), [round(a.sums[fate], 6) for a in accounts])
            for fate in FATES
        ),
    ]
    return Table(columns, say("import.accounts", language), say("import.accounts_about", language))


def report_page(
    accounts: Sequence[Account],
    observed: Sequence[Series],
    published: Sequence[Series],
    problems: Sequence[Problem],
    language: Language,
) -> Page:
    imported = [*observed, *published]

    def column(key: str, values: Sequence[Value], style: Style = "text") -> Column:
        return Column(say(key, language), values, style)

    def regions(series: Series) -> str:
        codes = series.observed.regions
        if series in published and set(codes) <= {"", NATION}:
            return say("import.projection", language)
        text = say("import.regions", language, count=len(codes)) if codes[2:] else ", ".join(codes)
        return say("import.projection_for", language, regions=text) if series in published else text

    def ages(observed: Observed) -> str:
        texts = [AgeGroup(*span).span for span in observed.spans]
        return ", ".join(texts) if len(texts) < 4 else f"{texts[0]}, {texts[1]} … {texts[-1]}"

    def basis(series: Series) -> str:
        is_moot = series.measure in STOCKS or len(series.observed.ages) == 1
        return "" if is_moot else say(f"measure.{series.observed.age_basis}", language)

    contents = [
        column("import.table", [str(series.place) for series in imported]),
        column(
            "import.measure", [say(f"measure.{series.measure}", language) for series in imported]
        ),
        column("term.region", [regions(series) for series in imported]),
        column("term.year", [_years(series.observed, language) for series in imported]),
        column("import.ages", [ages(series.observed) for series in imported]),
        column("import.basis", [basis(series) for series in imported]),
        column("import.last_sum", [_last_sum(h.measure, h.observed) for h in imported], "count"),
        column("import.own_total", [_own_total(series) for series in imported], "count"),
    ]
    notes = [say("import.report_about", language)]
    for problem in sorted(problems, key=lambda problem: problem.severity == "note"):
        kind = say("import.warning", language) if problem.severity == "warning" else ""
        notes.append(": ".join(filter(None, [kind, str(problem.place), problem.message(language)])))
    tables = [Table(contents), *([accounts_table(accounts, language)] if accounts else [])]
    return Page("history_report", say("import.report_title", language), notes, tables)


def balance_page(balance: Balance, language: Language) -> Page:
    tables = [_by_year(balance, language)]
    if balance.by_cohort is not None and (np.abs(balance.by_cohort) >= 0.5).any():
        tables.append(_by_cohort(balance, balance.by_cohort, language))
    notes = [say("import.balance_about", language), say("import.balance_usual", language)]
    return Page("history_balance", say("import.balance_title", language), notes, tables)


def _where(
    balance: Balance, rows: Sequence[int], regions: Sequence[int], language: Language
) -> list[Column]:
    year = year_column([balance.years[row] for row in rows], language)
    region = Column(say("term.region", language), [balance.regions[at] for at in regions], "text")
    return [year, region] if len(balance.regions) > 1 else [year]


def _by_year(balance: Balance, language: Language) -> Table:
    known = np.nonzero(~np.isnan(balance.residual))
    counts: Mapping[str, Array] = {
        "import.opening": balance.opening,
        **{f"measure.{name}": persons for name, persons in balance.events.items()},
        "import.closing": balance.closing,
    }
    share = ratio(balance.residual, balance.closing)
    columns = [
        *_where(balance, known[0].tolist(), known[1].tolist(), language),
        *(Column(say(key, language), persons[known]) for key, persons in counts.items()),
        Column(say("import.residual", language), balance.residual[known], "signed"),
        Column(say("import.residual_share", language), share[known], "percent2"),
    ]
    beyond = np.flatnonzero(balance.beyond[known]).tolist()
    return Table(columns, say("import.by_year", language), bold_rows=beyond)


def _by_cohort(balance: Balance, residual: Array, language: Language) -> Table:
    sizes = np.nan_to_num(np.abs(residual)).ravel()
    largest = np.argsort(-sizes, kind="stable")[:_LARGEST_COHORTS]
    largest = largest[sizes[largest] >= 0.5]
    rows, regions, sexes, ages = np.unravel_index(largest, residual.shape)
    names = [say(f"term.{sex}", language) for sex in (SEXES if residual.shape[2] == 2 else ["all"])]
    columns = [
        *_where(balance, rows.tolist(), regions.tolist(), language),
        Column(say("term.age", language), ages, "whole"),
        Column(say("term.sex", language), [names[sex] for sex in sexes], "text"),
        Column(say("import.residual", language), residual.ravel()[largest], "signed"),
    ]
    title, note = say("import.by_cohort", language), say("import.by_cohort_note", language)
    return Table(columns, title, note)
