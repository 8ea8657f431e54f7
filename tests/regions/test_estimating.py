"""From a regional history to `Regions`."""

from dataclasses import replace

import numpy as np
import pytest

from scbproj.estimation.estimate import until
from scbproj.estimation.settings import Settings
from scbproj.features.compute import compute
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.features.regions.estimating.move_data import Merger, Mergers, Mover, Moves, transitions
from scbproj.features.regions.estimating.regional_estimate import carried
from scbproj.features.regions.estimating.regional_history import prepared
from scbproj.features.regions.estimating.within_parent import estimate_within_parent
from scbproj.features.regions.region_data import Regions, Schedule, Target
from scbproj.model.history import History, Observed
from scbproj.problems import InputError
from tests.cases import flat, having, random_assumptions
from tests.regions.making import assert_sums_to, by_region, random_regions, run

CODES = ("A", "B", "C")
RAW = Settings(smoothing=False, last_year=2027)


def observed(values, first=2020, regions=CODES):
    """From `(year, region, origin, sex, age)`."""
    years, ages = range(first, first + len(values)), range(values.shape[-1])
    return Observed(values=values, years=tuple(years), ages=tuple(ages), regions=regions)


def everywhere(*rows, first=2020, regions=CODES):
    """A row for each year, with each region's count in every cell of sex and age 0–100."""
    values = np.array(rows, dtype=float)[..., None, None, None] * np.ones((1, 2, 101))
    return observed(values, first, regions)


def routes(counts, first=2021):
    """One year's moves, with each route's count in every cell."""
    labels = tuple(map(repr, counts))
    return Moves(tuple(counts), everywhere([*counts.values()], first=first, regions=labels))


def steady(**measures):
    """Regions of 1,000, 2,000 and 500 in every cell, at the end of 2020 and 2021."""
    people = everywhere([1000, 2000, 500], [1000, 2000, 500])
    counts = {name: everywhere(row, first=2021) for name, row in measures.items()}
    return History(measures={"population": people, **counts})


def regions_in(history, **fields):
    whole = flat(open_age=100, start=3500, fertility=0.05, death_risk=0.01, **fields)
    whole = replace(whole, first_year=2022, last_year=2022)
    assumptions, problems = estimate_within_parent(having(history, RAW), whole)
    return assumptions.regions, {problem.code: problem for problem in problems}


def at_30(schedule):
    return schedule.at(2022, 100)[..., 0, 0, min(30, schedule.at(2022, 100).shape[-1] - 1)]


def projected_history(moves="pool", cohort=50_000, **kind):
    """What an office would have counted, had a projection come true in 2020–2024."""
    whole = random_assumptions(1, years=5, open_age=100, cohort=cohort, **kind)
    made = random_regions(whole, 2, count=3, moves=moves, consistent=False)
    steady = {
        name: Schedule(schedule.values[:1], schedule.ages)
        for name, schedule in made.schedules().items()
    }
    levels = {"fertility": by_region(0.8, 1, 1.3), "death_risk": by_region(1.2, 1, 0.7)}
    truth = replace(made, codes=CODES, levels=levels, **steady)
    outcome = run(whole, truth)[0].outcome
    names = {"internal_in": "moves_in", "internal_out": "moves_out"}
    measures = {
        names.get(name, name): observed(counts, 2019 if name == "population" else 2020)
        for name, counts in outcome.arrays().items()
        if name != "newborns"
    }
    return History(measures=measures), truth


@pytest.mark.parametrize("origins", [1, 2])
def test_estimating_from_a_projection_gives_its_regions_back(origins):
    history, truth = projected_history(origins=origins)
    made = estimate(history, RAW)
    found = made.assumptions.regions
    assert made.assumptions.movers_in is None
    assert not [problem for problem in made.problems if problem.code == "regional.gap"]
    np.testing.assert_array_equal(found.start, history.measures["population"].values[-1])
    for name in ("internal_risk", "pool_shares", "immigrant_shares"):
        ours, wanted = (getattr(r, name).at(2025, 100)[..., 1:] for r in (found, truth))
        np.testing.assert_allclose(ours, wanted, rtol=1e-9, err_msg=name)
    # The newborns' sexes are not counted here, and are taken at the usual share of boys.
    np.testing.assert_allclose(
        *(r.internal_risk.at(2025, 100)[:, 0, :, 0] for r in (found, truth)), rtol=0.04
    )
    for name, wanted in truth.levels.items():
        against_b = found.levels[name].values / found.levels[name].values[:, 1]
        np.testing.assert_allclose(against_b / wanted.values, 1, atol=0.03)  # ages mix in a band


