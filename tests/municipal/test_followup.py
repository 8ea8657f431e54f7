from dataclasses import replace

import numpy as np
import pytest

from scbproj.evaluation import followup_report
from scbproj.evaluation.followup import follow_up
from scbproj.features.compute import compute
from scbproj.features.regions.region_data import Regions
from scbproj.model.age_groups import AgeGroup
from scbproj.model.history import History
from scbproj.problems import InputError
from tests.cases import flat, having
from tests.municipal.making import codes, observed, rows_of

PROJECTED = {"open_age": 60, "years": 3, "start": {range(40, 50): 50}, "move_out_risk": 0}


def results(*options):
    """1,000 persons, of whom a tenth die each year, and 20 who move in at age 30."""
    assumptions = flat(**PROJECTED, death_risk={range(41, 62): 0.1}, movers_in={30: 10})
    return compute(having(assumptions, *options))


def people(count, ages=101, at=45):
    """Half men and half women, all of one age."""
    return np.outer([count / 2, count / 2], np.arange(ages) == at)


def history(**measures):
    population = observed({2024: people(1000), 2025: people(900), 2026: people(850)})
    return History(measures={"population": population} | measures)


def test_totals_and_the_headline():
    followed = follow_up(results(), history())
    assert followed.years == (2025, 2026)
    assert followed.totals.projected == pytest.approx([1000, 920, 850])
    assert followed.totals.difference == pytest.approx([0, 20, 0])
    assert followup_report.headline(followed)["en"].endswith("850, just as projected.")


def test_the_causes_sum_to_the_difference():
    seen = history(
        population=observed({2024: people(996), 2025: people(900)}),
        births=observed({2025: [3, 4]}, ages=(20, 30), last_age=49, unknown_age=np.ones((1,) * 4)),
        deaths=observed({2025: people(110)}),
    )
    followed = follow_up(results(), seen)
    # Observed net migration is 900 − 996 − 8 + 110 = 6, against 20.
    assert followed.causes() == pytest.approx({"start": 4, "births": -8, "deaths": 10, "moved": 14})
    assert followed.components["moved"].observed == pytest.approx([6])
    assert codes(followed.problems, "warning") == ["followup.other_start"]
    assert followup_report.headline(followed)["sv"].endswith("20 personer (2,22 procent) för hög.")


def test_domestic_and_international_moves_are_causes_apart():
    counts = {"births": 0, "deaths": 110, "moves_in": 30, "moves_out": 24, "immigration": 9}
    seen = history(
        population=observed({2024: people(1000), 2025: people(900)}),
        emigration=observed({2025: people(4)}),
        **{name: observed({2025: people(count)}) for name, count in counts.items()},
    )
    run = results()
    followed = follow_up(run, seen)
    # The observed events lead to 901, so the statistics hold an adjustment of −1.
    causes = {"start": 0, "births": 0, "deaths": 10, "net_moves": 14, "net_migration": -5}
    assert followed.causes() == pytest.approx(causes | {"adjustment": 1})
    rows = rows_of(followup_report.pages(followed, run, seen, ("a", "b"), "en")[0].tables[2])
    assert rows["Deaths"] == pytest.approx([100, 110, -10, -1 / 11])
    assert rows["Net domestic moves"] == pytest.approx([20, 6, 14, np.nan], nan_ok=True)


def test_net_migration_is_held_against_the_net_or_the_gross_that_was_observed():
    run = compute(flat(**PROJECTED, net_migrants={30: 10}))
    net = {"net_migration": observed({2025: people(12)})}
    gross = {"immigration": observed({2025: people(15)}), "emigration": observed({2025: people(3)})}
    for measures in (net, gross):
        components = follow_up(run, history(**measures)).components
        assert components["net_migration"].difference[0] == pytest.approx(8)
        assert "immigration" not in components


def test_a_missing_measure_or_cell_is_never_a_zero():
    gap = people(90)
    gap[0, 7] = np.nan
    followed = follow_up(results(), history(deaths=observed({2025: people(110), 2026: gap})))
    assert list(followed.components) == ["deaths", "change"]
    assert followed.components["deaths"].observed == pytest.approx([110, np.nan], nan_ok=True)
    assert followed.causes() == {}
    assert "followup.absent" in codes(followed.problems)


