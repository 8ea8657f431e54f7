"""From assumptions to results, through every feature that they switch on."""

from dataclasses import replace

from scbproj.estimation.first_year import first_year_warnings
from scbproj.features.housing.existing_dwellings import dwelling_problems
from scbproj.features.housing.housing_effect import PopulationEffect
from scbproj.features.needs.derived_results import has_places, with_derived
from scbproj.features.needs.profiles import Populations
from scbproj.features.regions.single_region import for_region
from scbproj.features.scenarios.alternatives import (
    Alternatives,
    by_region_and_group,
    choose,
    project_scenarios,
)
from scbproj.features.scenarios.regional_scenarios import regions_by_scenario
from scbproj.features.scenarios.row_checks import levers_with_target
from scbproj.features.scenarios.scenario_rows import BUILDING, MAIN, Scenarios
from scbproj.model.assumptions import Assumptions
from scbproj.model.engine import project
from scbproj.model.results import Results
from scbproj.problems import InputError


def compute(
    assumptions: Assumptions, scenario: str | None = None, region: str | None = None
) -> Results:
    """Apply the housing plan and then the scenario rows, and project the area and its regions.

    The full results are those of `scenario`, or else of the one that the assumptions have chosen.
    With `region` they are that region's or group's, and so are the other scenarios' results.
    """
    scenarios = choose(assumptions.scenarios or Scenarios(()), scenario)
    given = replace(assumptions, scenarios=scenarios) if scenarios.rows else assumptions
    problems = list(given.estimate_warnings)
    steered = project_scenarios(given, scenarios, problems)
    each = {
        name: Results(given=given, effective=one.effective, outcome=one.outcome, scenario=name)
        for name, one in steered.items()
    }
    typed = levers_with_target(scenarios.of(MAIN), given)
    problems += first_year_warnings(given, each[MAIN].outcome, typed)

    results, region_totals = each[scenarios.chosen], []
    populations = {name: Populations.of(one) for name, one in each.items()}
    for name, regional in regions_by_scenario(steered):
        if has_places(given):
            populations[name] = Populations.of(replace(each[name], regional=regional))
        problems += [problem for problem in regional.problems if problem not in problems]
        if name == scenarios.chosen:
            results = replace(results, regional=regional)
        if region is None:
            region_totals.append(by_region_and_group(regional.outcome.population, given))
        elif len(each) > 1:
            each[name] = for_region(replace(each[name], regional=regional), region)

    problems += dwelling_problems(results)
    results = with_derived(replace(results, problems=tuple(problems)), populations)
    if region is not None:
        derived, regions = results.needs, given.regions
        results = replace(for_region(results, region), part_of=results)
        if derived and regions:
            results = replace(results, needs=derived.of_region(*regions.positions(region)))
    elif results.effective.housing_effect:
        housed = steered[scenarios.chosen].housed
        results = replace(results, plan_effect=_plan_effect(results, housed, scenarios))
    if len(each) == 1:
        return results
    return replace(
        results, alternatives=Alternatives.of(scenarios, [*each.values()], region_totals)
    )


def _plan_effect(results: Results, housed: Assumptions, scenarios: Scenarios) -> PopulationEffect:
    """The plan's effect: this run less one without the plan. Both meet the same targets."""
    in_force = Scenarios(tuple(row for row in scenarios.in_force() if row.component != BUILDING))
    last, without_plan = in_force.names[-1], replace(results.given, housing=None)
    try:
        built = results.outcome
        unbuilt = project_scenarios(without_plan, in_force, [])[last].outcome
    except InputError:  # only the plan brings a target within reach
        built, unbuilt = project(housed), project(results.given)
    return PopulationEffect(built.population[1:] - unbuilt.population[1:])