def test_moves_that_do_not_balance_are_scaled_until_they_do():
    regions, problems = regions_in(steady(moves_out=[50, 40, 10], moves_in=[20.4, 51, 30.6]))
    np.testing.assert_allclose(at_30(regions.internal_risk), [0.05, 0.02, 0.02])
    np.testing.assert_allclose(at_30(regions.pool_shares), [0.2, 0.5, 0.3])
    assert "regional.all_inside" in problems


def test_moves_far_from_balance_are_with_the_rest_of_the_country():
    history = steady(moves_out=[50, 40, 10], moves_in=[30, 75, 45])
    regions, problems = regions_in(history, movers_in=150, move_out_risk=100 / 3500)
    assert regions.internal_risk is None
    assert problems["regional.guessed_outside"].severity == "warning"
    np.testing.assert_allclose(at_30(regions.mover_shares), [0.2, 0.5, 0.3])
    np.testing.assert_allclose(at_30(regions.levels["move_out_risk"]), [1.75, 0.7, 0.7])
    assert regions_in(history)[1]["regional.taken_as_inside"].severity == "warning"


@pytest.mark.parametrize(
    ("arrived", "answer", "inside", "warned"),
    [
        (50, None, True, []),
        (52, None, True, ["guessed_inside"]),
        (54, None, False, ["guessed_outside"]),
        (52, True, True, []),
        (52, False, False, []),
        (54, True, True, ["taken_as_inside"]),
    ],
)
def test_a_guess_at_which_moves_stay_inside_is_a_warning_that_a_setting_settles(
    arrived, answer, inside, warned
):
    history = steady(moves_out=[50, 40, 10], moves_in=[20, arrived, 30])
    parts = prepared(history, answer).inside
    assert bool(parts.measures) == inside
    assert [p.code.split(".")[1] for p in parts.problems if p.severity == "warning"] == warned


ROUTES = {("A", "B"): 30, ("A", "C"): 10, ("B", "A"): 20, ("C", "B"): 5}


def test_routes_give_destinations_and_leave_the_rest_to_the_country():
    history = having(steady(moves_out=[50, 40, 10], moves_in=[30, 75, 45]), routes(ROUTES))
    regions, _ = regions_in(history, movers_in=85, move_out_risk=0.01)
    np.testing.assert_allclose(at_30(regions.internal_risk), [0.04, 0.01, 0.01])
    np.testing.assert_allclose(at_30(regions.destinations), [[0, 0.75, 0.25], [1, 0, 0], [0, 1, 0]])
    np.testing.assert_allclose(at_30(regions.mover_shares), np.array([10, 40, 35]) / 85)
    np.testing.assert_allclose(at_30(regions.levels["move_out_risk"]), [1, 1, 1])


def test_totals_that_leave_out_the_moves_between_the_regions_are_refused():
    history = having(steady(moves_out=[10, 20, 5], moves_in=[30, 75, 45]), routes(ROUTES))
    with pytest.raises(InputError, match=r"A lost 8,080 movers .* in 2021, .* only 2,020"):
        prepared(history)


def test_moves_with_one_end_each_give_a_pool():
    ends = {("A", ""): 40, ("B", ""): 20, ("", "B"): 45, ("", "C"): 15}
    regions, _ = regions_in(having(steady(), routes(ends)))
    np.testing.assert_allclose(at_30(regions.internal_risk), [0.04, 0.01, 0])
    np.testing.assert_allclose(at_30(regions.pool_shares), [0, 0.75, 0.25])


def test_moves_inside_a_merged_region_vanish():
    history = steady(moves_out=[50, 40, 10], moves_in=[30, 75, 45])
    history = having(history, routes(ROUTES), Mergers((Merger("A", "AB"), Merger("b", "AB"))))
    regions, _ = regions_in(history, movers_in=85, move_out_risk=0.01)
    assert regions.codes == ("AB", "C")
    np.testing.assert_allclose(regions.start[:, 0, 0, 30], [3000, 500])
    np.testing.assert_allclose(at_30(regions.internal_risk), [10 / 3000, 5 / 500])
    np.testing.assert_allclose(at_30(regions.mover_shares), np.array([50, 35]) / 85)
    assert regions.destinations is None  # each has only the other


