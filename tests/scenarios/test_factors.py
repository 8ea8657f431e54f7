"""A scenario equals a plain run of assumptions that were edited by hand in the same way."""

from dataclasses import replace

import numpy as np
import pytest

from scbproj.features.compute import compute
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import FOREIGN, MEN, WOMEN
from scbproj.model.engine import project
from tests.cases import flat, random_assumptions
from tests.scenarios.making import assert_same, row, run, summary, totals

EVERYTHING = {
    "emigration_factor": True,
    "citizenship": True,
    "net_migration": True,
    "domestic": True,
    "earlier_years": 2,
}


@pytest.mark.parametrize("name", ["", "A"])
@pytest.mark.parametrize(
    ("component", "schedule"),
    [
        ("fertility", "fertility"),
        ("mortality", "death_risk"),
        ("immigration", "immigrants"),
        ("emigration", "emigration_risk"),
        ("net_migration", "net_migrants"),
        ("moves_in", "movers_in"),
        ("moves_out", "move_out_risk"),
        ("naturalisation", "naturalisation_risk"),
    ],
)
def test_a_factor_is_an_edit_of_one_schedule(component, schedule, name):
    base = random_assumptions(1, **EVERYTHING)
    edited = getattr(base, schedule).copy()
    by_year = [1, 1.05, 1.1, 1.15, 1.2, 1.2, 1.2, 1, 1, 1]
    edited[2:, FOREIGN, -1, 20:35] *= np.array(by_year)[:, None]
    who = {"sex": WOMEN, "origin": FOREIGN, "ages": AgeGroup(20, 34)}
    when = {"first_year": 2026, "full_year": 2029, "last_year": 2031}
    results = run(base, row(component, scenario=name, factor=1.2, **who, **when), scenario=name)

    assert_same(results.outcome, project(replace(base, **{schedule: edited})))
    assert_same(results.outcome, project(results.effective))
    np.testing.assert_allclose(getattr(results.effective, schedule), edited, 1e-12)
    assert not np.allclose(results.outcome.population, project(base).population)


def test_factors_multiply_and_unnamed_rows_lie_under_every_scenario():
    results = run(
        flat(years=2, immigrants={(0, MEN, 30): 100}),
        row("immigration", factor=1.5),
        row("immigration", factor=2, scenario="A"),
        row("immigration", factor=0.5, scenario="B"),
        row("immigration", factor=1.1, scenario="A", first_year=2026),
        row("immigration", factor=3, scenario="A", on=False),
        row("immigration", factor=3, scenario="C", on=False),
    )
    alternatives = results.alternatives
    assert alternatives.names == ("", "A", "B")
    expected = [[150, 300, 75], [150, 330, 75]]
    np.testing.assert_allclose(totals(alternatives.outcome.immigration), expected)
    np.testing.assert_allclose(totals(results.outcome.immigration), [150, 150])


def test_an_open_span_covers_those_already_in_the_open_class():
    base = flat(start={104: 5, 105: 50}, death_risk=0.2)
    results = run(base, row("mortality", factor=2, ages=AgeGroup(105)))
    assert results.outcome.deaths.sum() == pytest.approx(110 * 0.4)


def test_a_factor_that_began_before_the_projection_carries_on():
    base = flat(years=3, immigrants={(0, MEN, 30): 100})
    results = run(base, row("immigration", factor=2, first_year=2023, full_year=2026))
    np.testing.assert_allclose(totals(results.outcome.immigration), [175, 200, 200])


@pytest.mark.parametrize("k", [0, 0.25, 1.2])
def test_risks_are_held_to_one_and_the_effective_assumptions_say_the_same(k):
    base = flat(
        origins=2, start={(1, MEN, 80): 1000}, death_risk=0.2, emigration_risk=0.5,
        emigration_factor=k,
    )  # fmt: skip
    results = run(base, row("mortality", factor=2), row("emigration", factor=4))
    assert results.outcome.deaths.sum() == pytest.approx(400)
    assert results.outcome.emigration.sum() == pytest.approx(min(2000 * k, 600))
    assert_same(results.outcome, project(results.effective))
    assert summary(results.problems) == [("capped", "1:")]


def test_the_chosen_scenario_stays_chosen_in_what_is_written_back():
    base = random_assumptions(2)
    first = run(base, row("fertility", factor=1.3, scenario="Hög nivå"), scenario=" hög  NIVÅ")
    again = compute(first.given)
    assert again.scenario == first.scenario == "Hög nivå"
    assert_same(again.outcome, first.outcome)
    assert_same(compute(first.effective).outcome, first.outcome)
    for main in ("", "main", "Huvudalternativ", "Main projection"):
        assert_same(compute(first.given, main).outcome, project(base))
