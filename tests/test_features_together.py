"""What holds whichever optional features a workbook combines."""

import re
from dataclasses import replace
from operator import itemgetter

import numpy as np
import pytest
from numpy.testing import assert_allclose

import scbproj
from scbproj.evaluation.comparison import compare, last_parts
from scbproj.features.compute import compute
from scbproj.features.scenarios.scenario_rows import Row, Scenarios
from scbproj.features.uncertainty.variation import COMPONENTS, Stated, Uncertainty
from scbproj.model.engine import project
from scbproj.storage.results_workbook import result_sheets
from tests.cases import flat, having
from tests.mixed import mixed
from tests.regions.making import assert_balances, assert_sums_to
from tests.scenarios.making import assert_same

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

BLAMED = {
    "building": ["moves"],
    "mean_age": ["fertility"],
    "life_expectancy": ["mortality"],
    "population": ["immigration", "net_migration"],
    "net_migration": ["immigration", "net_migration"],
    **{name: ["moves"] for name in ("moves_in", "moves_out", "net_moves")},
}


@pytest.fixture(params=range(10))
def results(request):
    """With the last scenario chosen."""
    assumptions = mixed(request.param)
    return compute(assumptions, (assumptions.scenarios or Scenarios(())).names[-1])


def test_years_balance_and_regions_sum_to_the_whole(results):
    assert_balances(results.outcome)
    assert_same(results.outcome, project(results.effective))
    if regional := results.regional:
        assert_balances(regional.outcome)
        if regional.regions.consistent:
            assert_sums_to(regional.outcome, results.outcome)


def test_paths_without_variance_give_the_runs_own_figures(results):
    still = Uncertainty(dict.fromkeys(COMPONENTS, Stated(included=False)), chance=False)
    projection = scbproj.project(having(results.given, still), simulations=2)
    shown = projection.overview.merge(projection.table("indicators"))
    for measure, paths in (
        projection.table("intervals").query("age_group == 'all'").groupby("measure")
    ):
        assert_allclose(paths.lower_95, shown[measure].dropna(), rtol=1e-9)


def test_a_comparison_blames_the_scenarios_own_components(results):
    main = compute(results.given, "")
    parts = last_parts(compare(main, results))
    a, b = (round(side.outcome.population[-1].sum()) for side in (main, results))
    assert sum(parts.values()) == b - a
    rows = results.given.scenarios.of(results.scenario) if results.scenario else ()
    changed = {part for row in rows for part in BLAMED.get(row.component, [row.component])}
    assert {part for part, persons in parts.items() if persons} <= changed


@pytest.mark.parametrize("seed", [0, 2, 7])
def test_one_region_has_the_figures_that_it_has_among_all(seed):
    assumptions = mixed(seed)
    every, own = scbproj.project(assumptions), scbproj.project(assumptions, region="1")
    for name, own_name in (("regions", "overview"), ("life_expectancy", "life_expectancy")):
        among_all = every.table(name).query("region == '0001'").select_dtypes("number")
        assert_allclose(among_all, own.table(own_name)[among_all.columns], 1e-9, 1e-9)
    among_all = every.table("scenario_regions").query("region == '0001'")
    assert_allclose(among_all.value, own.table("scenarios").population)

    beside = compute(assumptions, region="Norr").alternatives
    alone = compute(compute(assumptions, beside.names[-1], "Norr").given)
    assert_same(alone.outcome, beside.outcome.map(itemgetter(np.s_[:, -1])))


@pytest.mark.parametrize(("seed", "language"), [(0, "en"), (6, "sv")])
def test_results_that_are_run_again_apply_nothing_twice_and_lose_nothing(seed, language, tmp_path):
    assumptions = mixed(seed)
    shorter = replace(assumptions, last_year=assumptions.last_year - 1)
    first = scbproj.project(shorter, scenario=assumptions.scenarios.names[-1])
    scbproj.write(first, tmp_path / "results.xlsx", language=language)
    again = scbproj.project(scbproj.read(tmp_path / "results.xlsx"))
    assert again.names == first.names
    for name in first.names:
        assert_allclose(
            *(p.table(name).select_dtypes("number") for p in (again, first)), 1e-8, 1e-7
        )


def test_a_printed_difference_is_that_of_the_printed_totals(cli):
    more = Scenarios((Row(scenario="Å", component="immigration", factor=1.1),))
    town = flat(open_age=60, start={30: 50}, immigrants={(0, 0, 30): 2.4})  # 102.4 and 102.64
    scbproj.write(having(town, more), "town.xlsx", language="en")
    assert cli("run", "town.xlsx").out.split("Å")[1].split()[:2] == ["103", "+1"]
    compared = cli("compare", "town.xlsx", "town.xlsx", "--scenario-b", "a\u030a").out
    assert re.search(r"102\D+103\D+\+1\b", compared)


def test_one_regions_sheets_and_title_say_what_they_show():
    results = compute(mixed(0), "A", "norr")
    budget = next(page for page in result_sheets(results, "en") if page.sheet == "budget")
    assert budget.notes[0] == "Region: Norr."
    assert results.given.title == "Norr – scenario"
