"""Scenarios in the regions: the whole area's multipliers, and then the rows that name regions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from scbproj.analysis.regions import Regional, project_regions
from scbproj.analysis.scenarios.projecting import Steered
from scbproj.analysis.scenarios.rows import BETWEEN_REGIONS, MAIN
from scbproj.analysis.scenarios.steering import Multipliers, Steering, applied
from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array
from scbproj.model.engine import Steer
from scbproj.model.rates import Rates
from scbproj.problems import Problem, note


def regions_by_scenario(
    assumptions: Assumptions, steered: Mapping[str, Steered]
) -> Iterator[tuple[str, Regional]]:
    """Each scenario's regions, if there are any, made one at a time since they can be large.

    `assumptions` are those from before any scenario row.
    """
    main: list[dict[int, Multipliers]] = []
    for name, scenario in steered.items():
        steering = Steering(scenario.regional, assumptions)
        steer = _after([*main, scenario.multipliers], steering)
        regional = project_regions(assumptions, scenario.outcome, steer)
        if regional is None:
            return
        if name == MAIN:
            main = [scenario.multipliers, steering.by_year]
        own = (*steering.doubts.values(), *_notes(scenario, regional.regions.consistent))
        yield name, replace(regional, problems=(*regional.problems, *own))


def _after(settled: Sequence[Mapping[int, Multipliers]], steering: Steering) -> Steer:
    def steer(year: int, population: Array, rates: Rates) -> Rates:
        for by_year in settled:
            rates = applied(rates, by_year.get(year, {}))
        return steering(year, population, rates)

    return steer


def _notes(scenario: Steered, consistent: bool) -> Iterator[Problem]:
    for change in scenario.regional:
        if change.row.component not in BETWEEN_REGIONS:
            code = "scenarios.shifts_regions" if consistent else "scenarios.leaves_whole"
            yield note(code, change.row.place("regions"))
