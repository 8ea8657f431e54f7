"""Each module of SCB's chapter 5 against a case worked by hand, read from its own sheet."""

import numpy as np
import pytest
from pytest import approx

from scbproj.estimation import modules
from scbproj.estimation.modules import Fall, GroupLevel, Return, Stay
from scbproj.estimation.settings import Settings
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.model.axes import FOREIGN, MEN, NATIVE, WOMEN
from scbproj.model.engine import project
from scbproj.model.history import History
from scbproj.problems import InputError
from tests.cases import having, read_history
from tests.estimation.histories import at_risk, by_age, codes, flat, projected, save, until_2024


@pytest.fixture
def estimated(tmp_path):
    """Only the options go through a workbook, since the counts take long to write."""

    def call(history, *options, **settings):
        chosen = Settings(smoothing=False, **settings)
        read = read_history(
            save(tmp_path / "h.xlsx", having(History(measures={}), chosen, *options))
        )
        return estimate(having(history, read.settings, *modules.present_in(read).values()))

    return call


def rates(made):
    """The men's death rates by year and age."""
    return -np.log1p(-projected(made, "death_risk")[:, 0, MEN])


def dying(rates_by_year):
    return at_risk(len(rates_by_year)) * -np.expm1(-rates_by_year)


def test_lee_carter_by_hand(estimated):
    # Rates fall 3% a year under age 50, and 1% from there. They reach 0.01 in 2022, the middle
    # of the five base years, which lies three years before the first projected one.
    fall = np.where(np.arange(101) < 50, 0.97, 0.99)
    history = flat(12, deaths=dying(0.01 * fall ** np.arange(-9, 3).reshape(-1, 1, 1, 1)))
    made = estimated(history, mortality_method="lee_carter")
    for age, factor in ((30, 0.97), (70, 0.99)):
        base = -np.log(np.mean([np.exp(-0.01 * factor**year) for year in range(-2, 3)]))
        assert rates(made)[[0, 10], age] == approx([base * factor**3, base * factor**13])


def test_causes_of_death_by_hand(estimated):
    # Two causes of 0.005 each in 2024. One falls 5% a year and the other not at all, so their
    # sum falls ever more slowly: from 2026 to 2027 by (0.95³ + 1) / (0.95² + 1).
    falling = 0.005 * 0.95 ** np.arange(-3, 1).reshape(-1, 1, 1, 1)
    deaths = dying(falling + 0.005)
    share = falling / (falling + 0.005)
    causes = {"Heart": until_2024(deaths * share), "Cancer": until_2024(deaths * (1 - share))}
    settings = {"mortality_method": "lee_carter", "mortality_years": 1}
    history = flat(4, deaths=deaths)
    made = estimated(history, modules.CauseDeaths(causes), causes_from=2027, **settings)
    together = 0.01 * (2 / (0.95**-3 + 1)) ** (2 / 3)  # two years at the pace of all deaths
    assert rates(made)[1, 60] == approx(together)
    assert rates(made)[2, 60] == approx(together * (0.95**3 + 1) / (0.95**2 + 1))
    assert rates(made)[49, 60] == approx(together * (0.95**50 + 1) / (0.95**2 + 1))


def test_a_constant_fall_by_hand(estimated):
    falls = modules.MortalityDecline((Fall(0, 0.02), Fall(80, 0.01), Fall(80, 0.0, WOMEN)))
    risks = projected(estimated(flat(), falls), "death_risk")[0, 0]
    assert risks[MEN, [79, 80]] == approx([1 - 0.99 ** (0.98**3), 1 - 0.99 ** (0.99**3)])
    assert risks[WOMEN, 80] == approx(0.01)


def groups():
    workers, refugees = by_age(5, {25: 50}), by_age(5, {10: 20, 35: 30})
    parts = {"Workers": until_2024(workers), "Refugees": until_2024(refugees)}
    return workers + refugees, modules.GroupImmigration(parts)


def test_country_groups_and_the_family_stream_by_hand(estimated):
    # Workers go from 100 to 200 in two years. Of the 100 refugees, 20 were relatives of last
    # year's. The other 80 go to 180: 130 + 0.2·100, 180 + 0.2·150, 180 + 0.2·210.
    whole, parts = groups()
    levels = modules.GroupLevels((GroupLevel("Workers", 200), GroupLevel("Refugees", 180, 0.2)))
    made = estimated(flat(immigration=whole), parts, levels, transition_years=2)
    arrivals = projected(made, "immigrants")[:3].sum(axis=(1, 2))
    assert arrivals[:, 25] == approx([150, 200, 200])
    assert arrivals[:, 10] == approx(0.4 * np.array([150, 210, 222]))
    assert arrivals.sum(axis=1) == approx([300, 410, 422])


def test_return_migration_by_hand(estimated):
    # Of each sex, 100 natives left at 30 in 2023 and 200 in 2024, so 150 will in 2025. A fifth
    # return after one year, and a tenth after two.
    emigrants = by_age(2, {30: [100, 200]}, origins=2)
    history = flat(2, 2, emigration=emigrants, immigration=by_age(2, {40: 7}, origins=2))
    returns = modules.ReturnRates((Return(range(1, 2), 0.2), Return(range(2, 3), 0.1)))
    arrivals = projected(estimated(history, returns), "immigrants")[:2, :, MEN]
    assert arrivals[:, NATIVE, 31:33] == approx(np.array([[40, 10], [30, 20]]))
    assert arrivals.sum(axis=-1) == approx(np.array([[50, 7], [50, 7]]))


