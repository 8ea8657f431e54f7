"""Regions simulated together, and their intervals in the workbook, the CSV files and `--region`."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import scbproj
from scbproj.features.compute import compute
from scbproj.features.regions.region_data import Regions
from scbproj.features.uncertainty import prediction_intervals
from scbproj.features.uncertainty.path_measures import Measures
from scbproj.features.uncertainty.paths import BLOCK, simulate
from scbproj.features.uncertainty.prediction_intervals import QUANTILES, with_simulations
from scbproj.features.uncertainty.regional_paths import RegionalPaths
from scbproj.features.uncertainty.variation import (
    COMPONENTS,
    Stated,
    Uncertainty,
    regional_variation,
    variation_of,
)
from scbproj.model.age_groups import AgeGroup
from tests.cases import flat, having, random_assumptions
from tests.mixed import mixed
from tests.regions.making import by_region, random_regions
from tests.report.making import Written

STILL = Uncertainty(dict.fromkeys(COMPONENTS, Stated(included=False)), chance=False)
GROUPS = {"North": ("0001", "0002"), "All": ("0001", "0002", "0003")}


def town(moves="pool", consistent=True, **kind):
    whole = random_assumptions(1, **{"years": 3, "origins": 1, "open_age": 70, "cohort": 40} | kind)
    regions = random_regions(whole, 1, 3, moves, True, groups=GROUPS, consistent=consistent)
    return having(whole, regions)


def regional_paths(assumptions, scenario=None):
    results = compute(assumptions, scenario)
    whole, regional = results.effective, results.regional
    own = regional_variation(whole, regional.outcome)
    measures = Measures([AgeGroup(6, 9)], whole.open_age)
    return RegionalPaths(whole, regional, variation_of(whole), own, measures)


def assert_all_paths_are_the_projection(paths):
    """All but exactly: the outcome does not tell the two cohorts of the open class apart."""
    outcome = paths.regional.outcome
    found = paths.simulate(2, seed=1)[:, :, : outcome.population.shape[1], 1]
    np.testing.assert_allclose(found[:, 0], outcome.population.sum(axis=(2, 3, 4)), rtol=1e-6)
    np.testing.assert_allclose(found[1:, 1], outcome.births.sum(axis=(2, 3, 4)), rtol=1e-6)
    pupils = outcome.population[..., 6:10].sum(axis=(2, 3, 4))
    np.testing.assert_allclose(found[:, -1], pupils, rtol=1e-6)


@pytest.mark.parametrize("consistent", [True, False])
@pytest.mark.parametrize(
    "kind",
    [
        {"moves": None, "net_migration": True},
        {"moves": "pool", "origins": 2, "citizenship": True},
        {"moves": "destinations", "domestic": True},
    ],
)
def test_with_no_variance_every_path_is_the_regions_projection(kind, consistent):
    assert_all_paths_are_the_projection(
        regional_paths(having(town(consistent=consistent, **kind), STILL))
    )


def test_the_paths_follow_housing_plans_and_scenario_rows():
    cases = [case for case in map(mixed, range(10)) if case.regions]
    assert any(case.housing for case in cases) and any(case.scenarios for case in cases)
    for case in cases:
        last = case.scenarios.names[-1] if case.scenarios else None
        assert_all_paths_are_the_projection(regional_paths(having(case, STILL), last))


@pytest.mark.parametrize("kind", [{"domestic": True}, {"moves": None, "net_migration": True}])
def test_the_regions_sum_to_the_whole_in_every_path(kind):
    paths, count = regional_paths(town(**kind)), BLOCK + 20
    whole = simulate(paths.parent, paths.shared, paths.measures, count, seed=3)
    found = paths.simulate(count, seed=3)
    counts = found[:, [0, 1, -1]]
    np.testing.assert_allclose(counts[:, :, :3].sum(axis=2), whole[:, [0, 1, -1]], atol=1e-8)
    np.testing.assert_allclose(counts[:, :, :2].sum(axis=2), counts[:, :, 3])
    np.testing.assert_allclose(found[:, :, 4], whole, atol=1e-8)
    assert np.nanmin(found) >= 0
    np.testing.assert_array_equal(paths.simulate(7, seed=3), found[..., :7])


def test_a_region_is_less_sure_than_the_whole_and_keeps_its_projection_as_the_mean():
    paths = regional_paths(town(domestic=True))
    last = paths.simulate(1000, seed=1)[-1, 0]
    relative = last.std(axis=1) / last.mean(axis=1)
    assert relative[:3].min() > 1.1 * relative[3] > 1.15 * relative[4]
    np.testing.assert_allclose(last.mean(axis=1), paths.projected()[-1, 0], rtol=0.004)


def test_a_stated_spread_of_moves_out_holds_between_the_regions_too():
    """100 of the first region's 1,000 move to the second, and nobody moves back."""
    whole = flat(open_age=70, start={30: 1000})
    start = np.stack([whole.start / 2] * 2)
    regions = Regions(codes=("a", "b"), start=start, internal_risk=by_region(0.1, 0))
    stated = replace(STILL, components=STILL.components | {"moves_out": Stated(spread=0.2)})
    first, second = regional_paths(having(whole, regions, stated)).simulate(4000, seed=1)[1, 0]
    assert np.log(1000 - first).std() == pytest.approx(0.2, rel=0.04)
    np.testing.assert_allclose(first + second, 2000)


