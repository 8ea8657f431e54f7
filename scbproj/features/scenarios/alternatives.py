"""All of a workbook's scenarios, side by side."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from scbproj.catalogue import Word
from scbproj.features.housing.housing_plan import unknown_areas
from scbproj.features.regions.report.area_totals import shown_by_age
from scbproj.features.scenarios.building_rows import building_rows, with_building
from scbproj.features.scenarios.row_checks import (
    Change,
    changes_of,
    level_notes,
    switched_off_warnings,
)
from scbproj.features.scenarios.scenario_projection import Steered, as_assumptions, project_together
from scbproj.features.scenarios.scenario_rows import MAIN, Scenarios, label, scenario_key
from scbproj.model.age_groups import EVERYONE, AgeGroup, group_sets, group_totals
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array
from scbproj.model.budget import whole_persons_by_area
from scbproj.model.outcome import Outcome
from scbproj.model.results import Results
from scbproj.problems import InputError, Place, Problem, error, note, raise_errors, warning


@dataclass(frozen=True, eq=False)
class Alternatives:
    """The result of a run with named scenarios. The main projection stands first."""

    scenarios: Scenarios
    effective: tuple[Assumptions, ...]
    outcome: Outcome
    """With the scenario axis after the year."""
    by_age: Array
    """`(year, scenario, age)`, in the whole persons that every table shows."""
    regions: Array | None
    """`(year, scenario, region)`: each region's population, from the base year on."""
    region_groups: Array | None
    """`(year, scenario, region, group)`: the same in the `reported_groups`."""
    whole_by_area: Array | None
    """`(year, scenario, area, group)` in whole persons: groups of regions and all ages first."""

    @property
    def names(self) -> tuple[str, ...]:
        return self.scenarios.names

    @classmethod
    def of(
        cls, scenarios: Scenarios, each: Sequence[Results], regions: Sequence[tuple[Array, Array]]
    ) -> "Alternatives":
        """Stack the scenarios' results. `regions` has each one's `by_region_and_group`."""
        stacked: dict[str, Any] = {
            name: np.stack([getattr(one.outcome, name) for one in each], axis=1)
            for name in each[0].outcome.arrays()
        }
        effective = tuple(one.effective for one in each)
        outcome = replace(each[0].outcome, **stacked)
        by_age = np.stack([shown_by_age(one) for one in each], axis=1)
        if not regions:
            return cls(scenarios, effective, outcome, by_age, None, None, None)
        by_region, whole = (np.stack(arrays, axis=1) for arrays in zip(*regions, strict=True))
        return cls(
            scenarios, effective, outcome, by_age, by_region[..., 0], by_region[..., 1:], whole
        )


def reported_groups(assumptions: Assumptions) -> list[AgeGroup]:
    """The age groups of all the sets, each once."""
    sets = group_sets(assumptions.age_groups, assumptions.open_age)
    return list(dict.fromkeys(group for group_set in sets for group in group_set.groups))


def by_region_and_group(population: Array, assumptions: Assumptions) -> tuple[Array, Array]:
    """`(year, region, group)` of all ages and the `reported_groups`, and `whole_by_area`."""
    assert assumptions.regions is not None
    by_age, each = population.sum(axis=(-3, -2)), np.eye(population.shape[1])
    members = np.vstack([assumptions.regions.by_group(each, 0), each]) > 0
    groups = [EVERYONE, *reported_groups(assumptions)]
    whole = whole_persons_by_area(by_age, members)
    return group_totals(by_age, groups), group_totals(whole, groups)


def choose(scenarios: Scenarios, name: str | None) -> Scenarios:
    """The same rows with this scenario chosen, however its name is spaced or capitalised."""
    name = scenarios.chosen if name is None else name
    known = {scenario_key(known): known for known in scenarios.names}
    if scenario_key(name) in known:
        return replace(scenarios, chosen=known[scenario_key(name)])
    for row in scenarios.rows:
        if scenario_key(row.scenario) == scenario_key(name):
            raise InputError([error("scenarios.switched_off", row.place("on"), name=row.scenario)])
    sheet = Place(scenarios.rows[-1].place().sheet if scenarios.rows else "")
    labels = [label(known) for known in scenarios.names]
    code = "scenarios.unknown" if len(labels) > 1 else "scenarios.none"
    raise InputError([error(code, sheet, name=name, known=labels)])


def project_scenarios(
    assumptions: Assumptions, scenarios: Scenarios, problems: list[Problem]
) -> dict[str, Steered]:
    """The parent area under each scenario, by name. Warnings and notes are added to `problems`.

    The housing plan is worked in first, as the rows on building leave it, and then the other rows.
    """
    names = scenarios.names
    building = {name: building_rows(scenarios.of(name), assumptions, problems) for name in names}
    changes = {name: changes_of(scenarios.of(name), assumptions, problems) for name in names}
    problems += switched_off_warnings(scenarios, assumptions)
    problems += unknown_areas(assumptions.housing, assumptions.regions)
    raise_errors(problems)
    problems += level_notes(changes[MAIN], assumptions)
    plain = replace(assumptions, scenarios=None) if scenarios.rows else assumptions
    [main] = project_together(with_building(plain, building[MAIN]), {MAIN: changes[MAIN]})
    steered = {MAIN: main}
    if same_plan := {name: changes[name] for name in names[1:] if not building[name]}:
        for one in project_together(main.effective, same_plan):
            steered[one.name] = replace(one, housed=main.housed)
    for name in names[1:]:
        if building[name]:
            housed = with_building(plain, building[MAIN], building[name])
            steered[name] = over_main(main, housed, name, changes[name])

    for name in names:
        one, effect = steered[name], steered[name].housed.housing_effect
        of_plan = [found for found in (effect.problems if effect else ()) if found not in problems]
        problems += [*(_in_scenario(name, found) for found in of_plan), *one.problems]
        if name != MAIN and not one.regional and _same(one.effective, main.effective):
            place = scenarios.of(name)[0].place()
            problems.append(warning("scenarios.no_change", place, name=name))
    if scenarios.chosen != MAIN:
        place = scenarios.of(scenarios.chosen)[0].place("scenario")
        problems.append(note("scenarios.chosen", place, name=scenarios.chosen))
    return {name: steered[name] for name in names}


def over_main(main: Steered, housed: Assumptions, name: str, changes: Sequence[Change]) -> Steered:
    """Project a scenario that changes the plan, under the main projection's multipliers."""
    base = as_assumptions(housed, main.multipliers)[0] if main.multipliers else housed
    [steered] = project_together(base, {name: changes})
    return replace(steered, housed=housed)


def _in_scenario(name: str, problem: Problem) -> Problem:
    """Add the scenario's name to a housing warning that only its rows bring about."""
    if name == MAIN:
        return problem
    said = Word(problem.code, problem.values)
    return warning("scenarios.in_scenario", problem.place, name=name, said=said)


def _same(one: Assumptions, other: Assumptions) -> bool:
    arrays = other.arrays()
    return all(
        np.allclose(values, arrays[name], rtol=1e-12, atol=0, equal_nan=True)
        for name, values in one.arrays().items()
    )
