from dataclasses import replace

import numpy as np
import pytest

from scbproj.features.compute import compute
from scbproj.features.housing import housing_report
from scbproj.features.housing.dwelling_types import MODELLED
from scbproj.features.housing.housing_effect import with_housing
from scbproj.features.housing.plan_notes import years_without_rows
from scbproj.features.regions.area_dwellings import shared_movers
from scbproj.features.regions.region_data import Regions
from scbproj.features.scenarios.scenario_rows import Row, Scenarios
from scbproj.model.axes import WOMEN
from scbproj.model.engine import project
from scbproj.model.indicators import total
from scbproj.problems import InputError
from tests.cases import flat, having, random_assumptions
from tests.municipal.making import codes, plan, rows_of
from tests.regions.making import assert_sums_to, by_region, random_regions


def town(years=1, **fields):
    """Ten move in at every age and sex, and nothing else happens."""
    return flat(**{"years": years, "start": 100, "movers_in": 10, "move_out_risk": 0} | fields)


def added(assumptions, *rows):
    """The change in moves in, by projected year, and the problems."""
    effect = with_housing(having(assumptions, plan(*rows))).housing_effect
    return total(effect.added).tolist(), effect.problems


def test_building_at_the_base_level_changes_nothing():
    whole = random_assumptions(1, domestic=True, years=4, earlier_years=2)
    base = [(2022, "Radhus", 10), (2023, "Radhus", 50), (2024, "Småhus", 30)]
    planned = [(year, "Radhus", 40, 0.5) for year in whole.years]
    planned += [(year, "Småhus", 10) for year in whole.years]
    results = compute(having(whole, plan(*base, *planned)))
    np.testing.assert_allclose(results.outcome.population, project(whole).population, rtol=1e-14)


@pytest.mark.parametrize("origins", [1, 2])
def test_a_hundred_more_dwellings_add_the_stated_persons_in_the_stated_ages(origins):
    whole = random_assumptions(2, origins=origins, domestic=True, years=3, earlier_years=2)
    whole = replace(whole, fertility=0 * whole.fertility)
    rows = [(2024, "Radhus", 20), (2025, "Radhus", 20), (2026, "Radhus", 120)]
    more = compute(having(whole, plan(*rows))).outcome.population - project(whole).population
    by_age = more.sum(axis=(1, 2))
    assert by_age[1] == pytest.approx(0, abs=1e-9)
    assert by_age[2].sum() == pytest.approx(250)
    assert by_age[2, 1:6].sum() == pytest.approx(100)
    assert by_age[2, 30:40].sum() == pytest.approx(150)


def test_the_share_expected_to_be_built_counts():
    persons, _ = added(town(), (2024, "Radhus", 0), (2025, "Radhus", 100, 0.3))
    assert persons == pytest.approx([75])


def test_residents_follow_the_movers_or_else_the_population():
    whole = town(movers_in={(0, WOMEN, 30): 3, (0, WOMEN, 31): 1}, start={2: 5})
    housed = with_housing(having(whole, plan((2024, "", 0), (2025, "Radhus", 8))))
    more = (housed.movers_in - whole.movers_in)[0, 0]
    assert more[WOMEN, 30:32] == pytest.approx([9, 3])
    assert more[:, 2] == pytest.approx([4, 4])


@pytest.mark.parametrize("open_age", [60, 80, 100])
@pytest.mark.parametrize("name", MODELLED)
def test_every_default_type_brings_its_persons_whatever_the_open_age(name, open_age):
    empty = town(open_age=open_age, movers_in=0, start=0)
    persons, problems = added(empty, (2024, "", 0), (2025, name.sv, 10))
    assert persons == pytest.approx([10 * MODELLED[name][0]])
    assert "housing.modelled" in codes(problems, "note")


def test_a_year_with_no_rows_builds_nothing_and_one_after_the_plan_builds_as_before():
    persons, problems = added(town(years=4), (2024, "Radhus", 10), (2026, "Radhus", 14))
    assert persons == pytest.approx([-25, 10, 0, 0])
    said = {problem.code: problem.message() for problem in problems}
    assert "no rows for 2025." in said["housing.plan_gap"]
    assert "2027–2028" in said["housing.after_plan"]


def test_a_row_with_0_confirms_an_empty_year():
    persons, problems = added(town(2), (2024, "Radhus", 10), (2025, "", 0), (2026, "Radhus", 10))
    assert persons == pytest.approx([-25, 0])
    assert not codes(problems, "warning")


def test_a_plan_of_only_what_is_extra_may_skip_years():
    persons, problems = added(town(3), (2024, "", 0), (2026, "Radhus", 10))
    assert persons == pytest.approx([0, 25, 0])
    assert codes(problems) == ["housing.base", "housing.whole_gain"]


def test_a_base_year_with_no_rows_is_left_out_of_the_mean():
    persons, problems = added(town(), (2022, "Radhus", 10), (2024, "Radhus", 30), (2025, "", 0))
    assert persons == pytest.approx([-50])
    assert codes(problems, "warning") == ["housing.base_gap"]


def test_movers_never_go_below_zero():
    housed = with_housing(having(town(), plan((2024, "Radhus", 120), (2025, "", 0))))
    assert housed.movers_in.min() == 0
    effect = housed.housing_effect
    assert total(effect.added) == pytest.approx([-100 - 180])  # ages 1–5 have 100, not 120, to lose
    assert "20 persons" in effect.problems[-1].message()


