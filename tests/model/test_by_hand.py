"""Small cases of the engine, worked by hand."""

import numpy as np
import pytest
from pytest import approx

from scbproj.model.axes import FOREIGN, MEN, NATIVE, WOMEN
from scbproj.model.engine import project
from scbproj.problems import InputError
from tests.cases import flat, multiplied


def test_deaths_and_emigrants_are_both_taken_from_the_whole_cohort():
    outcome = project(flat(start={80: 1000}, death_risk=0.1, emigration_risk=0.2))
    assert outcome.deaths[0, 0, MEN, 81] == approx(100)
    assert outcome.emigration[0, 0, MEN, 81] == approx(200)
    assert outcome.population[1, 0, MEN, 81] == approx(700)
    assert outcome.population[1, 0, MEN].sum() == approx(700)


def test_a_risk_belongs_to_the_age_at_the_end_of_the_year():
    outcome = project(flat(start={80: 1000}, death_risk={80: 0.5, 81: 0.1}))
    assert outcome.deaths[0, 0, MEN].sum() == approx(100)


def test_the_open_class_keeps_its_survivors():
    outcome = project(flat(start={104: 10, 105: 5}, death_risk=0.5))
    assert outcome.population[1, 0, MEN, 105] == approx(7.5)
    assert outcome.deaths[0, 0, MEN, 105] == approx(7.5)


def test_those_already_in_the_open_class_have_their_own_row():
    outcome = project(
        flat(start={104: 10, 105: 5}, death_risk={105: 0.5, 106: 0.8}, immigrants={105: 1, 106: 2})
    )
    assert outcome.deaths[0, 0, MEN, 105] == approx(5 + 4)
    assert outcome.immigration[0, 0, MEN, 105] == approx(3)
    assert outcome.population[1, 0, MEN, 105] == approx(5 + 1 + 3)


def test_immigrants_neither_die_nor_leave_in_their_first_year():
    outcome = project(flat(years=2, immigrants={30: 100}, death_risk=0.1, emigration_risk=0.2))
    assert outcome.deaths[0].sum() == outcome.emigration[0].sum() == 0
    assert outcome.population[2, 0, MEN, 30:32] == approx([100, 70])


def test_births_come_from_the_mean_of_women_and_bear_the_risks_of_age_0():
    outcome = project(
        flat(
            start={(0, WOMEN, 29): 1000},
            fertility={30: 0.1},
            death_risk={0: 0.01, 30: 0.1},
            emigration_risk={0: 0.02},
            immigrants={0: 3, 30: 300},
            boys_share=0.6,
        )
    )
    assert outcome.births[0, 0, 0, 30] == approx(0.1 * (1000 + 1200) / 2)
    assert outcome.newborns[0, 0, :, 0] == approx([66, 44])
    assert outcome.deaths[0, 0, :, 0] == approx([0.66, 0.44])
    assert outcome.emigration[0, 0, :, 0] == approx([1.32, 0.88])
    assert outcome.population[1, 0, :, 0] == approx([67.02, 45.68])


def test_a_foreign_born_mother_has_her_own_fertility_and_a_native_child():
    outcome = project(
        flat(
            origins=2,
            start={(NATIVE, WOMEN, 29): 1000, (FOREIGN, WOMEN, 29): 100},
            fertility={(NATIVE, 0, 30): 0.1, (FOREIGN, 0, 30): 0.2},
            death_risk={(FOREIGN, range(2), 0): 0.5},
            immigrants={(FOREIGN, MEN, 0): 7},
            boys_share=0.5,
        )
    )
    assert outcome.births[0, :, 0, 30] == approx([100, 20])
    assert outcome.population[1, :, :, 0] == approx(np.array([[60, 60], [7, 0]]))
    assert outcome.deaths.sum() == 0


def test_the_emigration_factor_touches_the_foreign_born_in_its_own_year():
    outcome = project(
        flat(
            origins=2,
            years=2,
            earlier_years=1,
            start={40: 1000},
            emigration_risk=0.1,
            emigration_factor=[9, 2, 0.5],
        )
    )
    assert outcome.emigration[0, :, MEN, 41] == approx([100, 200])
    assert outcome.emigration[1, :, MEN, 42] == approx([90, 40])


def test_the_naturalised_count_as_native_mothers_at_the_end_of_the_year():
    outcome = project(
        flat(
            origins=2,
            start={(FOREIGN, WOMEN, 29): 1000},
            death_risk={30: 0.1},
            naturalisation_risk={(FOREIGN, WOMEN, 30): 0.2},
            fertility={(NATIVE, 0, 30): 0.1, (FOREIGN, 0, 30): 0.2},
        )
    )
    assert outcome.naturalised[0, :, WOMEN, 30] == approx([0, 200])
    assert outcome.population[1, :, WOMEN, 30] == approx([200, 700])
    assert outcome.births[0, :, 0, 30] == approx([0.1 * 200 / 2, 0.2 * 1700 / 2])


