"""All of a workbook's scenarios, side by side."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from scbproj.features.scenarios.row_checks import changes_of, partly_on
from scbproj.features.scenarios.scenario_projection import Steered, project_together
from scbproj.features.scenarios.scenario_rows import MAIN, Scenarios, label, scenario_key
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array
from scbproj.model.outcome import Outcome
from scbproj.model.results import Results
from scbproj.problems import InputError, Place, Problem, error, note, raise_errors


@dataclass(frozen=True, eq=False)
class Alternatives:
    """The result of a run with named scenarios. The main projection stands first."""

    scenarios: Scenarios
    effective: tuple[Assumptions, ...]
    outcome: Outcome
    """With the scenario axis after the year."""
    regions: Array | None
    """`(year, scenario, region)`: each region's population, from the base year on."""

    @property
    def names(self) -> tuple[str, ...]:
        return self.scenarios.names

    @classmethod
    def of(
        cls, scenarios: Scenarios, each: Sequence[Results], regions: Sequence[Array]
    ) -> "Alternatives":
        stacked: dict[str, Any] = {
            name: np.stack([getattr(one.outcome, name) for one in each], axis=1)
            for name in each[0].outcome.arrays()
        }
        effective = tuple(one.effective for one in each)
        by_region = np.stack(regions, axis=1) if regions else None
        return cls(scenarios, effective, replace(each[0].outcome, **stacked), by_region)


def choose(scenarios: Scenarios, name: str | None) -> Scenarios:
    """The same rows with this scenario chosen, however its name is spaced or capitalised."""
    name = scenarios.chosen if name is None else name
    known = {scenario_key(known): known for known in scenarios.names}
    if scenario_key(name) in known:
        return replace(scenarios, chosen=known[scenario_key(name)])
    for row in scenarios.rows:
        if scenario_key(row.scenario) == scenario_key(name):
            raise InputError([error("scenarios.switched_off", row.place("on"), name=row.scenario)])
    sheet = Place(scenarios.rows[0].place().sheet if scenarios.rows else "")
    labels = [label(known) for known in scenarios.names]
    code = "scenarios.unknown" if len(labels) > 1 else "scenarios.none"
    raise InputError([error(code, sheet, name=name, known=labels)])


def project_scenarios(
    assumptions: Assumptions, scenarios: Scenarios, problems: list[Problem]
) -> dict[str, Steered]:
    """The whole area under each scenario, by name. Warnings and notes are added to `problems`."""
    changes = {
        name: changes_of(scenarios.of(name), assumptions, problems) for name in scenarios.names
    }
    problems += partly_on(scenarios, assumptions)
    raise_errors(problems)
    plain = replace(assumptions, scenarios=None) if scenarios.rows else assumptions
    steered = project_together(plain, {MAIN: changes.pop(MAIN)})
    if changes:
        steered += project_together(steered[0].effective, changes)
    problems += [problem for one in steered for problem in one.problems]
    if scenarios.chosen != MAIN:
        place = scenarios.of(scenarios.chosen)[0].place("scenario")
        problems.append(note("scenarios.chosen", place, name=scenarios.chosen))
    return {one.name: one for one in steered}
