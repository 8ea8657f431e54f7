"""What if a component were some per cent higher or lower? The answer is one more scenario."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from scbproj.commands.loading import load_assumptions
from scbproj.features.compute import compute
from scbproj.features.scenarios.alternatives import project_scenarios
from scbproj.features.scenarios.row_checks import changes_of
from scbproj.features.scenarios.scenario_projection import project_together
from scbproj.features.scenarios.scenario_rows import (
    BUILDING,
    COMPONENTS,
    MAIN,
    Row,
    Scenarios,
    scenario_key,
)
from scbproj.formats.book import File, open_book
from scbproj.model.assumptions import Assumptions
from scbproj.model.results import Results
from scbproj.problems import InputError, Problem, error, raise_errors

PERCENTS = {
    "fertility": range(-50, 51),
    "mortality": range(-50, 51),
    "immigration": range(-100, 101),
    "emigration": range(-50, 51),
    "net_migration": range(-100, 101),
    "moves_in": range(-30, 31),
    "moves_out": range(-30, 31),
    BUILDING: range(-100, 101),
}
"""The components that can be asked about, and by how much."""
LONGEST_DELAY = 10
"""The years by which building can be put off."""


def components(assumptions: Assumptions) -> list[str]:
    """Those that this workbook has any of."""
    present = {name for name, values in assumptions.arrays().items() if values.any()}
    has_plan = bool(assumptions.housing and assumptions.housing.rows)
    return [
        name
        for name in PERCENTS
        if (has_plan if name == BUILDING else COMPONENTS[name].by_factor in present)
    ]


def scenario_rows(
    name: str, percents: Mapping[str, float], first_year: int, full_year: int, delay: int = 0
) -> list[Row]:
    """The change begins in `first_year`, and is reached by equal steps in `full_year`.

    What is planned to be built from `first_year` on is put off by `delay` years.
    """
    rows = [
        Row(
            scenario=name,
            component=component,
            factor=(100 + percent) / 100,
            first_year=first_year,
            full_year=full_year if full_year > first_year else None,
        )
        for component, percent in percents.items()
        if percent
    ]
    if delay:
        rows.append(Row(scenario=name, component=BUILDING, delay=delay, first_year=first_year))
    return rows


def project_alternative(main: Results, rows: Sequence[Row]) -> Results:
    """The scenario that `rows` make for the parent area, applied to the main projection."""
    name = rows[0].scenario
    problems: list[Problem] = []
    if any(row.component == BUILDING for row in rows):  # the plan comes before the main rows
        steered = project_scenarios(main.given, _with_main_rows(main.given, rows), problems)[name]
    else:
        changes = changes_of(rows, main.effective, problems)
        raise_errors(problems)
        [steered] = project_together(main.effective, {name: changes})
        problems += steered.problems
    return Results(
        given=main.given,
        effective=steered.effective,
        outcome=steered.outcome,
        scenario=name,
        problems=tuple(problems),
    )


def run_alternative(given: Assumptions, rows: Sequence[Row], region: str) -> Results:
    """The same for one region. That takes a full run, since it depends on the other regions."""
    return compute(replace(given, scenarios=_with_main_rows(given, rows)), rows[0].scenario, region)


def _with_main_rows(given: Assumptions, rows: Sequence[Row]) -> Scenarios:
    return Scenarios((*(given.scenarios.of(MAIN) if given.scenarios else ()), *rows))


def keep_scenario(
    file: File, rows: Sequence[Row], target: Path, earlier: Sequence[Row] = ()
) -> list[Problem]:
    """Write a copy of the workbook with the rows added, and warn of what the copy lacks.

    The rows' name must be a new one. `earlier` are rows that were kept in earlier copies, and they
    are added too, unless the workbook has got their scenario since.
    """
    from scbproj.storage.scenario_copy import write_with_rows

    scenarios = load_assumptions(file).value.scenarios
    taken = {MAIN, *(scenario_key(row.scenario) for row in (scenarios.rows if scenarios else ()))}
    earlier = [row for row in earlier if scenario_key(row.scenario) not in taken]
    if scenario_key(rows[0].scenario) in taken | {scenario_key(row.scenario) for row in earlier}:
        raise InputError([error("page.name_taken", name=rows[0].scenario)])
    with open_book(file) as book:
        return write_with_rows(book, target, [*earlier, *rows])
