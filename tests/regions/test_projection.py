from dataclasses import replace

import numpy as np
import pytest

from scbproj.features.regions.region_data import Regions, Schedule
from scbproj.features.regions.regional_projection import project_regions
from scbproj.model.axes import MEN, WOMEN
from scbproj.model.engine import project
from scbproj.problems import InputError
from tests.cases import flat, random_assumptions
from tests.regions.making import (
    BANDS,
    assert_balances,
    assert_sums_to,
    by_region,
    random_regions,
    run,
)

KINDS = [
    {},
    {"origins": 1, "open_age": 90},
    {"citizenship": True, "emigration_factor": True, "domestic": True},
    {"net_migration": True},
]


def split(whole, *shares, **fields):
    start = np.array([whole.start * share for share in shares])
    return Regions(codes=tuple("ABCDE"[: len(shares)]), start=start, **fields)


def codes(regional):
    return {problem.code for problem in regional.problems}


def test_without_regions_there_is_no_result():
    whole = flat()
    assert project_regions(whole, project(whole)) is None


@pytest.mark.parametrize("moves", ["pool", "destinations"])
@pytest.mark.parametrize("kind", KINDS)
def test_free_regions_with_the_nations_rates_sum_to_it_and_their_moves_to_zero(kind, moves):
    whole = random_assumptions(1, **kind)
    regional, parent = run(whole, random_regions(whole, 2, moves=moves, consistent=False))
    outcome = regional.outcome
    assert_sums_to(outcome, parent)
    assert_balances(outcome)
    assert outcome.internal_out.sum() > 1e5
    np.testing.assert_allclose((outcome.internal_in - outcome.internal_out).sum(1), 0, atol=1e-8)


@pytest.mark.parametrize("consistent", [True, False])
@pytest.mark.parametrize("kind", KINDS)
def test_one_region_is_the_national_run(kind, consistent):
    whole = random_assumptions(3, **kind)
    regions = split(whole, 1, consistent=consistent, internal_risk=by_region(0.1))
    regional, parent = run(whole, regions)
    assert_sums_to(regional.outcome, parent)


def test_destinations_that_ignore_the_region_left_are_the_pool():
    whole = random_assumptions(4)
    pooled = random_regions(whole, 5, differing=True, consistent=False)
    shares = np.repeat(pooled.pool_shares.values[:, None], 4, axis=1)
    table = Schedule(shares, BANDS, pooled.pool_shares.years)
    by_table = run(whole, replace(pooled, pool_shares=None, destinations=table))[0].outcome
    for name, values in run(whole, pooled)[0].outcome.arrays().items():
        np.testing.assert_allclose(by_table.arrays()[name], values, rtol=1e-11, err_msg=name)


@pytest.mark.parametrize("kind", KINDS)
def test_regions_that_differ_sum_to_the_whole_only_when_held_to_it(kind):
    whole = random_assumptions(6, **kind)
    regions = random_regions(whole, 7, differing=True)
    held, parent = run(whole, regions)
    assert_sums_to(held.outcome, parent)
    assert_balances(held.outcome)
    free = run(whole, replace(regions, consistent=False))[0]
    assert abs(free.outcome.population[-1].sum() - parent.population[-1].sum()) > 1000


@pytest.mark.parametrize("seed", range(8))
def test_tiny_areas_with_empty_ages_and_wild_levels_sum_to_the_municipality(seed):
    random = np.random.default_rng(seed)
    whole = random_assumptions(seed, cohort=3, domestic=True, citizenship=seed % 2 == 0)
    start = random.poisson(whole.start / 6, (6, *whole.start.shape)).astype(float)
    start[0] = 0
    whole = replace(whole, start=start.sum(axis=0))
    names = ("fertility", "death_risk", "emigration_risk", "move_out_risk")
    levels = {name: by_region(*random.choice([0, 0.1, 1, 8], 6)) for name in names}
    regions = random_regions(whole, seed, count=6, start=start, levels=levels)
    regional, parent = run(whole, regions)
    assert_sums_to(regional.outcome, parent)
    assert_balances(regional.outcome)


def test_regions_whose_rates_are_all_zero_still_get_the_wholes_events():
    whole = random_assumptions(8)
    levels = {name: by_region(0, 0) for name in ("fertility", "death_risk")}
    regional, parent = run(whole, split(whole, 0.3, 0.7, levels=levels))
    assert_sums_to(regional.outcome, parent)