def test_regions_that_end_and_begin_are_summed_but_a_gap_stays_a_gap():
    gone, codes = np.nan, ("0011", "0012", "0013", "0020")
    rows = [[1, 2, 4, gone], [1, gone, 4, gone], [1, 2, 4, gone], [gone, gone, 4, 3.5]]
    mergers = Mergers((Merger("11", "12"), Merger("12", "20")))
    history = History(measures={"population": everywhere(*rows, regions=codes)}, mergers=mergers)
    people = prepared(history).measures["population"]
    assert people.regions == ("0020", "0013")
    np.testing.assert_array_equal(
        people.values[..., 0, 0, 0], [[3, 4], [gone, 4], [3, 4], [3.5, 4]]
    )


@pytest.mark.parametrize(
    ("rows", "code"),
    [(["XA"], "unknown"), (["AB", "AC"], "merged_twice"), (["AB", "BC", "CA"], "merged_in_a_ring")],
)
def test_mergers_that_cannot_be_are_refused(rows, code):
    with pytest.raises(InputError) as refused:
        prepared(having(steady(), Mergers(tuple(Merger(*row) for row in rows))))
    assert [problem.code for problem in refused.value.problems] == [f"regional.{code}"]


def test_measures_that_list_the_regions_in_another_order_are_matched_by_code():
    history = steady(immigration=[1, 3, 6], emigration=[1, 2, 0.5])
    shuffled = everywhere([6, 1, 3], first=2021, regions=("C", "A", "B"))
    history = replace(history, measures={**history.measures, "immigration": shuffled})
    np.testing.assert_allclose(at_30(regions_in(history)[0].immigrant_shares), [0.1, 0.3, 0.6])


def test_only_where_a_person_lived_at_the_years_start_and_end_counts():
    moves = {
        "twice, listed backwards": ["BC", "AB"],
        "there and back": ["AB", "BA"],
        "by way of elsewhere": [("A", ""), ("", "C")],
        "arrives and moves on": [("", "A"), "AB"],
        "once": ["CA"],
    }
    records = [Mover(who, 2021, *ends, 1990) for who, own in moves.items() for ends in own]
    records.append(Mover("once", 2022, "A", "C", 1990))
    counted = {(m.year, m.left, m.entered): count for m, count in transitions(records).items()}
    assert counted == {(2021, "A", "C"): 2, (2021, "C", "A"): 1, (2022, "A", "C"): 1}


def test_without_counted_moves_the_change_in_cohorts_stands_in():
    """All grow by a tenth, which is the whole's affair. Beyond that, A loses 50 to C.

    That is 1/22 of what A would have had, and in the projection 1% of its cohort dies first.
    """
    people = everywhere([1000, 2000, 500], [1050, 2200, 600])
    regions, problems = regions_in(History(measures={"population": people}))
    np.testing.assert_allclose(at_30(regions.internal_risk), [0.99 / 22, 0, 0], atol=1e-12)
    np.testing.assert_allclose(at_30(regions.pool_shares), [0, 0, 1], atol=1e-12)
    assert {"regional.residual", "regional.same_mortality"} <= problems.keys()


def test_censuses_years_apart_give_moves_and_a_single_one_a_warning():
    """A loses 10 of each cohort a year to C. The count of 2022 lies after the start."""
    rows = [[1040, 2000, 460], *[[0, 0, 0]] * 3, [1000, 2000, 500], [500, 2000, 1000]]
    people = everywhere(*rows, first=2017)
    regions, _ = regions_in(
        History(measures={"population": people.part([2017, 2021, 2022], CODES)})
    )
    np.testing.assert_allclose(at_30(regions.internal_risk), [0.99 * 10 / 1025, 0, 0], atol=5e-5)
    _, problems = regions_in(History(measures={"population": people.part([2021], CODES)}))
    assert problems["regional.one_count"].severity == "warning"


def test_without_births_the_infants_set_the_fertility():
    history = steady()
    history.measures["population"].values[:, :, :, :, 0] = np.reshape([20, 20, 30], (3, 1, 1))
    regions, _ = regions_in(history)
    np.testing.assert_allclose(at_30(regions.levels["fertility"]), [1, 0.5, 3])


