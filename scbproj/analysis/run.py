"""From assumptions to results, through every feature that they switch on."""

from scbproj.analysis.derived import with_derived
from scbproj.analysis.housing import HousingEffect, with_housing
from scbproj.analysis.results import Results
from scbproj.analysis.scenarios.alternatives import Alternatives, choose, project_scenarios
from scbproj.analysis.scenarios.regional import regions_by_scenario
from scbproj.analysis.scenarios.rows import Scenarios
from scbproj.model.assumptions import Assumptions
from scbproj.model.indicators import total
from scbproj.problems import Problem


def compute(assumptions: Assumptions, scenario: str | None = None) -> Results:
    """Work in the housing plan and then the scenario rows, and project the whole and its regions.

    The full results are those of `scenario`, or else of the one that the assumptions have chosen.
    """
    scenarios = choose(assumptions.option(Scenarios) or Scenarios(()), scenario)
    given = assumptions.with_options(scenarios) if scenarios.rows else assumptions
    housed = with_housing(given)
    housing = housed.option(HousingEffect)
    problems: list[Problem] = list(housing.problems) if housing else []
    steered = project_scenarios(housed, scenarios, problems)

    chosen_regions, region_totals = None, []
    for name, regional in regions_by_scenario(housed, steered):
        region_totals.append(total(regional.outcome.population))
        problems += [problem for problem in regional.problems if problem not in problems]
        if name == scenarios.chosen:
            chosen_regions = regional

    chosen = steered[scenarios.chosen]
    alternatives = Alternatives.of(steered, region_totals) if len(steered) > 1 else None
    results = Results(
        given=given,
        effective=chosen.effective,
        outcome=chosen.outcome,
        scenario=chosen.name,
        problems=tuple(problems),
    )
    return with_derived(results.with_options(chosen_regions, alternatives))