def test_with_return_migration_a_chosen_level_is_that_of_the_foreign_born(estimated):
    history = flat(2, 2, immigration=by_age(2, {40: 7}, origins=2))
    returns = modules.ReturnRates((Return(range(1, 2), 0.2),))
    made = estimated(history, returns, long_run_immigration=100)
    assert projected(made, "immigrants")[-1, FOREIGN].sum() == approx(100)


def test_the_duration_correction_by_hand(estimated):
    # 202,000 foreign-born have a risk of 0.01 by age: 2,020 emigrants. By stay they are
    # 20,000·0.05 + 182,000·0.005 = 1,910. Next year 1,000 are new, and 200,090 have stayed.
    history = flat(
        origins=2,
        deaths=at_risk(5, 2) * 0,
        emigration=at_risk(5, 2) * 0.01,
        immigration=by_age(5, {30: 500}, origins=2),
    )
    stays = modules.Durations((Stay((0, 0), 20_000, 0.05), Stay((1, None), 182_000, 0.005)))
    made = estimated(history, stays)
    second = 1000 * 0.05 + 200_090 * 0.005
    assert projected(made, "emigration_factor")[:2] == approx([1910 / 2020, second / 2010.9])
    emigrants = project(made.assumptions).emigration[:2, FOREIGN].sum(axis=(1, 2))
    assert emigrants == approx([1910, second])


def orders():
    first, second = by_age(5, {25: 500, 30: 300}, sexes=1), by_age(5, {32: 400}, sexes=1)
    return first + second, modules.ParityBirths({"1": until_2024(first), "2": until_2024(second)})


def test_the_cohort_parity_model_by_hand(estimated):
    # Half have a first child at 25, and 0.6 of the others at 30: 0.5·0.4 = 20% stay childless.
    # Half the mothers have a second at 32. For 4% childless, both chances of staying are squared.
    births, parts = orders()
    made = estimated(flat(births=births), parts, long_run_childlessness=0.04, transition_years=1)
    fertility = projected(made, "fertility")[:, 0, 0, [25, 30, 32]]
    assert fertility[0] == approx([0.75, 0.5 * 0.84, 0.8 / 2])
    assert fertility[2] == approx([0.75, 0.5 * 0.84, 0.92 / 2])
    assert fertility[7] == approx([0.75, 0.25 * 0.84, 0.96 / 2])
    at = [made.cohorts.born.index(year) for year in (1990, 1995, 2000)]
    assert made.cohorts.childless[at] == approx([0.2, 0.08, 0.04])
    assert made.cohorts.children[at] == approx([1.2, 1.38, 1.44])


def test_first_births_that_are_put_off_are_made_up_for_in_every_cohort():
    # They move from 25 and 30 to 26 and 31 at once, so the first year has none.
    births, parts = orders()
    settings = Settings(smoothing=False, mean_age_shift=1, transition_years=1)
    made = estimate(having(flat(births=births), parts), settings)
    fertility = projected(made, "fertility")[:2, 0, 0, [25, 26, 30, 31]]
    assert fertility == approx(np.array([[0, 0, 0, 0], [0, 0.5, 0, 0.3]]))
    assert made.cohorts.childless == approx(0.2)


def test_constant_mortality_is_constant_with_causes_too():
    deaths = dying(0.01 * 0.95 ** np.arange(4).reshape(-1, 1, 1, 1))
    history = having(flat(4, deaths=deaths), modules.CauseDeaths({"All": until_2024(deaths)}))
    made = estimate(history, Settings(mortality_method="constant"))
    assert rates(made)[-1] == approx(rates(made)[0])
    assert "unused_causes" in codes(made)


def test_a_module_that_cannot_be_used_says_so(estimated):
    stays = modules.Durations((Stay((0, None), 1000, 0.01),))
    made = estimated(flat(), stays, modules.ReturnRates((Return(range(1, 2), 0.2),)))
    assert {"unused_durations", "unused_returns"} <= set(codes(made))
    assert made.assumptions.basis.modules == ()


def test_parts_that_miss_the_whole_draw_a_warning(estimated):
    whole, parts = groups()
    assert "parts_differ" in codes(estimated(flat(immigration=whole * 1.1), parts))
    assert "parts_differ" not in codes(estimated(flat(immigration=whole), parts))


@pytest.mark.parametrize(
    ("option", "code", "place"),
    [
        (modules.GroupLevels((GroupLevel("Students", 5),)), "unknown_group", "groups!A5"),
        (modules.GroupLevels((GroupLevel("Workers"),) * 2), "row_twice", "groups!A6:D6"),
        (modules.ReturnRates((Return(range(2), 0.1),)), "years_abroad", "migration!A5"),
        (modules.ReturnRates((Return(range(1, 7), 0.2),)), "returns_sum", "migration!B5"),
        (modules.ReturnRates((Return(range(1, 3), 0.1),) * 2), "row_twice", "migration!A6"),
        (modules.Durations((Stay((1, None), 5, 0.1),)), "stays_gap", "stay!B5"),
        (modules.Durations((Stay((0, 4), 5, 0.1), Stay((4, None), 5, 0.1))), "stays_overlap", "B6"),
        (modules.Durations((Stay((0, None), 5, 10),)), "not_allowed", "stay!D5"),
        (modules.MortalityDecline((Fall(20, 0.02),)), "decline_from_zero", "mortality!A5"),
        (modules.MortalityDecline((Fall(0, 2),)), "not_allowed", "mortality!C5"),
    ],
)
def test_a_bad_row_is_refused_with_its_cell(estimated, option, code, place):
    whole, parts = groups()
    with pytest.raises(InputError) as refused:
        estimated(flat(origins=2, immigration=np.repeat(whole, 2, axis=1)), parts, option)
    assert codes(refused.value) == [code]
    assert str(refused.value.problems[0].place).endswith(place)
