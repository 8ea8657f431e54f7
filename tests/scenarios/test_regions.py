"""Scenarios in regions."""

import numpy as np
import pytest

from scbproj.document.key_figures import key_figures
from scbproj.features.regions.single_region import for_region
from scbproj.model import indicators
from scbproj.model.engine import project
from tests.cases import having, random_assumptions
from tests.regions.making import assert_sums_to, by_region, random_regions
from tests.scenarios.making import assert_same, refused, row, run, summary, totals

WHOLE = random_assumptions(6, years=4, domestic=True)


def split(**fields):
    return having(WHOLE, random_regions(WHOLE, 1, count=3, **fields))


def regions(results):
    return results.regional.outcome


@pytest.mark.parametrize("consistent", [True, False])
def test_rows_for_the_whole_reach_every_region(consistent):
    base = split(consistent=consistent)
    rows = [
        row("fertility", target=2.2),
        row("mortality", factor=0.8, scenario="A"),
        row("net_migration", target=40_000, scenario="A"),
    ]
    results = run(base, *rows, scenario="A")
    assert_sums_to(regions(results), results.outcome)
    assert_same(regions(results), regions(run(results.effective)))
    side_by_side = results.alternatives.regions
    np.testing.assert_allclose(side_by_side[:, 1], totals(regions(results).population))
    np.testing.assert_allclose(side_by_side[:, 0], totals(regions(run(base, rows[0])).population))


@pytest.mark.parametrize("consistent", [True, False])
def test_a_factor_on_a_region_equals_a_level_on_the_regional_sheets(consistent):
    results = run(split(consistent=consistent), row("fertility", factor=1.3, regions=("2",)))
    by_hand = split(consistent=consistent, levels={"fertility": by_region(1, 1.3, 1)})
    assert_same(regions(results), regions(run(by_hand)))
    assert_same(results.outcome, project(WHOLE))
    code = "shifts_regions" if consistent else "leaves_whole"
    assert (code, "1:regions") in summary(results.problems)


@pytest.mark.parametrize(
    ("component", "flow"), [("immigration", "immigration"), ("internal_in", "internal_in")]
)
def test_a_region_gets_its_full_factor_while_the_others_give_way(component, flow):
    plain = totals(getattr(regions(run(split())), flow))[0]
    results = run(split(), row(component, factor=1.1, regions=("0001",)))
    steered = totals(getattr(regions(results), flow))[0]
    assert steered[0] == pytest.approx(1.1 * plain[0], rel=1e-4)
    assert steered.sum() == pytest.approx(plain.sum(), rel=1e-4)
    assert_sums_to(regions(results), results.outcome)


@pytest.mark.parametrize("consistent", [True, False])
@pytest.mark.parametrize("flow", ["immigration", "moves_in"])
def test_a_factor_on_arrivals_that_follow_the_population_does_not_feed_on_itself(consistent, flow):
    base = split(consistent=consistent, immigrant_shares=None)
    more = row(flow, factor=1.3, regions=("1",))
    again = row(flow, factor=1.1, regions=("1",), scenario="A")
    plain, *steered = (
        getattr(regions(results), flow)[:, 0, ..., 1:90]
        for results in (run(base), run(base, more), run(base, more, again, scenario="A"))
    )
    np.testing.assert_allclose(steered, [1.3 * plain, 1.43 * plain], rtol=1e-9)


@pytest.mark.parametrize("consistent", [True, False])
def test_targets_for_regions_are_met(consistent):
    base = split(consistent=consistent, names={"0003": "Söder"}, groups={"Norr": ("0001", "0002")})
    results = run(
        base,
        row("immigration", factor=1.2),
        row("immigration", target=15_000, regions=("1",)),
        row("immigration", target=16_000, regions=("söder",)),
        row("fertility", target=1.9, regions=("Söder",), scenario="A"),
        row("internal_in", target=250_000, regions=("norr",), scenario="A"),
        scenario="A",
    )
    outcome = regions(results)
    np.testing.assert_allclose(totals(outcome.immigration)[:, ::2], [[15e3, 16e3]] * 4, 0, 1e-6)
    np.testing.assert_allclose(indicators.fertility_rates(outcome)[:, 2].sum(-1), 1.9, 0, 1e-6)
    np.testing.assert_allclose(totals(outcome.internal_in)[:, :2].sum(1), 250_000, 0, 1e-6)
    np.testing.assert_allclose(outcome.internal_in.sum(1), outcome.internal_out.sum(1), 0, 1e-6)


@pytest.mark.parametrize("consistent", [True, False])
@pytest.mark.parametrize(
    ("component", "target", "shown_as"),
    [
        ("net_moves", 5_000, ["net_moves"]),
        ("moves_in", 400_000, ["moves_in"]),
        ("moves_out", 390_000, ["moves_out"]),
        ("life_expectancy", 86, ["life_expectancy_men", "life_expectancy_women"]),
    ],
)
def test_a_regions_results_show_its_target(consistent, component, target, shown_as):
    whole = random_assumptions(6, years=1, domestic=True, net_migration=True, open_row=False)
    base = having(whole, random_regions(whole, 1, count=3, consistent=consistent))
    own = for_region(run(base, row(component, target=target, regions=("1",))), "1")
    figures = key_figures(own.effective, own.outcome)
    assert np.mean([figures[name][-1] for name in shown_as]) == pytest.approx(target, abs=1e-3)


def test_regions_that_are_held_to_the_whole_cannot_outgrow_it():
    problems = refused(split(), row("immigration", target=1e6, regions=("1",)))
    assert summary(problems) == [("too_high", "1:target")]


def test_rows_that_the_regions_cannot_take():
    problems = refused(
        split(moves=None),
        row("fertility", factor=2, regions=("1", "Atlantis")),
        row("internal_out", factor=2),
    )
    assert summary(problems) == [("unknown_region", "1:regions"), ("no_flow", "2:component")]
    assert "Atlantis" in problems[0].message("sv")


def test_commas_part_regions_unless_a_name_holds_them():
    base = split(names={"0003": "Söder, östra"}, consistent=False)
    for typed, bearing in (("1, 2", [False, False, True]), ("söder, östra", [True, True, False])):
        births = totals(regions(run(base, row("fertility", factor=0, regions=(typed,)))).births)
        assert (births[0] > 0).tolist() == bearing
