"""The start from the recent level, breaks in a history, and the check of the first year."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import scbproj
from benchmarks.accuracy import panels
from scbproj.estimation.estimate import until
from scbproj.estimation.first_year import first_year_warnings
from scbproj.estimation.method import BLEND
from scbproj.estimation.settings import Settings
from scbproj.estimation.sheets.setting_sheet import _listed_years
from scbproj.evaluation.rollover import roll_over
from scbproj.features.compute import compute
from scbproj.features.regions.estimating.area_and_regions import area_study, estimate
from scbproj.model.axes import MEN
from scbproj.model.engine import project
from scbproj.model.history import History, Observed
from scbproj.problems import InputError
from tests.estimation.histories import by_age, codes, flat, observed, projected
from tests.estimation.test_official_round import town

RECENT = Settings(smoothing=False, mortality_method="constant", towards_trend=False)
CREDIBILITY = 202_000 / 217_000
"""The recent level's first weight in a `flat` history, which has 202,000 inhabitants."""
AGES = np.minimum(1, np.exp(-(((np.arange(101) - 40).clip(0) / 46) ** 6)))
"""An age structure with about 82 persons in all."""


def warnings(made):
    return {p.code.split(".")[1]: p.message() for p in made.problems if p.severity == "warning"}


def steady(sizes, last_year=2024):
    """A history of population alone, with one age structure and these totals."""
    persons = np.multiply.outer(sizes, AGES / AGES.sum() / 2)[:, None, None] * np.ones((2, 1))
    return History(measures={"population": observed(persons, last_year + 1 - len(sizes))})


def totals(made):
    return project(made.assumptions).population.sum(axis=(1, 2, 3))


@pytest.mark.parametrize(
    ("flow", "schedule", "per_person"),
    [("immigration", "immigrants", 1), ("emigration", "emigration_risk", 1 / 1000)],
)
def test_a_flow_starts_near_its_recent_level_and_goes_to_its_mean(flow, schedule, per_person):
    history = flat(2, **{flow: by_age(2, {30: [100, 40]})})
    recent, mean = (0.2 * 100 + 40) / 1.2, 70
    wanted = mean + CREDIBILITY * 0.55 ** np.array([0, 1, 40]) * (recent - mean)
    found = projected(estimate(history, RECENT), schedule)[[0, 1, 40], 0, MEN, 30]
    assert found == approx(wanted * per_person)


def test_net_migration_starts_near_its_recent_level():
    net = by_age(2, {30: [100, 40]})
    history = flat(2, immigration=None, emigration=None, net_migration=net)
    first_years = [
        projected(estimate(history, replace(RECENT, recent_start=on)), "net_migrants")[0].sum()
        for on in (False, True)
    ]
    assert np.diff(first_years) == approx(2 * (50 - 70) * CREDIBILITY)


def test_a_rounds_peak_in_the_first_year_is_not_passed_on_whole():
    risk = projected(estimate(town(), RECENT), "emigration_risk")[0, 0, MEN, 30]
    assert risk == approx(0.04 * CREDIBILITY + 0.06 * (1 - CREDIBILITY))


def test_the_recorded_weights_are_what_a_past_year_adds_to_a_projected_one(tmp_path):
    def grown(extra):
        """The history in which `extra` persons more moved in during 2023."""
        persons = by_age(21, {range(101): 100})
        persons[-2, ..., 55] += extra / 2
        persons[-1, ..., 56] += extra / 2
        return History(measures={"population": observed(persons, 2004)})

    usual, more = (estimate(grown(extra), Settings(last_year=2030)) for extra in (0, 100))
    added = (projected(more, "net_migrants") - projected(usual, "net_migrants")).sum(axis=(1, 2, 3))
    weights = more.assumptions.basis.migration_weights
    assert [sum(by_year.values()) for by_year in weights.values()] == approx([1] * 6)
    assert added[:3] / 100 == approx([weights[year][2023] for year in range(2025, 2028)], abs=0.03)
    scbproj.write(more.assumptions, tmp_path / "a.xlsx")
    assert scbproj.read(tmp_path / "a.xlsx").basis.migration_weights == weights


@pytest.mark.parametrize("years_ago", [0, 1, 6])
@pytest.mark.parametrize("after", [5300, 10_000, 3000])
def test_a_step_is_named_and_is_not_carried_on(years_ago, after):
    made = estimate(steady([5000] * (14 - years_ago) + [after] * (years_ago + 1)))
    always = estimate(steady([after] * 15))
    assert f"{2024 - years_ago} (from 5,000 to {after:,})" in warnings(made)["breaks"]
    assert "first_year" not in warnings(made)
    assert totals(made)[15] == approx(totals(always)[15], rel=0.01)
    assert made.levels["men"].assumed[2025] == approx(always.levels["men"].assumed[2025], abs=0.5)


def test_growth_over_several_years_is_no_break():
    assert "breaks" not in codes(estimate(steady([5000] * 11 + [5300, 5700, 6000, 6050])))


def test_the_analyst_keeps_or_leaves_out_years():
    history = steady([5000] * 12 + [5300] * 3)
    left_out, kept = estimate(history), estimate(history, Settings(years_kept=(2022,)))
    assert 2022 not in left_out.assumptions.basis.base_years["migration"]
    assert "breaks" not in codes(kept)
    assert totals(kept)[10] > totals(left_out)[10] + 200
    confirmed = estimate(history, Settings(years_left_out=(2022,)))
    assert "breaks" not in codes(confirmed)
    assert totals(confirmed) == approx(totals(left_out))

    arrivals = flat(immigration=by_age(5, {30: [10, 10, 500, 10, 10]}))
    made = estimate(arrivals, replace(RECENT, years_left_out=(1999, 2022)))
    assert projected(made, "immigrants")[:, 0, MEN, 30] == approx(10)
    assert made.levels["immigration"].observed[2022] == 1000
    assert "1999" in warnings(made)["years_outside"]
    with pytest.raises(InputError, match="nothing remains"):
        estimate(arrivals, Settings(years_left_out=tuple(range(2020, 2025))))