def test_a_higher_open_age_in_the_history_is_folded_into_the_projections():
    seen = history(population=observed({2025: people(800) + people(100, at=70)}))
    table = {k: np.asarray(v) for k, v in followup_report.tidy(follow_up(results(), seen)).items()}
    assert list(table) == ["year", "age", "sex", "projected", "observed"]
    assert [column[-1] for column in table.values()] == [2025, 60, "women", 0, 50]
    assert table["projected"][table["age"] == 30].tolist() == [10, 10]


def test_grouped_ages_and_no_sex():
    seen = history(population=observed({2025: [15, 500, 400]}, ages=(0, 40, 45)))
    followed = follow_up(results(), seen)
    assert followed.by_age.projected.ravel() == pytest.approx([20, 360, 540])
    assert set(np.asarray(followup_report.tidy(followed)["sex"])) == {"all"}
    assert followed.of_group(followed.by_age, AgeGroup(40)).observed == 900
    assert np.isnan(followed.of_group(followed.by_age, AgeGroup(20, 44)).projected)


def areas():
    start = flat(**PROJECTED).start * np.reshape([0.6, 0.3, 0.1], (3, 1, 1, 1))
    return Regions(codes=("01", "02", "03"), start=start, groups={"North": ("01", "02")})


def by_area(counts, **fields):
    by_region = [people(count)[None] for count in counts.values()]
    return observed({2025: by_region}, regions=tuple(counts), **fields)


def test_areas_are_matched_by_code_and_others_are_left_out():
    seen = history(
        population=by_area({"3": 80, "9": 5000, "1": 560, "2": 260}),
        moves_in=by_area({"1": 30, "2": 20, "3": 10}),
        moves_out=by_area({"1": 15, "2": 15, "3": 15}),
    )
    run = results(areas())
    followed = follow_up(run, seen)
    assert followed.totals.observed[-1] == 900
    assert "moves_in" not in followed.components  # the areas' moves include those between them
    assert followed.components["net_moves"].difference == pytest.approx([20 - 15])
    rows = rows_of(followup_report.pages(followed, run, seen, ("a", "b"), "en")[2].tables[0])
    assert {name: row[2] for name, row in rows.items()} == {
        "01": 560,
        "02": 260,
        "03": 80,
        "North": 820,
    }
    assert sum(rows[code][1] for code in ("01", "02", "03")) == pytest.approx(920)


def test_a_history_without_the_areas_follows_up_the_whole():
    followed = follow_up(results(areas()), history())
    assert followed.by_region is None
    assert "followup.no_regions" in codes(followed.problems, "note")


@pytest.mark.parametrize(
    ("measures", "code"),
    [
        ({"deaths": observed({2025: people(9)})}, "no_population"),
        ({"population": observed({2024: people(1000)})}, "no_years"),
        ({"population": observed({2025: people(900)}, last_age=100)}, "some_ages"),
        ({"population": observed({2025: people(9000)})}, "other_area"),
    ],
)
def test_a_history_that_cannot_be_compared_is_refused(measures, code):
    with pytest.raises(InputError) as refused:
        follow_up(results(), History(measures=measures))
    assert codes(refused.value.problems, "error") == [f"followup.{code}"]


@pytest.mark.parametrize(
    ("title", "sizes", "counted"),
    [
        ("02 Hamnen – Staden", (9000, 1000), 1000),
        ("02 Nya hamnen", (100, 1000), 1000),
        ("Hamnen", (700, 300), 1000),  # a town that shares its name with a district
    ],
)
def test_one_regions_results_are_held_to_that_region(title, sizes, counted):
    both = [[people(size)] for size in sizes]
    population = observed({2024: both, 2025: both}, regions=("01", "02"))
    seen = History(measures={"population": population}, region_names={"02": "Hamnen"})
    followed = follow_up(compute(replace(results().given, title=title)), seen)
    assert followed.totals.observed == pytest.approx([counted] * 2)