def test_ten_of_a_hundred_newborns_enter_the_pool():
    whole = flat(start={(0, WOMEN, 29): 1000}, fertility={30: 0.1})
    risk = Schedule(np.array([[0.1, 0], [0, 0]]).reshape(1, 2, 1, 1, 2), (0, 1))
    regions = split(whole, 1, 0, internal_risk=risk, pool_shares=by_region(0.3, 0.7))
    outcome = run(whole, regions)[0].outcome
    assert outcome.internal_out[0].sum(axis=(1, 2, 3)) == pytest.approx([10, 0])
    assert outcome.population[1, ..., 0].sum(axis=(1, 2)) == pytest.approx([93, 7])


def test_destinations_by_age_band_by_hand():
    whole = flat(start={(0, MEN, 18): 1000, (0, MEN, 19): 500})
    young = [[0, 1, 0], [0.5, 0, 0.5], [1, 0, 0]]
    older = [[0, 0.25, 0.75], [0, 0, 1], [0, 1, 0]]
    table = Schedule(np.stack([young, older], axis=-1).reshape(1, 3, 3, 1, 1, 2), (0, 20))
    regions = split(whole, 0.8, 0.2, 0, internal_risk=by_region(0.1, 0.2, 0), destinations=table)
    end = run(whole, regions)[0].outcome.population[1, :, 0, MEN]
    assert end[:, 19] == pytest.approx([800 - 80 + 20, 200 - 40 + 80, 20])
    assert end[:, 20] == pytest.approx([400 - 40, 100 - 20 + 10, 30 + 20])


def test_one_municipality_draws_on_the_rest_of_the_country():
    country = flat(start={(0, MEN, 20): 10_000}, years=2)
    regions = split(country, 0.1, 0, rest="B", internal_risk=by_region(0.2, 0.05))
    town = run(country, regions)[0].outcome.population[:, 0].sum(axis=(1, 2, 3))
    assert town == pytest.approx([1000, 800 + 450, 1000 + 0.05 * 8750])


def test_a_municipality_larger_than_the_country_is_refused():
    country = flat(start={20: 100})
    with pytest.raises(InputError, match="20 too many at age 20"):
        run(country, split(country, 1.2, 0, rest="B"))


def test_closed_regions_are_separate_projections():
    whole = random_assumptions(9, immigrants=np.zeros((10, 2, 2, 107)))
    levels = {"fertility": by_region(1.2, 1), "death_risk": by_region(0.9, 1)}
    regional, _ = run(whole, split(whole, 0.25, 0.75, levels=levels, consistent=False))
    alone = replace(
        whole,
        start=whole.start / 4,
        fertility=whole.fertility * 1.2,
        death_risk=whole.death_risk * 0.9,
    )
    np.testing.assert_allclose(regional.outcome.population[:, 0], project(alone).population)
    assert regional.outcome.internal_out is None
    assert "regions.closed" in codes(regional)


def test_own_rates_replace_the_wholes_and_levels_move_between_given_years():
    whole = flat(start={(0, MEN, 50): 2000}, death_risk=0.1, years=4)
    level = Schedule(np.array([[1, 1], [1, 3.0]]).reshape(2, 2, 1, 1, 1), years=(2025, 2027))
    own, levels = {"death_risk": by_region(0.5, np.nan)}, {"death_risk": level}
    regions = split(whole, 0.5, 0.5, own=own, levels=levels, consistent=False)
    alive = run(whole, regions)[0].outcome.population.sum(axis=(2, 3, 4))
    assert alive[:, 0] == pytest.approx([1000, 500, 250, 125, 62.5])
    assert alive[:, 1] == pytest.approx([1000, 900, 720, 504, 352.8])


def test_holding_to_the_whole_keeps_the_regions_proportions():
    whole = flat(start={(0, MEN, 50): 2000}, death_risk=0.1)
    regional, _ = run(whole, split(whole, 0.5, 0.5, levels={"death_risk": by_region(1, 3)}))
    assert regional.outcome.deaths[0].sum(axis=(1, 2, 3)) == pytest.approx([50, 150])


def test_newcomers_settle_among_their_like_unless_shares_are_given():
    whole = flat(start={20: 100, 70: 100}, movers_in={21: 10, 45: 4}, move_out_risk=0)
    students = whole.start * (np.arange(106) < 40)
    start = np.array([students * 0.5, whole.start - students * 0.5])
    regions = Regions(codes=("campus", "town"), start=start)
    regional, _ = run(whole, regions)
    assert regional.outcome.moves_in[0, :, 0, MEN, [21, 45]].tolist() == [[5, 5], [1, 3]]
    assert "regions.usual_movers" in codes(regional)
    given, _ = run(whole, replace(regions, mover_shares=by_region(0.9, 0.1)))
    assert given.outcome.moves_in[0, :, 0, MEN, 21] == pytest.approx([9, 1])


