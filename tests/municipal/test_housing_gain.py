"""The share of a new dwelling's residents that the municipality gains, and when."""

from dataclasses import replace

import numpy as np
import pytest

from scbproj.estimation.settings import Basis, Settings
from scbproj.features.compute import compute
from scbproj.features.housing import housing_report
from scbproj.features.housing.dwelling_types import default_types
from scbproj.features.housing.housing_effect import with_housing
from scbproj.features.housing.housing_plan import Existing
from scbproj.features.regions.region_data import Regions
from scbproj.features.scenarios.scenario_rows import Row, Scenarios
from scbproj.model.indicators import total
from tests.cases import flat, having, random_assumptions
from tests.municipal.making import TERRACE, codes, plan
from tests.regions.making import assert_balances, assert_sums_to, by_region

NONE_BEFORE = (2024, "", 0)


def slow(*rows):
    """Terraces of 2.5 persons, of whom the municipality gains 1, and half of that at once."""
    kind = replace(TERRACE, gain=0.4, first_year_share=0.5, gain_spread=0.3)
    return replace(plan(*rows), types=(kind,))


def measured(*rows, existing=()):
    counts = tuple(Existing(*row) for row in existing)
    return replace(plan(*rows), types=default_types("sv"), existing=counts)


def town(years=4):
    return flat(years=years, start=100, movers_in=100, move_out_risk=0)


def real_town(net, years=11):
    """About 24,000 persons, with either net migration or domestic moves."""
    kinds = {"domestic": not net, "net_migration": net}
    return random_assumptions(1, origins=1, years=years, cohort=150, **kinds)


def in_areas(whole, **fields):
    start = whole.start * np.reshape([0.9, 0.1, 0], (-1, 1, 1, 1))
    return having(whole, Regions(codes=("A", "B", "New"), start=start, **fields))


def added(assumptions, housing):
    return total(with_housing(having(assumptions, housing)).housing_effect.added).tolist()


def test_half_of_what_is_left_of_the_gain_comes_each_year():
    housing = slow(NONE_BEFORE, (2025, "Radhus", 80))
    assert added(town(), housing) == pytest.approx([40, 20, 10, 5])
    assert with_housing(having(town(), housing)).housing_effect.spread == pytest.approx(0.3)


def test_the_last_past_years_building_still_brings_the_rest_of_its_gain():
    """80 in 2024 brought 40 then, which makes 20 a year in the base years. 20 more come in 2025."""
    housing = slow((2023, "Radhus", 0), (2024, "Radhus", 80), (2025, "", 0), (2026, "", 0))
    assert added(town(2), housing) == pytest.approx([20 - 20, 10 - 20])


@pytest.mark.parametrize("net", [False, True])
def test_with_the_defaults_a_flat_adds_its_measured_gain_for_good(net):
    """1,000 flats × 70% × 1.5 persons, who are 1.5 × 1.75 / 1.7 after ten years."""
    results = compute(having(real_town(net), measured(NONE_BEFORE, (2025, "Flerbostadshus", 1000))))
    gain = total(results.plan_effect.persons)
    assert gain[[0, 1, 10]] == pytest.approx([525, 790, 1078], rel=0.02)
    assert "housing.whole_gain" not in codes(results.problems)


def test_the_plan_subtracts_the_building_that_the_estimate_carries_on():
    """The boom of 2024 weighs 80% in 2025, and its share of the base years from 2026."""
    weights = {2025: {2022: 0.5, 2023: 0.1, 2024: 0.4}, 2026: {2023: 0.5, 2024: 0.5}}
    years = {"migration": (2023, 2024)}
    basis = Basis(settings=Settings(), base_years=years, reasons={}, migration_weights=weights)
    rows = (2023, "Radhus", 0), (2024, "Radhus", 100), *((y, "", 0) for y in (2025, 2026, 2027))
    assert added(having(town(), basis), plan(*rows)) == pytest.approx([-200, -125, -125, 0])


@pytest.mark.parametrize("net", [False, True])
def test_past_years_alone_change_no_figure_and_draw_no_warning(net):
    whole = in_areas(real_town(net))
    rows = (2021, "Småhus", 30), (2024, "Flerbostadshus", 900), (2024, "Småhus", -3)
    results, without = compute(having(whole, measured(*rows))), compute(whole)
    for ours, theirs in ((results, without), (results.regional, without.regional)):
        np.testing.assert_array_equal(ours.outcome.population, theirs.outcome.population)
    assert codes(results.problems, "warning") == []
    assert list(housing_report.plan_in_words(results)) == []


def test_less_building_never_takes_more_net_migrants_than_there_are():
    rows = (2024, "Flerbostadshus", 9000), *((year, "", 0) for year in range(2025, 2036))
    results = compute(having(real_town(net=True), measured(*rows)))
    assert results.outcome.population.min() >= 0
    assert codes(results.problems, "warning") == ["housing.too_few"]