def test_a_region_without_residents_has_none_in_any_path_and_no_ratios():
    whole = town().start
    regions = Regions(codes=("town", "forest"), start=np.stack([whole, 0 * whole]))
    forest = regional_paths(having(town(), regions)).simulate(20, seed=1)[-1, :, 1]
    assert not forest[:2].any()
    assert np.isnan(forest[2:5]).all()


def test_the_wholes_intervals_are_the_same_without_its_regions():
    split, alone = (
        with_simulations(compute(each), 50).intervals.quantiles
        for each in (town(), replace(town(), regions=None))
    )
    np.testing.assert_equal(split, alone)


def test_the_workbook_the_csv_file_and_a_single_region_have_the_same_figures(cli, tmp_path):
    scbproj.write(town(domestic=True), tmp_path / "in.xlsx", language="en")
    cli("run", "in.xlsx", "-o", "all.xlsx", "--simulations", 500, "--csv", "all")
    table = pd.read_csv(tmp_path / "all/regional_intervals.csv", dtype={"region": str})
    whole = pd.read_csv(tmp_path / "all/intervals.csv")
    assert list(table) == ["region", "kind", *whole]
    assert table.groupby("kind").region.unique().map(list).to_dict() == {
        "region": ["0001", "0002", "0003"],
        "group": ["North", "All"],
    }

    def of(region):
        return table[table.region == region][list(whole)].reset_index(drop=True)

    pd.testing.assert_frame_equal(of("All"), whole)
    book, figures = Written(tmp_path / "all.xlsx"), ["projected", *QUANTILES]
    last_year = {row[0]: row[1:7] for row in book.rows("Intervals")}
    by_year = {row[:3]: row[3:] for row in book.rows("Intervals by region")}
    for region in ("0002", "North"):
        cli("run", "in.xlsx", "--region", region, "--simulations", 500, "--csv", region)
        pd.testing.assert_frame_equal(pd.read_csv(tmp_path / region / "intervals.csv"), of(region))
        rows = of(region).set_index(["measure", "age_group", "year"])[figures]
        np.testing.assert_allclose(last_year[region], rows.loc["population", "all", 2027])
        pupils = rows.loc["population", "6-9", 2026]
        in_whole_persons, *limits = by_year[region, "Age 6–9", 2026]
        np.testing.assert_allclose(limits, pupils.iloc[1:])
        assert in_whole_persons % 1 == 0 and abs(in_whole_persons - pupils.iloc[0]) < 1.5


def simulated(monkeypatch, most_work, region=None):
    """300 paths of five areas over three years."""
    monkeypatch.setattr(prediction_intervals, "MOST_REGIONAL_WORK", most_work)
    told = []
    results = with_simulations(compute(town(), region=region), 300, 1, lambda *n: told.append(n))
    assert told == sorted(told) and told[-1][0] == told[0][1]
    return results.intervals, [problem.code for problem in results.problems]


def test_beyond_the_limit_the_regions_get_fewer_paths(monkeypatch):
    found, codes = simulated(monkeypatch, 15 * 210)
    assert (found.count, found.regions.count) == (300, 210)
    assert "uncertainty.fewer_paths" in codes
    one, _ = simulated(monkeypatch, 15 * 210, "0003")
    np.testing.assert_array_equal(
        one.quantiles["lower_80"], found.regions.quantiles["lower_80"][..., 2]
    )


@pytest.mark.parametrize(("region", "code"), [(None, "whole_area"), ("0003", "region_alone")])
def test_far_beyond_the_limit_one_area_is_simulated_alone(monkeypatch, region, code):
    found, codes = simulated(monkeypatch, 15 * 199, region)
    assert (found.count, found.regions) == (300, None)
    assert f"uncertainty.{code}" in codes
