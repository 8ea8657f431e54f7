"""From assumptions to results, through every feature that they switch on."""

from dataclasses import replace

from scbproj.analysis.derived import Derived, with_derived
from scbproj.analysis.housing import HousingEffect, PopulationEffect, with_housing
from scbproj.analysis.regions import for_region
from scbproj.analysis.results import Results
from scbproj.analysis.scenarios.alternatives import Alternatives, choose, project_scenarios
from scbproj.analysis.scenarios.regional import regions_by_scenario
from scbproj.analysis.scenarios.rows import Scenarios
from scbproj.model.assumptions import Assumptions
from scbproj.model.engine import project
from scbproj.model.indicators import total
from scbproj.model.regions import Regions
from scbproj.problems import InputError, Problem


def compute(
    assumptions: Assumptions, scenario: str | None = None, region: str | None = None
) -> Results:
    """Work in the housing plan and then the scenario rows, and project the whole and its regions.

    The full results are those of `scenario`, or else of the one that the assumptions have chosen.
    With `region` they are that region's or group's, and so are the scenarios beside them.
    """
    scenarios = choose(assumptions.option(Scenarios) or Scenarios(()), scenario)
    given = assumptions.with_options(scenarios) if scenarios.rows else assumptions
    housed = with_housing(given)
    housing = housed.option(HousingEffect)
    problems: list[Problem] = list(housing.problems) if housing else []
    steered = project_scenarios(housed, scenarios, problems)
    each = {
        name: Results(given=given, effective=one.effective, outcome=one.outcome, scenario=name)
        for name, one in steered.items()
    }

    results, region_totals = each[scenarios.chosen], []
    for name, regional in regions_by_scenario(housed, steered):
        problems += [problem for problem in regional.problems if problem not in problems]
        if name == scenarios.chosen:
            results = results.with_options(regional)
        if region is None:
            region_totals.append(total(regional.outcome.population))
        elif len(each) > 1:
            each[name] = for_region(each[name].with_options(regional), region)

    results = with_derived(replace(results, problems=tuple(problems)))
    if region is not None:
        derived, regions = results.option(Derived), given.option(Regions)
        results = for_region(results, region)
        if derived and regions:
            results = results.with_options(derived.of_region(*regions.positions(region)))
    elif housing:
        results = results.with_options(_plan_effect(results, housed, scenarios))
    if len(each) == 1:
        return results
    return results.with_options(Alternatives.of(scenarios, [*each.values()], region_totals))


def _plan_effect(results: Results, housed: Assumptions, scenarios: Scenarios) -> PopulationEffect:
    """Targets are met without the plan too, so they take back what it adds."""
    in_force = replace(scenarios, rows=scenarios.in_force())
    try:
        built = results.outcome
        unbuilt = project_scenarios(results.given, in_force, [])[scenarios.chosen].outcome
    except InputError:  # only the plan brings a target within reach
        built, unbuilt = project(housed), project(results.given)
    return PopulationEffect(built.population[1:] - unbuilt.population[1:])
