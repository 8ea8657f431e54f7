"""The main projection, and then all scenarios at once, along a leading axis of the engine."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from operator import itemgetter
from typing import Any

import numpy as np

from scbproj.catalogue import Word
from scbproj.features.scenarios.row_checks import Change
from scbproj.features.scenarios.scenario_rows import MAIN, label
from scbproj.features.scenarios.steering import Multipliers, Steering
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import FOREIGN, Array, ratio
from scbproj.model.engine import project
from scbproj.model.outcome import Outcome
from scbproj.model.rates import Rates, yearly_rates
from scbproj.model.rules import RISKS
from scbproj.problems import InputError, Problem, error, note

_FAULTS = {
    "model.fertility_high": "fertility",
    "model.fertility_low": "fertility",
    "model.below_zero": "below_zero",
}
_MIGRATION = ("net_migrants", "immigrants", "movers_in")


@dataclass(frozen=True, eq=False)
class Steered:
    """One scenario of the parent area."""

    name: str
    housed: Assumptions
    """With this scenario's housing plan worked in, but none of the other rows."""
    effective: Assumptions
    """With the rows worked into the schedules."""
    outcome: Outcome
    multipliers: dict[int, Multipliers]
    """By year. A named scenario's come on top of the main projection's."""
    regional: Sequence[Change]
    """The changes that are left for the regions."""
    problems: tuple[Problem, ...]


def project_together(
    assumptions: Assumptions, changes: Mapping[str, Sequence[Change]]
) -> list[Steered]:
    """Each scenario's changes, applied to the same assumptions."""
    parent_changes = [
        [change for change in each if not change.row.regional] for each in changes.values()
    ]
    steerings = [Steering(each, assumptions) for each in parent_changes]

    def steer(year: int, population: Array, rates: Rates) -> Rates:
        each = [s.multipliers(year, population[i], rates) for i, s in enumerate(steerings)]
        return rates.scaled(_stacked(each))

    start = np.broadcast_to(assumptions.start, (len(changes), *assumptions.start.shape))
    if list(changes) == [MAIN] and not parent_changes[0]:
        return [
            Steered(MAIN, assumptions, assumptions, project(assumptions), {}, changes[MAIN], ())
        ]
    try:
        outcome = project(assumptions, start=start, steer=steer)
        return [
            _steered(name, changes[name], steering, outcome.map(itemgetter((slice(None), index))))
            for index, (name, steering) in enumerate(zip(changes, steerings, strict=True))
        ]
    except InputError as refused:
        raise InputError(_causes(refused, assumptions, changes)) from None


def _stacked(each: Sequence[Multipliers]) -> Multipliers:
    levers = {lever: one for multipliers in each for lever, one in multipliers.items()}
    return {
        lever: np.stack([multipliers.get(lever, np.ones_like(one)) for multipliers in each])
        for lever, one in levers.items()
    }


def _causes(
    refused: InputError, assumptions: Assumptions, changes: Mapping[str, Sequence[Change]]
) -> list[Problem]:
    """Every scenario's own errors, each with its row."""
    problems: list[Problem] = []
    if len(changes) > 1:
        for name, each in changes.items():
            try:
                project_together(assumptions, {name: each})
            except InputError as alone:
                problems += alone.problems
        return problems
    [(name, each)] = changes.items()
    for problem in refused.problems:
        if each and not problem.code.startswith("scenarios."):
            cause = Word(f"scenarios.gives_{_FAULTS.get(problem.code, 'other')}", problem.values)
            levers = ("fertility",) if "fertility" in problem.code else _MIGRATION
            row = next((change for change in each if change.lever in levers), each[0]).row
            problem = error("scenarios.cannot_run", row.place(), name=label(name), cause=cause)
        problems.append(problem)
    return problems


def _steered(name: str, changes: Sequence[Change], steering: Steering, outcome: Outcome) -> Steered:
    assumptions = steering.assumptions
    effective, capped = as_assumptions(assumptions, steering.by_year)
    problems = list(steering.plausibility_warnings.values())
    if capped:
        place = next(c.row.place() for c in steering.changes if c.lever in RISKS)
        problems.append(note("scenarios.capped", place, name=label(name)))
    regional = [change for change in changes if change.row.regional]
    return Steered(
        name, assumptions, effective, outcome, steering.by_year, regional, tuple(problems)
    )


def as_assumptions(
    assumptions: Assumptions, by_year: dict[int, Multipliers]
) -> tuple[Assumptions, bool]:
    """Assumptions that give the steered rates, and whether any risk had to be capped."""
    levers = {lever for multipliers in by_year.values() for lever in multipliers}
    if levers & set(RISKS):
        levers |= set(RISKS)
    arrays = assumptions.arrays()
    schedules: dict[str, Any] = {name: arrays[name].copy() for name in levers & arrays.keys()}
    capped = False
    for year, rates in zip(assumptions.years, yearly_rates(assumptions), strict=True):
        steered = rates.scaled(by_year[year])
        for name, schedule in schedules.items():
            values = schedule[assumptions.schedule_years.index(year)] = getattr(steered, name)
            wanted = getattr(rates, name) * by_year[year].get(name, 1.0)
            capped |= name in RISKS and bool((values < wanted - 1e-9).any())
    if "emigration_risk" in schedules and assumptions.emigration_factor is not None:
        schedules |= _without_factor(assumptions, schedules["emigration_risk"])
    return replace(assumptions, **schedules), capped


def _without_factor(assumptions: Assumptions, risk: Array) -> dict[str, Array]:
    """Emigration risks that hold the factor k, split into risks and factor again.

    In a year where that would leave a risk above 1, the factor becomes 1.
    """
    factor = assumptions.arrays()["emigration_factor"].copy()
    projected, foreign = factor[assumptions.projected], risk[assumptions.projected, FOREIGN]
    projected[foreign.max(axis=(1, 2)) > projected] = 1
    foreign[:] = ratio(foreign, projected[:, None, None], otherwise=0.0)
    return {"emigration_risk": risk, "emigration_factor": factor}