def test_foreign_children_bear_the_foreign_risks_and_may_be_naturalised():
    outcome = project(
        flat(
            origins=2,
            start={(FOREIGN, WOMEN, 29): 1000},
            fertility={30: 0.2},
            death_risk={(FOREIGN, MEN, 0): 0.1},
            emigration_risk={(FOREIGN, MEN, 0): 0.1},
            emigration_factor=2,
            naturalisation_risk={(FOREIGN, MEN, 0): 0.25},
            foreign_child_share=0.8,
            boys_share=0.5,
        )
    )
    assert outcome.newborns[0, :, MEN, 0] == approx([20, 80])
    assert outcome.deaths[0, :, MEN, 0] == approx([0, 8])
    assert outcome.emigration[0, :, MEN, 0] == approx([0, 16])
    assert outcome.population[1, :, MEN, 0] == approx([40, 36])


@pytest.mark.parametrize(("net", "deaths", "left"), [(200, 110, 1090), (-200, 90, 710)])
def test_half_of_net_migration_is_exposed_to_death(net, deaths, left):
    outcome = project(flat(start={40: 1000}, death_risk=0.1, net_migrants={41: net}))
    assert outcome.deaths[0, 0, MEN, 41] == approx(deaths)
    assert outcome.population[1, 0, MEN, 41] == approx(left)
    assert outcome.net_migration[0, 0, MEN, 41] == net


def test_net_migration_at_age_0_is_counted_once_and_taken_from_the_newborns():
    outcome = project(
        flat(
            start={(0, WOMEN, 29): 1000},
            fertility={30: 0.2},
            death_risk={0: 0.1},
            net_migrants={0: -20},
            boys_share=0.5,
        )
    )
    assert outcome.deaths[0, 0, MEN, 0] == approx(9)
    assert outcome.population[1, 0, MEN, 0] == approx(71)


def test_net_migration_that_empties_a_cohort_names_the_year_and_the_age():
    assumptions = flat(
        years=3, start={39: 100, 40: 100}, net_migrants={(0, WOMEN, 41): -60, (0, WOMEN, 42): -60}
    )
    with pytest.raises(InputError) as refusal:
        project(assumptions)
    (problem,) = refusal.value.problems
    assert (problem.code, problem.values["year"], problem.values["age"]) == (
        "model.below_zero",
        2025,
        42,
    )
    assert "women aged 42 in 2025" in problem.message().lower()


def test_domestic_moves_stay_apart_from_international_ones():
    outcome = project(
        flat(
            start={20: 1000},
            emigration_risk=0.01,
            move_out_risk=0.2,
            immigrants={21: 5},
            movers_in={21: 300},
        )
    )
    flows = (outcome.emigration, outcome.moves_out, outcome.immigration, outcome.moves_in)
    assert [flow[0, 0, MEN, 21] for flow in flows] == approx([10, 200, 5, 300])
    assert outcome.population[1, 0, MEN, 21] == approx(1095)


def test_multipliers_make_a_leading_axis():
    doubled = np.array([1, 2]).reshape(1, 2, 1, 1, 1)
    outcome = multiplied(flat(start={80: 1000}, death_risk=0.1), {"death_risk": doubled})
    assert outcome.population[:, :, 0, MEN].sum(axis=-1) == approx(
        np.array([[1000, 1000], [900, 800]])
    )


def test_a_start_population_makes_a_leading_axis():
    assumptions = flat(start={80: 1000}, death_risk=0.1, immigrants={81: 5})
    outcome = project(assumptions, start=np.stack([assumptions.start, 2 * assumptions.start]))
    assert outcome.population[1, :, 0, MEN, 81] == approx([905, 1805])
    assert outcome.immigration[0, :, 0, MEN, 81] == approx([5, 5])


def test_multiplied_risks_never_take_more_than_the_cohort():
    factors = np.array([2, 4, 20]).reshape(1, 3, 1, 1, 1)
    assumptions = flat(start={80: 1000}, death_risk=0.2, emigration_risk=0.3, move_out_risk=0.1)
    outcome = multiplied(assumptions, {"death_risk": factors})
    assert outcome.deaths[0, :, 0, MEN, 81] == approx([400, 800, 1000])
    assert outcome.emigration[0, :, 0, MEN, 81] == approx([300, 150, 0])
    assert outcome.moves_out[0, :, 0, MEN, 81] == approx([100, 50, 0])
