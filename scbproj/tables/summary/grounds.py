"""What the run rests on, as sentences: its assumptions, their reasons and the method."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from scbproj.analysis.results import Results
from scbproj.analysis.scenarios.rows import Scenarios
from scbproj.catalogue import Language, Word, say
from scbproj.methods.edits import edited
from scbproj.methods.settings import Basis
from scbproj.model import indicators
from scbproj.model.axes import MEN, WOMEN, Array
from scbproj.model.provenance import Remarks

_DECIMALS = {"children": 2, "years": 1, "persons": 0}
_MOST_ROWS = 4
"""So that the page stays one page."""


def levels(results: Results) -> Iterator[Word]:
    """Fertility, life expectancy and arrivals in the first and the last year."""
    outcome, effective = results.outcome, results.effective
    projected = effective.projected
    rates = indicators.fertility_rates(outcome, effective.fertility[projected])
    at_birth = indicators.life_expectancy(outcome, effective.death_risk[projected])[..., 0]
    yield from _level("fertility", indicators.total_fertility(rates), "children")
    yield from _level("women_live", at_birth[:, WOMEN], "years")
    yield from _level("men_live", at_birth[:, MEN], "years")
    for key, flow in (("moves_in", outcome.moves_in), ("immigration", outcome.immigration)):
        if flow is not None and flow.any():
            yield from _level(key, indicators.total(flow), "persons")


def _level(key: str, values: Array, unit: str) -> Iterator[Word]:
    if np.isnan(values).any():
        return
    shown = np.round(values, _DECIMALS[unit])

    def number(value: float) -> Word:
        return Word(f"summary.number_{unit}", {"value": value})

    if shown[0] != shown[-1]:
        way, low, high = "rises" if shown[-1] > shown[0] else "falls", shown[0], shown[-1]
    else:
        way, low, high = "varies" if np.ptp(shown) else "stays", shown.min(), shown.max()
    words = {"from": number(low), "to": number(high)}
    words |= {"what": Word(f"summary.what_{key}"), "unit": Word(f"summary.unit_{unit}")}
    yield Word(f"summary.{way}", words)


def reasons(results: Results, language: Language) -> Iterator[Word]:
    """Where the assumptions come from. Those with the same reason share a sentence."""
    given = results.given
    if basis := given.option(Basis):
        topics = defaultdict(list)
        for topic, reason in basis.reasons.items():
            topics[reason[language]].append(say(f"term.{topic}", language))
        for text, (first, *others) in topics.items():
            names = [first, *(name.lower() for name in others)]
            yield Word("summary.reason", {"topics": names, "reason": text})
        if edited(given, basis.years, basis.fingerprints):
            yield Word("summary.edited")
    if source := (given.option(Remarks) or Remarks()).source:
        yield Word("summary.source", {"source": source.rstrip(". ")})


def adjustments(results: Results, language: Language) -> list[str]:
    """The scenario rows that are in force, each with the analyst's reason."""
    rows = (results.given.option(Scenarios) or Scenarios(())).in_force()
    shown = rows if len(rows) <= _MOST_ROWS else rows[: _MOST_ROWS - 1]
    lines = [say("summary.adjustment", language, row=row.describe(language)) for row in shown]
    if more := len(rows) - len(shown):
        lines.append(say("summary.more_adjustments", language, count=more))
    return lines


def method(results: Results) -> Iterator[Word]:
    yield Word("summary.cohorts", {"year": results.given.first_year - 1})
    yield Word("summary.caution")