@pytest.mark.parametrize(
    ("typed", "years"),
    [
        ("2016; 2020–2021", (2016, 2020, 2021)),
        ("2020, 2016 och 2018", (2016, 2018, 2020)),
        ("2019.202", ()),  # what Swedish Excel makes of 2019,2020
        ("2020-21", ()),
        ("2021-2020", ()),
        ("20192020", ()),
    ],
)
def test_years_as_they_are_typed(typed, years):
    assert _listed_years(typed) == years


def test_the_earlier_method_finds_no_breaks():
    study = area_study(steady([5000] * 12 + [9000] * 3), Settings(method="long_run_means"))
    assert study.counts.flows["net_migration"].years == tuple(range(2011, 2025))


def regions(sizes, measure="population", ages=AGES):
    """`sizes` are by year and region."""
    persons = np.array(sizes)[..., None] * ages / np.sum(ages, axis=-1, keepdims=True) / 2
    values = persons[:, :, None, None] * np.ones((2, 1))
    years, names = tuple(range(2025 - len(sizes), 2025)), tuple("ABC"[: len(sizes[0])])
    counted = Observed(values=values, years=years, ages=tuple(range(101)), regions=names)
    return History(measures={measure: counted})


def by_region(made):
    return compute(made.assumptions).regional.outcome.population.sum(axis=(2, 3))


@pytest.mark.parametrize("years_ago", [0, 5])
@pytest.mark.parametrize("later", [[20_000, 20_000, 3000], [18_500, 18_500, 3000]])
def test_a_district_that_appears_in_one_year_keeps_its_share(later, years_ago):
    sizes = [[20_000, 20_000, 0]] * (12 - years_ago) + [later] * (years_ago + 1)
    made = estimate(regions(sizes), Settings(last_year=2040))
    last = by_region(made)[-1].sum(axis=-1)
    assert last[2] / last.sum() == approx(3000 / sum(later), rel=0.05)
    assert f"C in {2024 - years_ago} (from 0 to 3,000)" in warnings(made)["breaks"]
    assert made.assumptions.basis.regional_breaks["C"] == (2024 - years_ago,)


@pytest.mark.parametrize("growth", [[300, 700, 1200, 1600], [0, 0, 200, 900], [0, 800, 1000, 1050]])
def test_a_new_district_that_is_being_built_is_no_break(growth):
    sizes = [[20_000, 20_000, built] for built in [0] * 9 + growth]
    assert "breaks" not in codes(estimate(regions(sizes), Settings(last_year=2030)))


def test_a_university_town_keeps_its_students_with_mid_year_counts():
    students = AGES * np.where((np.arange(101) >= 19) & (np.arange(101) < 25), 3, 1)
    history = regions([[30_000, 60_000]] * 12, "mid_year_population", np.stack([students, AGES]))
    young = by_region(estimate(history, Settings(last_year=2033)))[:, 0, 19:25].sum(axis=-1)
    assert young[-1] == approx(young[0], rel=0.1)


def test_a_first_year_far_from_the_last_three_is_warned_of_unless_it_is_typed():
    arrivals = by_age(10, {30: [3000] * 7 + [500] * 3})
    made = estimate(flat(10, immigration=arrivals), replace(RECENT, recent_start=False))
    said = warnings(made)["first_year"]
    assert "4,500 in 2025 lies far outside the 1,000 to 1,000 of 2022–2024" in said
    assert "Immigration, 4,500" in said
    assumptions = made.assumptions
    assert not any("far outside" in p.message() for p in assumptions.estimate_warnings)
    assert not list(first_year_warnings(assumptions, project(assumptions), {"movers_in"}))
    assert "first_year" not in warnings(estimate(flat(10, immigration=arrivals), RECENT))

    lenient = replace(RECENT, recent_start=False, varied=replace(BLEND, first_year_deviations=30))
    assert "first_year" not in warnings(estimate(flat(10, immigration=arrivals), lenient))

    doubled = replace(assumptions, fertility=2 * assumptions.fertility)
    births, _ = first_year_warnings(doubled, project(doubled))
    assert (births.values["low"], births.values["what"]["en"]) == (1000, "Births")


def test_the_estimates_net_outflow_survives_edits_that_thin_the_old(shared_data):
    history = panels.Case(panels.panel("linkoping"), "0580", 1984).history
    at_home = {n: m for n, m in history.measures.items() if not n.endswith("migration")}

    def without_movers(method):
        settings = Settings(varied=method, last_year=2010)
        made = estimate(replace(history, measures=at_home), settings).assumptions
        return project(replace(made, movers_in=0 * made.movers_in))

    assert without_movers(BLEND).population.min() >= 0
    with pytest.raises(InputError, match="more persons than there are"):
        without_movers(replace(BLEND, no_net_from_age=None))


def test_rollover_says_that_the_method_has_been_revised():
    history = flat(3, immigration=by_age(3, {30: 10}))
    last = estimate(until(history, 2023), Settings(last_year=2028)).assumptions
    released = replace(last, basis=replace(last.basis, revision=1))
    assert "method_revised" in codes(roll_over(compute(released), history))
    assert "method_revised" not in codes(roll_over(compute(last), history))