def test_a_coarse_start_is_split_like_the_whole():
    whole = flat(origins=2, start={(0, MEN, 3): 30, (1, WOMEN, 4): 10, (0, WOMEN, 70): 60})
    counts = np.array([[4.0, 15], [36, 45]]).reshape(2, 1, 1, 2)
    regional, _ = run(whole, Regions(codes=("A", "B"), start=counts, start_ages=(0, 65)))
    first = regional.outcome.population[0, 0]
    assert [first[0, MEN, 3], first[1, WOMEN, 4], first[0, WOMEN, 70]] == pytest.approx([3, 1, 15])
    assert "regions.start_split" in codes(regional)


@pytest.mark.parametrize(
    ("consistent", "code", "total"),
    [(True, "regions.start_gap_scaled", 200), (False, "regions.start_gap", 160)],
)
def test_regions_that_do_not_cover_the_whole_draw_a_warning(consistent, code, total):
    whole = flat(start={30: 100})
    regional, _ = run(whole, split(whole, 0.5, 0.3, consistent=consistent))
    assert [p.code for p in regional.problems if p.severity == "warning"] == [code]
    assert regional.outcome.population[0].sum() == pytest.approx(total)


def test_moves_give_way_to_deaths_with_a_warning():
    whole = flat(start={(0, MEN, 90): 100}, death_risk=0.7)
    regions = split(whole, 1, 0, internal_risk=by_region(0.5, 0), consistent=False)
    regional, _ = run(whole, regions)
    assert regional.outcome.deaths.sum() == pytest.approx(70)
    assert regional.outcome.internal_out.sum() == pytest.approx(30)
    assert "regions.risks_cut" in codes(regional)


def test_steering_gets_regional_rates_and_the_sum_is_still_held():
    whole = random_assumptions(10)
    boost = np.array([2.0, 1, 1, 1]).reshape(4, 1, 1, 1)
    regions = random_regions(whole, 11)
    plain, _ = run(whole, regions)
    steered, parent = run(whole, regions, lambda _, __, rates: rates.scaled({"immigrants": boost}))
    assert_sums_to(steered.outcome, parent)
    assert steered.outcome.immigration[:, 0].sum() > 1.4 * plain.outcome.immigration[:, 0].sum()


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"codes": ("764", "0764", "1")}, "regions.codes"),
        ({"internal_risk": by_region(0.1, 0.1, 0.1)}, "regions.no_destinations"),
        ({"immigrant_shares": by_region(0.5, 0.3, 0.1)}, "regions.unbalanced"),
        ({"own": {"death_risk": by_region(0, 1.5, 0)}}, "regions.range"),
        ({"levels": {"fertility": by_region(1, 1)}}, "model.shape"),
        ({"groups": {"North": ("A", "Z")}}, "regions.unknown"),
        ({"mover_shares": by_region(1, 0, 0)}, "regions.no_domestic_moves"),
        ({"own": {"fertility": by_region(0.05, 0, 0)}}, "regions.fertile_ages"),
    ],
)
def test_what_cannot_be_run_is_refused(fields, code):
    whole = flat(start=1)
    with pytest.raises(InputError) as refusal:
        run(whole, replace(split(whole, 0.2, 0.3, 0.5), **fields))
    assert [problem.code for problem in refusal.value.problems] == [code]


@pytest.mark.parametrize("typed", ["764", "0764", " alvesta", "0764 Alvesta"])
def test_a_region_is_found_by_code_or_name(typed):
    start = np.zeros((2, 1, 2, 101))
    regions = Regions(codes=("0114", "0764"), start=start, names={"0764": "Alvesta"})
    assert regions.position(typed) == 1
    assert regions.position("7640") is None


@pytest.mark.parametrize(("young", "severity"), [(0, "warning"), (100_000, "note")])
def test_cut_risks_are_a_warning_only_where_they_matter(young, severity):
    whole = flat(start={(0, MEN, 90): 100, (0, MEN, 20): young}, death_risk={91: 0.7})
    regional, _ = run(whole, split(whole, 1, 0, internal_risk=by_region(0.5, 0)))
    cut = next(problem for problem in regional.problems if problem.code == "regions.risks_cut")
    assert (cut.severity, cut.values["persons"]) == (severity, 20)
