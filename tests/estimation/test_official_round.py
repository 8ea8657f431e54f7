"""Following an office's projection, and comparing with it."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from scbproj.estimation.settings import Settings
from scbproj.evaluation.common_classes import coarsened, summed
from scbproj.evaluation.comparison import compare, last_totals
from scbproj.features.compute import compute
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.model.axes import MEN
from scbproj.model.engine import project
from scbproj.model.history import History
from scbproj.storage.assumptions_workbook import read_assumptions
from tests.cases import random_assumptions
from tests.estimation.histories import (
    COLUMNS,
    by_age,
    codes,
    flat,
    observed,
    projected,
    rows,
    sweden,
    tabulated,
)
from tests.estimation.test_estimate import PLAIN

NAMES = ("population", "births", "deaths", "immigration", "emigration")


@pytest.fixture(scope="module")
def scb(shared_data):
    records = rows(shared_data / "sweden/scb_projection_2025.csv", r"^20[2-4]")
    return {name: tabulated(records, COLUMNS.get(name, name)) for name in NAMES}


@pytest.mark.parametrize("given", ["beside the history", "alone", "only its population"])
def test_scbs_projected_counts_are_reproduced_in_every_cell(shared_data, scb, given):
    history = replace(sweden(shared_data), published=scb)
    if given == "alone":
        history = History(measures=scb)
    elif given == "only its population":
        history = replace(history, published={"population": scb["population"]})
    made = estimate(history, Settings(last_year=2049), this_year=2026)
    found = project(made.assumptions).population
    persons = 0.5 if given == "only its population" else 0.01
    np.testing.assert_allclose(found, scb["population"].values[:, 0], atol=persons)
    assert ("future_followed" in codes(made)) == (given == "alone")


def test_an_own_estimate_is_compared_with_scbs_round_at_another_open_age(shared_data, scb):
    official = estimate(History(measures=scb), Settings(last_year=2040), this_year=2026).assumptions
    own = read_assumptions(shared_data / "workbooks/sweden-2025-2070-by-origin.xlsx")
    compared = compare(compute(official), compute(own))
    # The two are the same below age 100.
    assert sum(compared.parts.values())[:, :100] == approx(0, abs=0.01)
    assert [note.key for note in compared.notes] == ["comparison.open_ages", "comparison.origins"]


@pytest.mark.parametrize("seed", range(6))
def test_coarser_classes_change_no_total_and_the_parts_sum_to_the_difference(seed):
    kind = {"domestic": seed % 3 == 1, "net_migration": seed % 3 == 2}
    fine = random_assumptions(seed, years=8, origins=2, open_age=105, **kind)
    origins = 1 + seed % 2
    wanted = [summed(persons, 90, origins) for persons in project(fine).population]
    assert project(coarsened(fine, 90, origins)).population == approx(np.array(wanted))
    other = random_assumptions(seed + 9, years=8, origins=origins, open_age=90)
    compared = compare(compute(fine), compute(other))
    a, b = last_totals(compared)
    assert sum(compared.parts.values())[-1].sum() == approx(b - a)


def town(**fields):
    """It has had 2% of the country's 10,000 immigrants, and twice the country's emigration risk."""
    country = flat(
        10, persons=100_000, immigration=by_age(10, {30: 5000}), emigration=by_age(10, {30: 2000})
    )
    own = flat(
        10,
        immigration=by_age(10, {25: 100}),
        emigration=by_age(10, {30: 40}),
        moves_in=by_age(10, {20: [900] + [100] * 3 + [0] * 6, 40: [0] * 4 + [400] * 6}),
        moves_out=by_age(10, {20: [0] * 4 + [60] * 6}),
    )
    published = {
        "immigration": observed(np.reshape([8000, 5000], (2, 1, 1, 1)), 2025),
        "emigration": observed(np.reshape([6000, 4000], (2, 1, 1, 1)), 2025),
    }
    return replace(own, **{"reference": country.measures, "published": published} | fields)


def test_a_town_keeps_its_share_of_the_countrys_projected_migration():
    made = estimate(town(), PLAIN)
    assert projected(made, "immigrants")[:3, 0, MEN, 25] == approx([80, 50, 50])
    assert projected(made, "emigration_risk")[:2, 0, MEN, 30] == approx([0.06, 0.04])
    assert "2%" in made.assumptions.basis.reasons["immigration"]["en"]


@pytest.mark.parametrize("choice", [{"migration_method": "own"}, {"method": "long_run_means"}])
def test_a_round_that_is_not_followed_is_noted(choice):
    made = estimate(town(), replace(PLAIN, **choice))
    assert projected(made, "immigrants")[1, 0, MEN, 25] == approx(100)
    assert "published_migration" in codes(made)


def test_a_share_needs_the_countrys_observed_immigration():
    assert "no_share" in codes(estimate(town(reference={}), PLAIN))


def test_the_regional_rules_take_the_level_of_six_years_and_the_ages_of_nine():
    made = estimate(town(), replace(PLAIN, migration_method="regional_rules"))
    assert projected(made, "movers_in")[0, 0, MEN, [20, 40]] == approx([400 / 9, 400 * 8 / 9])
    assert projected(made, "move_out_risk")[0, 0, MEN, 20] == approx(0.06)
    assert "2020–2024" in made.assumptions.basis.reasons["immigration"]["en"]
    assert "2016–2024" in made.assumptions.basis.reasons["emigration"]["en"]


def test_a_round_whose_events_do_not_give_its_population_draws_a_warning(shared_data, scb):
    emigration = replace(scb["emigration"], values=scb["emigration"].values / 2)
    for published, missed in ((scb, False), (scb | {"emigration": emigration}, True)):
        made = estimate(replace(sweden(shared_data), published=published), Settings(last_year=2040))
        assert ("round_missed" in codes(made)) == missed


def test_a_round_of_population_alone_borrows_from_a_history_by_origin():
    published = {"population": observed(by_age(3, {range(101): 2000}), 2024)}
    made = estimate(replace(flat(origins=2), published=published), Settings(last_year=2026))
    assert {"round_modelled", "no_share"} <= set(codes(made))


def test_a_round_of_population_alone_is_followed_beside_observed_events(shared_data, scb):
    history = sweden(shared_data)
    counted, later = history.measures["population"], scb["population"]
    population = replace(
        counted,
        years=counted.years + later.years[1:],
        values=np.concatenate([counted.values, later.values[1:]]),
    )
    history = replace(history, measures={**history.measures, "population": population})
    made = estimate(history, Settings(last_year=2040), this_year=2026)
    assert project(made.assumptions).population[-1].sum() == approx(10_968_749, abs=20)


def test_a_round_that_ends_next_year_is_not_taken_as_observed(scb):
    years = list(range(2024, 2028))
    short = {name: measure.part(years, measure.regions) for name, measure in scb.items()}
    made = estimate(History(measures=short), Settings(last_year=2049), this_year=2026)
    assert made.assumptions.first_year == 2025


def test_the_old_hardly_depend_on_the_open_age(shared_data):
    counted = sweden(shared_data).measures["population"]
    old = []
    for age in (100, 80):
        values = np.add.reduceat(counted.values, range(age + 1), axis=-1)
        population = replace(counted, values=values, ages=tuple(range(age + 1)))
        made = estimate(History(measures={"population": population}), Settings())
        old.append(project(made.assumptions).population[-1, ..., 80:].sum())
    assert old[1] == approx(old[0], rel=0.1)


def test_a_shift_in_mean_age_says_that_it_leaves_the_round(shared_data, scb):
    history = replace(sweden(shared_data), published=scb)
    made = estimate(history, Settings(last_year=2030, mean_age_shift=1))
    assert "shift_not_round" in codes(made)
