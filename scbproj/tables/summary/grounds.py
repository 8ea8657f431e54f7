"""What the run rests on, as sentences: its assumptions, their reasons and the method."""

from collections.abc import Iterator

import numpy as np

from scbproj.analysis.results import Results
from scbproj.analysis.scenarios.rows import Scenarios
from scbproj.catalogue import Language, Word
from scbproj.methods.edits import edited
from scbproj.methods.settings import Basis
from scbproj.model import indicators
from scbproj.model.axes import MEN, WOMEN, Array
from scbproj.model.provenance import Remarks
from scbproj.tables.summary.wording import turn, way, word

_FLOWS = ("moves_in", "moves_out", "immigration", "emigration", "net_migration")
_DECIMALS = {"children": 2, "years": 1, "persons": 0}
_NOTABLE = 0.05
_MOST_ROWS = 4
"""So that the page stays one page."""


def assumptions(results: Results) -> Iterator[list[Word]]:
    """For each assumption: its level in the first and the last year, and how it was estimated."""
    basis = results.given.option(Basis)
    for topic, levels in _levels(results).items():
        reason = basis.reasons.get(topic) if basis else None
        sentences = [level for level in levels if level]
        if sentences:
            yield [*sentences, word("reason", reason=reason)] if reason else sentences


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


def adjustments(results: Results, language: Language) -> list[Word]:
    """The scenario rows that are in force, each with the analyst's reason."""
    rows = (results.given.option(Scenarios) or Scenarios(())).in_force()
    shown = rows if len(rows) <= _MOST_ROWS else rows[: _MOST_ROWS - 1]
    lines = [word("adjustment", row=row.describe(language)) for row in shown]
    if more := len(rows) - len(shown):
        lines.append(word("more_adjustments", count=more))
    return lines


def origin(results: Results) -> Iterator[Word]:
    """Where the assumptions come from."""
    given = results.given
    basis = given.option(Basis)
    if basis and edited(given, basis.years, basis.fingerprints):
        yield word("edited")
    if source := (given.option(Remarks) or Remarks()).source:
        yield word("source", source=source.rstrip(". "))


def method(results: Results) -> Iterator[Word]:
    yield word("cohorts", year=results.given.first_year - 1)
    yield word("caution")
