"""What the run rests on, as sentences: its assumptions, their reasons and the method."""

from collections.abc import Iterator

import numpy as np

from scbproj.catalogue import Language, Text, Word
from scbproj.estimation.edits import edited
from scbproj.features.scenarios.scenario_rows import COMPONENTS, Row, Scenarios
from scbproj.model import indicators
from scbproj.model.axes import MEN, WOMEN, Array
from scbproj.model.results import Results
from scbproj.report.summary.wording import turn, way, word

_FLOWS = ("moves_in", "moves_out", "immigration", "emigration", "net_migration")
_DECIMALS = {"children": 2, "years": 1, "persons": 0}
_NOTABLE = 0.05
_MOST_ROWS, _LONGEST_SOURCE = 4, 240
"""So that the page stays one page."""


def assumptions(results: Results, language: Language) -> Iterator[tuple[str, str]]:
    """Each assumption's level in the first and the last year, and how it came about."""
    for topic, levels in _levels(results).items():
        if statement := " ".join(level[language] for level in levels if level):
            yield statement, " ".join(reason[language] for reason in _reasons(results, topic))


def _reasons(results: Results, topic: str) -> Iterator[Word | Text]:
    """The estimate's reason, and what the run has added to the estimate."""
    basis = results.given.basis
    if basis and topic in basis.reasons:
        yield basis.reasons[topic]
    housing = results.effective.housing_effect
    if topic == "moves_in" and housing and housing.added.any():
        yield word("with_housing")
    for row in _in_force(results):
        component = COMPONENTS[row.component]
        changed = component.by_target if row.factor is None else component.by_factor
        if changed == COMPONENTS[topic].by_factor and not row.regional:
            yield word("with_adjustment")
            return


def _in_force(results: Results) -> list[Row]:
    rows = (results.given.scenarios or Scenarios(())).in_force()
    return [row for row in rows if row.years(results.given.years)]


def _levels(results: Results) -> dict[str, list[Word | None]]:
    """By the topics of `Basis.reasons`."""
    outcome, effective = results.outcome, results.effective
    years, projected, flows = outcome.years, effective.projected, outcome.arrays()
    rates = indicators.fertility_rates(outcome, effective.fertility[projected])
    at_birth = indicators.life_expectancy(outcome, effective.death_risk[projected])[..., 0]
    levels = {
        "fertility": [_level("fertility", indicators.total_fertility(rates), years, "children")],
        "mortality": [
            _level("women_live", at_birth[:, WOMEN], years, "years"),
            _level("men_live", at_birth[:, MEN], years, "years"),
        ],
    }
    for name in _FLOWS:
        if name in flows and flows[name].any():
            levels[name] = [_level(name, indicators.total(flows[name]), years, "persons")]
    return levels


def _level(key: str, values: Array, years: range, unit: str) -> Word | None:
    def number(value: float) -> Word:
        return word(f"number_{unit}", value=value)

    if not np.isfinite(values).all():
        return None
    shown = np.round(values, _DECIMALS[unit]) + 0.0  # no minus before a zero
    extreme = turn(shown, years, _NOTABLE)
    return word(
        f"level_{way(shown[-1] - shown[0]) if np.ptp(shown) else 'fixed'}",
        what=word(f"what_{key}"),
        first=number(shown[0]),
        last=number(shown[-1]),
        unit=word(f"unit_{unit}"),
        turn=word(extreme.kind, year=extreme.year, value=number(extreme.value)) if extreme else "",
    )


def adjustments(results: Results, language: Language) -> Iterator[tuple[str, str]]:
    """The scenario rows that are in force, each with the analyst's reason."""
    rows = _in_force(results)
    shown = rows if len(rows) <= _MOST_ROWS else rows[: _MOST_ROWS - 1]
    for row in shown:
        yield word("adjustment", row=row.words())[language], row.reason
    if more := len(rows) - len(shown):
        yield word("more_adjustments", count=more)[language], ""


def origin(results: Results) -> Iterator[Word | Text]:
    """Where the assumptions come from."""
    given = results.given
    basis = given.basis
    if basis and edited(given, basis.fingerprints):
        yield word("edited")
    if basis and "region" in basis.reasons and given.regions:
        yield basis.reasons["region"]
    if source := given.remarks.source:
        yield word(
            "source" if len(source) <= _LONGEST_SOURCE else "sources", source=source.rstrip(". ")
        )


def method(results: Results) -> Iterator[Word]:
    yield word("cohorts", year=results.given.first_year - 1)
    yield word("caution")
