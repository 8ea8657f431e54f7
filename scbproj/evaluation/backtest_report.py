"""A back-test's errors and coverage, as tables and charts."""

from collections.abc import Sequence

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.page import Chart, Column, Page, Series, Style, Table, year_column
from scbproj.evaluation.backtest import YEARS_BEFORE, Backtest, Scores
from scbproj.features.uncertainty.uncertainty_report import label
from scbproj.model.axes import Mask, runs

_TOTAL = 0
"""The total population's place among the measures."""
_ROUNDS_DRAWN = 5
_STYLES: dict[str, Style] = {"cases": "whole", "bias": "signed_percent"}


def pages(test: Backtest, language: Language) -> list[Page]:
    notes = [say("backtest.modelled", language)] if test.modelled else []
    notes += [
        say("backtest.method", language, years=runs(test.base_years)),
        say("backtest.reading", language, count=YEARS_BEFORE),
        say("backtest.coverage", language),
        *(problem.message(language) for problem in test.problems),
    ]
    total = by_horizon(test, test.horizons, language)
    parts = [by_measure(test, horizon, language) for horizon in main_horizons(test)]
    rounds = _rounds(test, language)
    year, truth, *projections = rounds.columns
    horizon, _, error, _, unchanged, trend, _, _, hamilton_perry = total.columns
    charts = [
        Chart(
            say("backtest.rounds_chart", language),
            year,
            [Series(truth), *(Series(column, "dashed") for column in projections)],
            say("term.persons", language),
            from_zero=False,
        ),
        Chart(
            say("backtest.error_chart", language),
            horizon,
            [
                Series(error),
                *(Series(rival, "dashed") for rival in (unchanged, trend, hamilton_perry)),
            ],
        ),
    ]
    title, cases = say("backtest.title", language), say("backtest.cases_title", language)
    return [
        Page("backtest", title, notes, [total, *parts, rounds], charts),
        Page("backtest_rounds", cases, tables=[_cases(test, language)]),
    ]


def main_horizons(test: Backtest) -> list[int]:
    """The horizons to show: one year, every fifth, and the longest if that is under five."""
    horizons = test.horizons
    return [h for h in horizons if h == horizons[0] or h % 5 == 0 or h == horizons[-1] < 5]


def by_horizon(test: Backtest, horizons: Sequence[int], language: Language) -> Table:
    """The scores of the total population."""
    scores = Scores(*np.array([test.scores(horizon) for horizon in horizons])[..., _TOTAL].T)
    first = Column(say("backtest.horizon", language), horizons, "whole")
    return Table([first, *_score_columns(scores, language)], say("backtest.total", language))


def by_measure(test: Backtest, horizon: int, language: Language) -> Table:
    names = [label(measure, language) for measure in test.measures]
    first = Column(say("uncertainty.measure", language), names, "text")
    title = say("backtest.after", language, count=horizon)
    return Table([first, *_score_columns(test.scores(horizon), language)], title)


def _score_columns(scores: Scores, language: Language) -> list[Column]:
    return [
        Column(say(f"backtest.{name}", language), values, _STYLES.get(name, "percent"))
        for name, values in scores._asdict().items()
    ]


def _rounds(test: Backtest, language: Language) -> Table:
    """The observed total, and the projections from a few evenly spread base years."""
    bases = np.unique(test.base_years)
    years = np.arange(bases[0], test.years.max() + 1)

    def line(header: str, name: str, cases: Mask) -> Column:
        values = np.full(len(years), np.nan)
        values[test.base_years[cases] - years[0]] = test.values["unchanged"][cases, _TOTAL]
        values[test.years[cases] - years[0]] = test.values[name][cases, _TOTAL]
        return Column(header, values)

    columns = [
        year_column(years, language),
        line(say("term.observed", language), "observed", test.base_years > 0),
        *(
            line(say("backtest.from", language, year=base), "projected", test.base_years == base)
            for base in bases[:: -(-len(bases) // _ROUNDS_DRAWN)].tolist()
        ),
    ]
    return Table(columns, say("backtest.rounds_chart", language))


def _cases(test: Backtest, language: Language) -> Table:
    case, measure = np.nonzero(~np.isnan(test.values["observed"]))
    names = [label(each, language) for each in test.measures]

    def column(key: str) -> Column:
        return Column(say(key, language), test.values[key.partition(".")[2]][case, measure])

    limits = ("lower_95", "lower_80", "upper_80", "upper_95")
    errors = test.errors("projected")[case, measure]
    return Table(
        [
            Column(say("backtest.base_year", language), test.base_years[case], "whole"),
            year_column(test.years[case], language),
            Column(say("uncertainty.measure", language), [names[m] for m in measure], "text"),
            column("term.observed"),
            column("term.projected"),
            Column(say("backtest.case_error", language), errors, "signed_percent"),
            column("backtest.unchanged"),
            column("backtest.trend"),
            *(column(f"uncertainty.{limit}") for limit in limits),
            column("backtest.hamilton_perry"),
        ]
    )


def short_backtest(test: Backtest, language: Language) -> list[str | Table]:
    lines = [say("backtest.modelled", language)] if test.modelled else []
    lines.append(say("backtest.console", language, years=runs(test.base_years)))
    horizons = main_horizons(test)
    parts = by_measure(test, horizons[:2][-1], language)  # five years, if it goes so far
    totals = Table(by_horizon(test, horizons, language).columns)
    return [*lines, totals, "", f"{parts.title}:", Table(parts.columns)]