def test_a_plan_is_worked_in_only_once():
    once = with_housing(having(town(), plan((2024, "", 0), (2025, "Radhus", 8))))
    assert compute(once).outcome.moves_in.sum() == pytest.approx(10 * 2 * 107 + 20)


def test_a_plan_needs_a_base_level_and_domestic_moves():
    with pytest.raises(InputError) as refused:
        compute(having(flat(), plan((2025, "Radhus", 8))))
    assert codes(refused.value.problems) == ["housing.needs_moves", "housing.no_base"]


def test_planned_rows_whose_year_has_passed_are_not_taken_for_observed():
    rolled = plan((2023, "Radhus", 5), (2024, "Radhus", 5), (2025, "Radhus", 5)).rolled(2024, 2025)
    [doubt] = [p for p in compute(having(town(), rolled)).problems if p.severity == "warning"]
    assert doubt.message().startswith("The rows for 2024 still stand as a plan")


def two_areas(**fields):
    start = np.stack([town().start * 0.75, town().start * 0.25])
    return Regions(codes=("01", "02"), names={"02": "Hamnen"}, start=start, **fields)


@pytest.mark.parametrize("area", ["02", "2", "hamnen"])
def test_new_residents_settle_where_the_dwellings_are(area):
    whole = having(town(), two_areas(mover_shares=by_region(0.5, 0.5)))
    housed = having(whole, plan((2024, "", 0), (2025, "Radhus", 100, None, area)))
    before, after = (compute(one).regional.outcome.population[1] for one in (whole, housed))
    assert total(after - before) == pytest.approx([0, 250], abs=1e-9)


def test_an_area_that_goes_on_building_gets_its_residents_without_shares_of_its_own():
    rows = [(year, "Radhus", 20, None, "02") for year in (2024, 2025)]
    moves = compute(having(town(), two_areas(), plan(*rows))).regional.outcome.moves_in
    others = 10 * 2 * 10 - 30
    assert total(moves[0, ..., 30:40]) == pytest.approx([0.75 * others, 0.25 * others + 30])


def test_an_unknown_area_is_an_error():
    with pytest.raises(InputError, match="“Hamn” is not among"):
        compute(having(town(), two_areas(), plan((2024, "Radhus", 1, None, "Hamn"))))


@pytest.mark.parametrize("seed", range(6))
def test_sub_areas_sum_to_the_municipality_whatever_is_built(seed):
    random = np.random.default_rng(seed)
    whole = random_assumptions(seed, origins=1 + seed % 2, domestic=True, years=5, cohort=30)
    regions = random_regions(whole, seed, differing=True)
    start = regions.start * (random.random(regions.start.shape) < [[[[1]]], *[[[[0.1]]]] * 3])
    regions = replace(regions, start=start * whole.start / start.sum(axis=0))
    rows = [
        (year, kind, int(random.integers(300)), None, str(random.choice(["", *regions.codes])))
        for year in range(2023, 2029)
        for kind in ("Radhus", "Seniorbostad")
    ]
    results = compute(having(whole, regions, plan(*rows)))
    parts = results.regional.outcome
    assert_sums_to(parts, results.outcome)
    assert min(parts.population.min(), parts.moves_in.min()) >= 0


def test_what_an_area_cannot_lose_is_taken_from_the_others():
    cells = (-1, 1, 1, 1)
    shares, placed = np.reshape([0.1, 0.6, 0.3], cells), np.reshape([-20.0, 0, 0], cells)
    assert shared_movers(np.full((1, 1, 1), 90.0), shares, placed).ravel() == pytest.approx(
        [0, 60, 30]
    )


def test_the_page_shows_the_effect_that_lasts():
    whole = town(years=2, move_out_risk=0.1)
    results = compute(having(whole, plan((2024, "Radhus", 4), (2025, "Radhus", 88, 0.5))))
    [page] = housing_report.pages(results, "en")
    assert rows_of(page.tables[0]) == {
        2025: pytest.approx([44, 4, 40, 100, 100]),
        2026: pytest.approx([4, 4, 0, 0, 90]),
    }
    assert "4.0 dwellings a year, the mean for 2024" in page.notes[0]
    assert housing_report.pages(compute(whole), "en") == []


@pytest.mark.parametrize(
    ("row", "persons"),
    [(Row(component="moves_in", factor=1.2), 300), (Row(component="moves_in", target=500), 0)],
)
def test_the_effect_is_the_difference_from_a_run_without_the_plan(row, persons):
    housing = plan((2024, "Radhus", 0), (2025, "Radhus", 100))
    results = compute(having(flat(movers_in=1, move_out_risk=0), housing, Scenarios((row,))))
    assert results.plan_effect.persons.sum() == pytest.approx(persons, abs=1e-6)


@pytest.mark.parametrize(("first", "warned"), [(2020, []), (2021, ["housing.base_gap"])])
def test_five_past_years_stand_for_ten_base_years(first, warned):
    housing = plan(*((year, "Radhus", 10) for year in range(first, 2026)))
    found = years_without_rows(housing, range(2015, 2025), range(2025, 2026), True)
    assert codes(found, "warning") == warned
    assert codes(found, "note") == ([] if warned else ["housing.base_shorter"])
