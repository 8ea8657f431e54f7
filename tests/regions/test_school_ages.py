"""The school planners' tables."""

import numpy as np
import pytest

from scbproj.features.compute import compute
from scbproj.features.regions.region_data import Regions
from scbproj.features.regions.report import school_ages
from scbproj.features.scenarios import scenario_report
from scbproj.features.scenarios.scenario_rows import Row, Scenarios
from scbproj.model.budget import whole_persons, whole_persons_by_area
from tests.cases import flat, having


def rows(table, labels):
    every = zip(*(column.values for column in table.columns), strict=True)
    return {row[:labels]: list(row[labels:]) for row in every}


def town(*more):
    """10 of each age, of whom a third live in each area. 3 more who are 7 come in the year."""
    whole = flat(start=5, movers_in={7: 1.5}, move_out_risk=0)
    start = np.stack([whole.start / 3] * 3)
    return having(
        whole, Regions(codes=("A", "B", "C"), start=start, groups={"N": ("A", "B")}), *more
    )


def test_single_ages_in_whole_persons_by_hand():
    [page] = school_ages.pages(compute(town()), "en")
    table = rows(page.tables[0], 2)
    assert table["Total", 0] == [10, 0]
    assert table["Total", 7] == [10, 13]
    assert table["Total", "Age 0–20"] == [210, 203]
    assert sorted(table[area, 0][0] for area in "ABC") == [3, 3, 4]
    assert [table[area, "Age 0–20"][0] for area in ("A", "B", "C", "N")] == [70, 70, 70, 140]


def test_a_municipality_without_areas_has_its_own_and_a_country_none():
    [page] = school_ages.pages(compute(flat(start=5, movers_in=0, move_out_risk=0)), "en")
    assert rows(page.tables[0], 2)["Total", "Age 6–9"] == [40, 40]
    assert school_ages.pages(compute(flat(start=5)), "en") == []


@pytest.mark.parametrize("seed", range(5))
def test_areas_add_up_to_the_budget_figures_and_stay_near_their_own(seed):
    random = np.random.default_rng(seed)
    persons = random.gamma(0.5, 6, (8, 12, 30)) * (random.random((8, 12, 30)) < 0.8)
    rounded = whole_persons_by_area(persons, np.eye(12, dtype=bool))[..., :21]
    np.testing.assert_array_equal(rounded.sum(axis=1), whole_persons(persons.sum(axis=1))[:, :21])
    assert np.abs(rounded - persons[..., :21]).max() < 1
    assert not rounded[persons[..., :21] == 0].any()
    assert np.abs((rounded - persons[..., :21]).cumsum(axis=-1)).max() < 1.5


def test_each_scenario_is_shown_by_area_and_age_group():
    results = compute(town(Scenarios((Row(scenario="More", component="moves_in", factor=3.0),))))
    persons, difference = (rows(t, 3) for t in scenario_report.pages(results, "en")[-1].tables)
    assert persons["N", "Age 6–9", "Main projection"] == pytest.approx(
        [80 / 3, 80 / 3 + 2], abs=0.7
    )
    assert persons["C", "Age 6–9", "More"] == pytest.approx([40 / 3, 40 / 3 + 3], abs=0.7)
    assert difference["C", "All ages", "More"] == [0, 2]
    tidy = scenario_report.tidy(results)["scenario_region_groups"]
    assert list(tidy) == ["scenario", "region", "year", "age_group", "value"]
    chosen = (np.asarray(tidy["age_group"]) == "6-9") & (np.asarray(tidy["year"]) == 2025)
    assert tidy["value"][chosen] == pytest.approx([40 / 3 + 1] * 3 + [40 / 3 + 3] * 3)
