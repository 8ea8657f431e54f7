"""Where the parameters come from: the sheet, the earlier years, or the defaults."""

from dataclasses import replace

import numpy as np
import pytest

from scbproj.features.uncertainty.migration_error import FITTED
from scbproj.features.uncertainty.variation import Process, Stated, Uncertainty, variation_of
from tests.cases import flat, having, random_assumptions


def with_levels(schedule, levels, first=None, size=1e9):
    """A million million persons, so that nothing is put down to chance, unless `size` is less."""
    logs = np.append(levels, levels[-1] if first is None else first)
    values = (size if schedule == "immigrants" else 0.01) * np.exp(logs)[:, None, None, None]
    cells = np.zeros((1, 2, 107))
    cells[0, 1, 30] = 1
    return flat(earlier_years=len(levels), start={29: 1e12}, **{schedule: values * cells})


def returning(spread, persistence, years=2000):
    levels = [0.0]
    for shock in np.random.default_rng(1).normal(0, spread, years):
        levels.append(persistence * levels[-1] + shock)
    return np.array(levels)


def test_with_no_earlier_years_the_components_present_take_the_defaults():
    processes = variation_of(flat(start=1e4, death_risk=0.1, immigrants=1)).processes
    assert processes == {
        "mortality": Process(0.025, 1.0, "default", "default"),
        "immigration": Process(0.2, 0.85, "default", "default"),
    }


def test_a_returning_levels_parameters_are_found_again():
    process = variation_of(with_levels("immigrants", returning(0.3, 0.6))).processes["immigration"]
    assert process.spread == pytest.approx(0.3, rel=0.05)
    assert process.persistence == pytest.approx(0.6, abs=0.05)
    assert (process.spread_basis, process.persistence_basis) == ("history", "history")


def test_mortalitys_spread_is_that_of_its_changes_about_the_trend():
    changes = [-0.05, 0.01] * 5  # ten of ±0.03 about −0.02
    process = variation_of(with_levels("death_risk", np.cumsum([0, *changes]))).processes
    assert process["mortality"].spread == pytest.approx(0.03 * (10 / 9) ** 0.5, rel=1e-5)
    assert process["mortality"].persistence == 1
    assert process["mortality"].years == range(2014, 2025)
    assert process["mortality"].bases == ["history"]


def test_chance_in_small_counts_is_not_taken_for_a_change_of_level():
    counts = np.random.default_rng(1).poisson(50 * np.exp(returning(0.3, 0.6)))
    levels = np.log(counts / 50)
    process = variation_of(with_levels("immigrants", levels, size=50)).processes["immigration"]
    assert np.std(levels[1:] - 0.6 * levels[:-1]) > 0.33
    assert process.spread == pytest.approx(0.3, rel=0.05)


@pytest.mark.parametrize(
    ("levels", "size"),
    [
        (returning(0.3, 0.6, years=8), 1e9),
        (np.linspace(0, 0.1, 20), 1e9),
        (np.log(np.random.default_rng(1).poisson(50, 200) / 50), 50),
        (np.insert(returning(0.3, 0.6, years=20), -5, np.nan), 1e9),
    ],
    ids=["few", "smooth", "chance alone", "broken"],
)
def test_years_that_cannot_tell_give_the_default(levels, size):
    variation = variation_of(with_levels("immigrants", levels, size=size))
    assert variation.processes["immigration"][:4] == (0.2, 0.85, "default", "default")
    assert "uncertainty.from_default" in [note.code for note in variation.notes()]


def test_a_step_from_the_last_observed_level_is_uncertain_too():
    assumptions = with_levels("immigrants", np.zeros(3), first=-0.25)
    assert variation_of(assumptions).processes["immigration"].gap == pytest.approx(0.25)


@pytest.mark.parametrize(
    ("stated", "expected"),
    [
        (Stated(spread=0.1), {"spread": 0.1, "spread_basis": "stated", "gap": 0}),
        (Stated(persistence=0), {"persistence": 0, "persistence_basis": "stated"}),
        (Stated(False, 0.1), {"spread": 0, "spread_basis": "stated", "gap": 0}),
        (Stated(True), {}),
    ],
)
def test_what_is_stated_goes_before_the_history(stated, expected):
    assumptions = with_levels("immigrants", returning(0.3, 0.6, years=20), first=1)
    estimated = variation_of(assumptions).processes["immigration"]
    found = variation_of(having(assumptions, Uncertainty({"immigration": stated})))
    assert found.processes["immigration"] == estimated._replace(**expected)


def test_a_stated_spread_is_all_that_fertility_varies_by():
    assumptions = flat(start=100, fertility=0.05)
    assert variation_of(assumptions).processes["fertility"].shift == 0.1
    stated = having(assumptions, Uncertainty({"fertility": Stated(None, 0.02, 0.5)}))
    assert variation_of(stated).processes["fertility"] == Process(0.02, 0.5)


@pytest.mark.parametrize(
    ("persons", "scale"), [(10_000, 1), (320_000, 0.5), (500, 20**0.2), (0, 20**0.2)]
)
def test_the_error_in_migration_is_larger_in_smaller_areas(persons, scale):
    error = variation_of(flat(start={30: persons / 2}, immigrants=1)).migration_error
    assert error[:2] == pytest.approx((FITTED.level * scale, FITTED.profile * scale))


def test_the_error_among_the_old_follows_the_net_flows_by_ten_year_groups():
    """Of 10,000 persons, 120 leave in their thirties, and 40 + 20 come in their twenties."""
    net = {30: -60, 22: 20, 28: 10}
    error = variation_of(flat(start={29: 5000}, net_migrants=net)).migration_error
    assert error.old_age == pytest.approx(FITTED.old_age_per_net_flow * 0.018)
    wanted = np.hypot(FITTED.any_age, FITTED.any_age_per_net_flow * 0.018)
    assert error.any_age == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("stated", "share"),
    [
        ({"immigration": Stated(persistence=0.5), "fertility": Stated(False)}, 1),
        ({"immigration": Stated(spread=0.1)}, 0.25),
        ({"emigration": Stated(False)}, 0.75),
        ({"immigration": Stated(spread=0.1), "emigration": Stated(False)}, 0),
    ],
)
def test_the_error_in_migration_is_only_for_moves_whose_spread_is_not_stated(stated, share):
    """300 immigrate, and 100 emigrate."""
    assumptions = flat(start={30: 5000}, immigrants={30: 150}, emigration_risk=0.01)
    error = variation_of(having(assumptions, Uncertainty(stated))).migration_error
    assert error.profile == pytest.approx(FITTED.profile * share)


def test_chance_in_hidden_moves_is_not_taken_for_a_change_in_net_migration():
    """Of 1,000 persons, 50 leave and 50 arrive in a year, by chance alone."""
    arrived, left = np.random.default_rng(1).poisson(50, (2, 201, 1, 1, 1))
    cell = np.eye(2 * 107)[30].reshape(1, 2, 107)
    assumptions = flat(earlier_years=200, start={29: 500}, net_migrants=(arrived - left) * cell)
    assert variation_of(assumptions).processes["net_migration"].spread_basis == "default"


@pytest.mark.parametrize(
    ("persons", "stated", "expected"),
    [(199_999, None, True), (200_000, None, False), (100, False, False), (1e7, True, True)],
)
def test_chance_is_for_small_populations_unless_stated(persons, stated, expected):
    assumptions = replace(
        random_assumptions(1, origins=1), start=flat(start={0: persons / 2}).start
    )
    assert variation_of(having(assumptions, Uncertainty(chance=stated))).chance is expected
