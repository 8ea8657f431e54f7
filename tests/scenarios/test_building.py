"""Rows on building. A terraced house holds 2.5 persons, and nothing else happens in the town."""

from dataclasses import replace

import numpy as np
import pytest

from scbproj.features.compute import compute
from scbproj.features.regions.region_data import Regions
from scbproj.features.scenarios.ready_made import ready_made
from scbproj.model.age_groups import AgeGroup
from scbproj.storage.assumptions_workbook import read_assumptions
from tests.cases import flat, having
from tests.municipal.making import plan
from tests.regions.making import assert_sums_to, save_assumptions
from tests.scenarios.making import refused, row, run, summary, totals, with_rows

PLANNED = (
    (2025, "Radhus", 100, None, "01", "Kajen"),
    (2026, "Radhus", 40, 0.5, "02", "Ängen"),
    (2026, "Småhus", 10, None, "02"),
)


def town(base=0, *, areas=False):
    whole = flat(years=4, start=100, movers_in=10, move_out_risk=0)
    start = np.stack([whole.start / 2] * 2)
    regions = Regions(codes=("01", "02"), names={"02": "Öst"}, groups={"Ö": ("02",)}, start=start)
    rows = ((2024, "Radhus", base, None, "01"), *PLANNED)
    return having(whole, plan(*rows), regions if areas else None)


def new_residents(results):
    return totals(results.outcome.moves_in) - 10 * 2 * 107


@pytest.mark.parametrize("areas", [False, True])
@pytest.mark.parametrize(
    ("fields", "persons"),
    [
        ({"factor": 1.0}, [250, 80, 0, 0]),
        ({"factor": 0.7}, [175, 56, 0, 0]),
        ({"delay": 2}, [0, 0, 250, 80]),
        ({"delay": 3, "factor": 0.5}, [0, 0, 0, 125]),
        ({"factor": 0.0, "projects": ("kajen",)}, [0, 80, 0, 0]),
        ({"delay": 1, "projects": ("Ängen",)}, [250, 30, 50, 0]),
        ({"factor": 2.0, "dwelling_types": ("House",)}, [250, 110, 0, 0]),
        ({"factor": 0.5, "regions": ("2",)}, [250, 40, 0, 0]),
        ({"delay": 1, "first_year": 2026}, [250, 0, 80, 0]),
        ({"factor": 0.6, "full_year": 2026}, [200, 48, 0, 0]),
    ],
)
def test_a_row_changes_the_dwellings_that_it_covers(fields, persons, areas):
    results = run(town(areas=areas), row("building", **fields))
    assert new_residents(results) == pytest.approx(persons, abs=1e-9)
    assert totals(results.plan_effect.persons)[-1] == pytest.approx(sum(persons))
    assert not [problem for problem in results.problems if problem.severity == "warning"]
    if areas:
        assert_sums_to(results.regional.outcome, results.outcome)


def test_the_base_level_after_the_plan_is_delayed_but_neither_scaled_nor_part_of_a_project():
    def persons(**fields):
        return new_residents(run(town(base=20), row("building", **fields)))

    assert persons(factor=0.5) == pytest.approx([125 - 50, 40 - 50, 0, 0])
    assert persons(delay=1) == pytest.approx([-50, 250 - 50, 80 - 50, 0])
    assert persons(delay=2, projects=("Kajen",)) == pytest.approx([-50, 80 - 50, 250, 0])


def test_a_scenario_is_laid_over_the_main_rows_on_building():
    rows = row("building", delay=1), row("building", scenario="A", factor=0.5, first_year=2027)
    assert new_residents(run(town(), *rows, scenario="A")) == pytest.approx([0, 250, 40, 0])


def test_a_scenario_keeps_the_main_projections_multiplier_but_not_its_target():
    target = row("moves_in", target=2 * (2140 + 250), last_year=2025)
    results = run(town(), target, row("building", scenario="A", factor=0.0))
    assert totals(results.alternatives.outcome.moves_in[0]) == pytest.approx([4780, 4280])


@pytest.mark.parametrize("main_rows", [[], [row("moves_in", factor=1.0, regions=("02",))]])
def test_the_area_that_loses_its_project_loses_its_residents(main_rows):
    without = row("building", scenario="A", factor=0.0, projects=("Kajen",))
    main, other = (
        totals(
            run(town(areas=True), *main_rows, without, scenario=name).regional.outcome.population
        )
        for name in ("", "A")
    )
    assert (other - main)[1] == pytest.approx([-250, 0], abs=1e-6)


def test_a_group_of_areas_can_be_named():
    results = run(town(areas=True), row("building", factor=0.0, regions=("Ö",)))
    assert new_residents(results) == pytest.approx([250, 0, 0, 0])


@pytest.mark.parametrize(
    ("bad", "problem"),
    [
        (row("building"), ("no_building_value", "1:factor")),
        (row("building", target=100), ("not_for_building", "1:target")),
        (row("building", factor=0.5, ages=AgeGroup(0, 5)), ("not_for_building", "1:ages")),
        (row("building", delay=2, full_year=2027), ("gradual_delay", "1:full_year")),
        (row("building", factor=0.0, projects=("Kaj",)), ("not_in_plan", "1:projects")),
        (row("building", delay=1, dwelling_types=("Villa",)), ("not_in_plan", "1:dwelling_types")),
        (row("building", delay=1, regions=("03",)), ("not_in_plan", "1:regions")),
        (row("moves_in", factor=0.5, projects=("Kajen",)), ("only_for_building", "1:projects")),
    ],
)
def test_a_bad_row_is_named(bad, problem):
    assert summary(refused(town(), bad)) == [problem]


def test_a_row_needs_a_plan_and_should_cover_some_of_it():
    assert summary(refused(flat(), row("building", factor=0.7))) == [("no_plan", "1:component")]
    idle = row("building", factor=0.7, projects=("Kajen",), first_year=2026)
    assert ("covers_no_building", "1:") in summary(run(town(), idle).problems)


def test_the_ready_rows_run_from_a_workbook_and_are_said_in_words(tmp_path):
    ready = [r for r in ready_made(range(2025, 2029), "en").rows if r.component == "building"]
    rows = [replace(r, on=True, projects=r.projects and ("Kajen", "Ängen")) for r in ready]
    save_assumptions(tmp_path / "town.xlsx", with_rows(town(), *rows))
    results = compute(read_assumptions(tmp_path / "town.xlsx"))
    last = totals(results.alternatives.outcome.population[-1])
    assert last[1:] - last[0] == pytest.approx([-99, 0, -300], abs=1e-6)
    assert [r.describe("en") for r in results.given.scenarios.rows] == [
        "Planned building is 30% lower.",
        "Planned building is 2 years late.",
        "Planned building (the projects Kajen, Ängen) does not take place.",
    ]


def test_a_warning_that_only_one_scenario_brings_about_names_it():
    """110 houses fewer are 110 children aged 1–5 fewer, and only 100 such children move in."""
    busy = having(town(), plan((2024, "Radhus", 110), (2025, "Radhus", 110)))
    results = run(busy, row("building", scenario="Stop", factor=0.0))
    [said] = [problem.message() for problem in results.problems if problem.severity == "warning"]
    assert said.startswith("In the scenario “Stop”: Building in 2025 is so far below")
    assert "10 persons" in said