@pytest.mark.parametrize("net", [False, True])
def test_a_new_area_is_half_full_in_its_first_year_and_draws_no_warning(net):
    rows = NONE_BEFORE, (2025, "Flerbostadshus", 1000, None, "New")
    housing = measured(*rows, existing=[("A", 10_000), ("B", 1100)])
    results = compute(having(in_areas(real_town(net, years=3)), housing))
    assert total(results.regional.outcome.population)[1:3, 2] == pytest.approx(
        [750, 1502], rel=0.01
    )
    assert_sums_to(results.regional.outcome, results.outcome)
    assert codes(results.problems, "warning") == []


@pytest.mark.parametrize("left", [0, 100])
@pytest.mark.parametrize("net", [False, True])
def test_an_area_keeps_only_the_residents_of_the_dwellings_that_are_left(net, left):
    shares = by_region(0.7, 0.3, 0)
    moves = {"internal_risk": by_region(0.05, 0.05, 0), "pool_shares": shares}
    moves |= {"immigrant_shares": shares} | ({} if net else {"mover_shares": shares})
    rows = NONE_BEFORE, (2025, "Flerbostadshus", left - 1000, None, "B")
    housing = measured(*rows, existing=[("B", 1000)])
    results = compute(having(in_areas(real_town(net), **moves), housing))
    persons = total(results.regional.outcome.population)[:, 1]
    assert persons[1] == pytest.approx(persons[0] * left / 1000, abs=3)
    assert persons[1:].max() <= persons[0] * left / 1000 + 3
    assert_sums_to(results.regional.outcome, results.outcome)
    assert_balances(results.regional.outcome)


def test_more_demolition_never_leaves_a_shrinking_area_more_residents():
    def persons(demolished):
        whole = in_areas(real_town(net=False), mover_shares=by_region(0.99, 0.01, 0))
        housing = measured(NONE_BEFORE, (2025, "Flerbostadshus", -demolished, None, "B"))
        return total(compute(having(whole, housing)).regional.outcome.population)[-1, 1]

    half = total(in_areas(real_town(net=False)).regions.start)[1] / 2 / 1.5
    assert persons(half + 10) < persons(half - 10)


def test_the_plan_is_told_over_its_own_years_and_a_target_overrides_it():
    housing = plan((2024, "Radhus", 50), (2025, "Radhus", 10), (2026, "Radhus", 20))
    target = Scenarios((Row(component="net_moves", target=20_000, first_year=2026),))
    results = compute(having(town(), housing, target))
    mean, end, overridden = (word["en"] for word in housing_report.plan_in_words(results))
    assert "15 new dwellings a year on average in 2025–2026, against a base level of 50" in mean
    assert "ends in 2026" in end
    assert "overrides the plan in 2026:" in overridden


def test_types_without_a_gain_are_told_of_the_measured_defaults():
    old = plan(NONE_BEFORE, (2025, "Småhus", 1))
    assert "housing.whole_gain" in codes(compute(having(town(), old)).problems, "note")
    assert codes(old.offer_of_measured_gain()) == ["housing.offer_measured"]
    assert replace(old, types=default_types("sv")).offer_of_measured_gain() == []


def test_the_defaults_are_those_that_the_real_data_give(shared_data):
    from benchmarks.accuracy import housing_fit

    house, flat_type, *_ = default_types("sv")
    fitted = housing_fit.persons_per_new_dwelling()
    assert [house.persons, flat_type.persons] == pytest.approx(fitted, abs=0.15)
    gain = housing_fit.municipal_gain()
    assert 1.2 <= gain.persons <= 1.5
    assert house.first_year_share == pytest.approx(gain.by_lag[0] / gain.persons, abs=0.05)
    assert house.gain_spread == pytest.approx(gain.spread, abs=0.05)


def test_building_in_a_year_that_was_left_out_as_a_break_is_not_taken_from_its_area_again():
    """B's share of the movers is then that of its older houses, as if no base year had building."""
    whole = in_areas(real_town(net=False, years=3), mover_shares=by_region(0.9, 0.1, 0))
    housing = plan((2023, "Radhus", 40, None, "B"), (2024, "Radhus", 0, None, "B"))

    def persons(base_years, **fields):
        years = {"migration": base_years}
        basis = Basis(settings=Settings(), base_years=years, reasons={}, **fields)
        rows = (*housing.rows, *plan(*((year, "Radhus", 20) for year in whole.years)).rows)
        regional = compute(having(whole, basis, replace(housing, rows=rows))).regional
        counts = total(regional.outcome.population)[-1]
        return counts[1] / counts.sum()

    with_break = persons((2023, 2024), regional_breaks={"B": (2023,)})
    assert with_break == pytest.approx(persons((2024,)), rel=0.005)
    assert with_break > 1.03 * persons((2023, 2024))