def test_events_that_do_not_give_the_counted_change_draw_a_warning():
    _, problems = regions_in(steady(moves_out=[50, 40, 10], moves_in=[50, 10, 40]))
    assert problems["regional.gap"].values == {
        "count": 2,
        "region": "C",
        "persons": pytest.approx(-30 * 2 * 100),
    }


def test_a_tiny_region_borrows_its_profile_and_a_large_one_keeps_its_own():
    people = everywhere([1e5, 1e5, 0.2], [1e5, 1e5, 0.2])
    left = everywhere([2000, 2000, 0], first=2021)
    left.values[0, 0, ..., 20:25] = 20_000
    left.values[0, 2, 0, 0, 50] = 1  # a risk of 5, as it stands
    history = History(measures={"population": people, "moves_out": left, "moves_in": left})
    whole = replace(flat(open_age=100, start=2e5), first_year=2022, last_year=2022)
    risk = estimate_within_parent(history, whole)[0].regions.internal_risk.values[0, :, 0, 0]
    np.testing.assert_allclose(risk[:2, [22, 50]], [[0.2, 0.02], [0.02, 0.02]], rtol=0.02)
    np.testing.assert_allclose(risk[2, [22, 50]], [0.11, 0.02], rtol=0.15)


@pytest.mark.parametrize("smoothing", [True, False])
@pytest.mark.parametrize("known", [("moves_in", "moves_out"), ()])
def test_tiny_and_empty_areas_are_estimated_and_sum_to_the_whole(smoothing, known):
    history, _ = projected_history(cohort=6, origins=1)
    random = np.random.default_rng(1)
    measures = {
        name: replace(
            one, values=random.poisson(one.values) * np.reshape([1.0, 1, 0], (3, 1, 1, 1))
        )
        for name, one in history.measures.items()
        if name in known or not name.startswith("moves")
    }
    made = estimate(History(measures=measures), Settings(smoothing=smoothing, last_year=2034))
    results = compute(made.assumptions)
    assert_sums_to(results.regional.outcome, results.outcome)


def test_a_back_test_knows_no_later_moves():
    history = having(steady(), routes(ROUTES))
    assert prepared(until(history, 2021)).inside.measures
    assert not prepared(until(history, 2020)).inside.measures


def test_a_new_round_keeps_the_analysts_groups_names_and_targets():
    old = Regions(
        codes=("1", "2", "3"),
        start=np.ones((3, 1, 2, 101)),
        names={"1": "Mine"},
        groups={"North": ("1", "3"), "Gone": ("3",)},
        targets=(Target("2", 2030, 5), Target("3", 2030, 5)),
        consistent=False,
    )
    names = {"01": "Theirs", "02": "Two"}
    new = carried(old, Regions(codes=("01", "02"), start=np.zeros((2, 1, 2, 101)), names=names))
    assert (new.labels, new.groups) == (("01 Mine", "02 Two"), {"North": ("01",)})
    assert (new.targets, new.consistent, new.start.sum()) == ((Target("02", 2030, 5),), False, 0)


def test_regions_counted_later_start_from_the_wholes_own_projection():
    whole = flat(open_age=100, years=3, start={30: 100}, death_risk=0.1)
    whole = replace(whole, first_year=2021, last_year=2023)
    later, problems = estimate_within_parent(steady(), whole)
    assert (later.schedule_years, later.start[0, 0, 31]) == (range(2022, 2024), pytest.approx(90))
    assert problems[0].code == "regional.starts_later"
    chosen, _ = estimate_within_parent(having(steady(), Settings(first_year=2021)), whole)
    assert (chosen.first_year, chosen.start[0, 0, 30]) == (2021, 100)


def test_a_history_without_regions_or_without_a_start_for_the_whole_is_refused():
    whole = flat(open_age=100, start=1)
    with pytest.raises(InputError, match="no complete population on 31 December 2024"):
        estimate_within_parent(steady(), whole)
    with pytest.raises(InputError, match="no population by region"):
        estimate_within_parent(
            History(measures={"population": everywhere([1], regions=("",))}), whole
        )


def test_moves_with_a_country_that_the_whole_lacks_draw_a_warning():
    history = having(steady(moves_out=[50, 40, 10], moves_in=[30, 75, 45]), routes(ROUTES))
    assert regions_in(history)[1]["regional.outside_unused"].severity == "warning"
