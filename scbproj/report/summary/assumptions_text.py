"""What the run rests on, as sentences: its assumptions, their reasons and the method."""

import re
from collections.abc import Iterator

import numpy as np

from scbproj.catalogue import LANGUAGES, Language, Text, Word
from scbproj.estimation.edits import edited
from scbproj.features.scenarios.row_checks import lever_of
from scbproj.features.scenarios.scenario_rows import BUILDING, COMPONENTS, Row, Scenarios
from scbproj.model.results import Results
from scbproj.report.summary.wording import (
    change_by_chance,
    flow_step,
    prose,
    rounded,
    turn,
    way,
    word,
)
from scbproj.report.timeline import Timeline

FLOWS = ("moves_in", "moves_out", "immigration", "emigration", "net_migration")
_FIGURES = {
    "fertility": ("total_fertility",),
    "mortality": ("life_expectancy_women", "life_expectancy_men"),
    **{name: (name,) for name in FLOWS},
}
"""The figures that tell each assumption's level, by the topics of `Basis.reasons`."""
_UNITS = {"total_fertility": "children", **dict.fromkeys(_FIGURES["mortality"], "years")}
_DECIMALS = {"children": 2, "years": 1, "persons": 0}
_NOTABLE, _NOTABLE_FOR_LIFE, _JUMP = 0.05, 0.005, 0.5
_MOST_ROWS, _LONGEST_SOURCE = 4, 240
"""So that the page stays one page."""
_FILE_NAME = re.compile(
    r"^[^:]*\.((xls[xm]?|ods)(: [^:]*)?|csv|tsv|txt|px|json|gz|zip)(: |$)", re.IGNORECASE
)
"""What a source begins with: a file's name, and a workbook's sheet."""
_SCB = re.compile(r"\bSCB\b|Statistics Sweden|Statistiska centralbyrån|\bTAB\d{3}")


def assumptions(timeline: Timeline, language: Language) -> dict[str, tuple[str, str]]:
    """By topic: how each assumption's level changes, and how it came about."""
    results, said = timeline.results, {}
    basis = results.given.basis
    by_hand = set(edited(results.given, basis.fingerprints)) if basis else set()
    flows = results.outcome.arrays()
    for topic, names in _FIGURES.items():
        if topic in FLOWS and not (topic in flows and flows[topic].any()):
            continue
        levels = [level(timeline, name) for name in names]
        if topic == "mortality" and any(_jumps(timeline, name) for name in names):
            levels.append(word("chance_in_a_year"))
        if statement := prose(filter(None, levels), language):
            said[topic] = statement, prose(_reasons(results, topic, by_hand), language)
    return said


def _jumps(timeline: Timeline, name: str) -> bool:
    """Whether life expectancy begins clearly below its last observed value."""
    observed = timeline.last_observed(name)
    return observed is not None and bool(observed[1] - timeline.projected(name)[0] > _JUMP)


def _reasons(results: Results, topic: str, by_hand: set[str]) -> Iterator[Word | Text]:
    """The estimate's reason is quoted only if the estimate still holds."""
    schedule, basis = COMPONENTS[topic].by_factor, results.given.basis
    rows = [row for row in in_force(results) if not row.regional and row.component != BUILDING]
    adjusted = any(lever_of(row, results.given) == schedule for row in rows)
    if schedule in by_hand:
        yield word("by_hand")
    elif basis and topic in basis.reasons and not adjusted:
        yield basis.reasons[topic]
        if _follows_scb(basis.reasons[topic], results.given.remarks.source):
            yield word("published_by_scb")
    housing = results.effective.housing_effect
    if housing and schedule == housing.schedule and housing.added.any():
        yield word("with_housing")
    if adjusted:
        yield word("with_adjustment")


def _follows_scb(reason: Word | Text, source: str) -> bool:
    """Whether a reason speaks of "the published projection", and the sources credit SCB."""
    is_named = any(word("published")[one] in reason[one] for one in LANGUAGES)
    return is_named and bool(_SCB.search(source))


def in_force(results: Results) -> list[Row]:
    rows = (results.given.scenarios or Scenarios(())).in_force()
    return [row for row in rows if row.years(results.given.years)]


def level(timeline: Timeline, name: str) -> Word | None:
    """How a figure changes from the last observed year, or else from the first projected one."""
    unit = _UNITS.get(name, "persons")
    years, values = list(timeline.results.outcome.years), timeline.projected(name)
    if not np.isfinite(values).all():
        return None
    step = flow_step(float(np.abs(values).max())) if unit == "persons" else 1
    shown = [rounded(value, step) if unit == "persons" else value for value in values]
    first = values[0]
    if observed := timeline.last_observed(name):
        first = observed[1]
        years, shown = [observed[0], *years], [observed[1], *shown]
    levels = np.round(shown, _DECIMALS[unit]) + 0.0  # no minus before a zero

    def number(value: float, year: int) -> Word:
        is_rounded = step > 1 and value and year in timeline.results.outcome.years
        return word("about" if is_rounded else f"number_{unit}", value=value)

    extreme = turn(levels, years, _NOTABLE_FOR_LIFE if unit == "years" else _NOTABLE)
    change = levels[-1] - levels[0]
    ending = way(change if abs(change) >= step / 2 or step == 1 else 0)
    is_within_chance = unit == "persons" and abs(values[-1] - first) < change_by_chance(first)
    if ending != "same" and is_within_chance:
        ending = "similar"
    return word(
        f"level_{ending if np.ptp(levels) else 'fixed'}",
        what=word(f"what_{name}"),
        first=number(levels[0], years[0]),
        last=number(levels[-1], years[-1]),
        start=years[0],
        end=years[-1],
        unit=word("unit_events" if name in ("births", "deaths") else f"unit_{unit}"),
        turn=word(extreme.kind, year=extreme.year, value=number(extreme.value, extreme.year))
        if extreme
        else "",
    )


def adjustments(results: Results, language: Language) -> Iterator[tuple[str, str]]:
    """The scenario rows that are in force, each with the analyst's reason."""
    rows = in_force(results)
    shown = rows if len(rows) <= _MOST_ROWS else rows[: _MOST_ROWS - 1]
    for row in shown:
        yield word("adjustment", row=row.words())[language], row.reason
    if more := len(rows) - len(shown):
        yield word("more_adjustments", count=more)[language], ""
    yield from ((text, "") for text in plan_overridden(results, language))


def plan_overridden(results: Results, language: Language) -> list[str]:
    """The warning, if there is one, that a typed level overrides the housing plan."""
    return [
        one.message(language) for one in results.problems if one.code == "levels.overrides_plan"
    ]


def regions_reason(results: Results) -> Iterator[Word | Text]:
    basis = results.given.basis
    if basis and "region" in basis.reasons and results.given.regions:
        yield basis.reasons["region"]


def sources(results: Results) -> list[str]:
    """Each source by its name. Names of files and sheets tell a reader nothing, and are cut."""
    named = (_FILE_NAME.sub("", item.strip()) for item in results.given.remarks.source.split("; "))
    return list(dict.fromkeys(name.rstrip(". ") for name in named if name))


def short_source(results: Results) -> Iterator[Word]:
    if source := "; ".join(sources(results)):
        yield word("source" if len(source) <= _LONGEST_SOURCE else "sources", source=source)


def method(results: Results) -> Iterator[Word]:
    yield word("cohorts", year=results.given.first_year - 1)
    yield word("caution")
