"""Back-tests: the scores by hand, a history with a known surprise, and the command."""

from dataclasses import replace

import numpy as np
import pytest

from scbproj.estimation.settings import Settings
from scbproj.evaluation.backtest import Backtest, backtest
from scbproj.evaluation.naive import hamilton_perry
from scbproj.features.uncertainty.path_measures import Measure
from scbproj.model.axes import WOMEN
from scbproj.model.engine import project
from scbproj.problems import InputError
from tests.cases import flat, having
from tests.estimation.histories import history_of
from tests.regions.making import save_history
from tests.report.making import Written


def history(surprise=0.0, years=9):
    """An unchanging population from the end of 2000, but for extra immigrants aged 70 in 2008."""
    ages = np.arange(82)
    rates = {
        "open_age": 80,
        "death_risk": 0.00005 * np.exp(0.07 * ages),  # low, since the estimate lets it fall
        "emigration_risk": 0.02,
        "fertility": 0.04,
    }
    start = project(flat(years=1500, immigrants=1000, **rates)).population[-1]
    immigrants = np.full((years, 1, 2, 82), 1000.0)
    immigrants[7:8, 0, WOMEN, 70] += surprise * start.sum()
    assumptions = flat(years=years, start=start, immigrants=immigrants, **rates)
    return history_of(replace(assumptions, first_year=2001, last_year=2000 + years)), start.sum()


@pytest.fixture(scope="module")
def surprised():
    return history(surprise=0.25)


def test_scores_by_hand():
    values = {
        "observed": [100, 200, 50, 0, np.nan],
        "projected": [110, 140, 60, 5, 5],
        "unchanged": [100, 100, 100, 5, 5],
        "trend": [90, 240, 50, 5, 5],
        "hamilton_perry": [130, 180, 25, 5, 5],
        "lower_95": [90, 100, 55, 0, 0],
        "lower_80": [100, 120, 58, 0, 0],
        "upper_80": [120, 160, 62, 9, 9],
        "upper_95": [130, 200, 65, 9, 9],
    }
    test = Backtest(
        measures=(Measure("population"),),
        base_years=np.array([2000, 2001, 2000, 2002, 2003]),
        years=np.array([2001, 2002, 2002, 2003, 2004]),
        values={name: np.array(column, dtype=float)[:, None] for name, column in values.items()},
        modelled=False,
        problems=(),
    )
    assert test.horizons == [1, 2]
    np.testing.assert_allclose(np.ravel(test.scores(1)), [2, 0.2, -0.1, 0.25, 0.15, 0.5, 1, 0.2])
    np.testing.assert_allclose(np.ravel(test.scores(2)), [1, 0.2, 0.2, 1, 0, 0, 0, 0.5])


def test_a_surprise_is_an_error_in_its_own_year_and_ages(surprised):
    test = backtest(surprised[0], [2006])
    calm, shaken = test.scores(1), test.scores(2)
    np.testing.assert_allclose(calm.error, 0, atol=0.002)
    assert calm.within_80[0] == 1
    # A quarter more than was projected is a fifth of what was observed.
    np.testing.assert_allclose(
        np.array(shaken)[:, 0], [1, 0.2, -0.2, 0.2, 0.2, 0, 0, 0.2], atol=0.001
    )
    wrong = [
        m.group.span
        for m, e in zip(test.measures, shaken.error, strict=True)
        if e > 0.01 and m.group
    ]
    assert wrong == ["65–79"]


def test_the_naive_forecasts_by_hand(surprised):
    found, persons = surprised
    values = backtest(found, [2008]).values
    assert values["unchanged"][0, 0] == pytest.approx(1.25 * persons)
    assert values["trend"][0, 0] == pytest.approx((1.25 + 0.25 / 5) * persons)


def test_hamilton_perry_by_hand():
    before, now = np.full(91, 100.0), np.full(91, 100.0)
    now[15], now[:5], now[90] = 150, 50, 300
    ahead = hamilton_perry({2000: before, 2005: now}, [1, 5, 10])
    # Those who turn 15 grow by half, and the 150 go on to be 20 and then 25.
    assert ahead[1, [15, 20]] == pytest.approx([150, 150])
    assert ahead[2, [15, 20, 25]] == pytest.approx([150, 150, 150])
    assert ahead[0, 20] == pytest.approx(110)
    assert ahead[1, 0] == pytest.approx(50 * 2550 / 2500)  # as ages 20-44
    assert ahead[1, 90] == pytest.approx(800 * 300 / 600)  # from those who were 85 or older
    assert np.isnan(hamilton_perry({2001: before, 2005: now}, [5])).all()


def test_nothing_after_the_base_year_reaches_the_forecasts(surprised):
    calm, shaken = (backtest(each, [2007]).values for each in (history()[0], surprised[0]))
    same = {name for name in calm if np.array_equal(calm[name], shaken[name], equal_nan=True)}
    assert calm.keys() - same == {"observed"}


def test_settings_that_may_be_hindsight_are_warned_of(surprised):
    settings = Settings(long_run_fertility=2.0, first_year=2005, last_year=2006)
    test = backtest(having(surprised[0], settings), [2007])
    assert test.years.tolist() == [2008, 2009]
    assert "backtest.foresight" in [problem.code for problem in test.problems]


@pytest.mark.parametrize(
    ("years", "asked", "code"),
    [
        (9, [2009], "not_a_base_year"),
        (9, [1990], "not_a_base_year"),
        (4, [], "too_short"),
    ],
)
def test_base_years_that_cannot_be_used(years, asked, code):
    with pytest.raises(InputError) as refused:
        backtest(history(years=years)[0], asked)
    assert refused.value.problems[0].code == f"backtest.{code}"


def test_the_command_prints_and_writes_the_scores(cli, tmp_path, surprised):
    save_history(tmp_path / "h.xlsx", replace(surprised[0], modelled=True))
    call = cli("backtest", "h.xlsx", "--base-years", 2006, 2007, "-o", "out.xlsx")
    assert "modelled" in call.out
    rows = [line.split() for line in call.out.splitlines()]
    assert ["1", "2", "10.0%", "-10.0%", "10.0%", "10.0%", "50.0%", "50.0%", "10.0%"] in rows

    book = Written(tmp_path / "out.xlsx")
    one_year = next(row for row in book.rows("Back-test") if row[0] == 1)
    np.testing.assert_allclose(one_year[:8], [1, 2, 0.1, -0.1, 0.1, 0.1, 0.5, 0.5], atol=0.001)
    cases = {row[:3]: row[3:5] for row in book.rows("Back-test by year")}
    persons = surprised[1]
    assert cases[2006, 2008, "Population"] == pytest.approx((1.25 * persons, persons), rel=0.001)


def test_a_refusal_names_the_years_and_writes_nothing(cli, tmp_path, surprised):
    save_history(tmp_path / "h.xlsx", surprised[0])
    call = cli("backtest", "h.xlsx", "--base-years", 2009, "-o", "out.xlsx")
    assert (call.code, "Choose among 2000–2008" in call.err) == (1, True)
    assert not (tmp_path / "out.xlsx").exists()


def test_a_history_set_to_follow_published_rates_is_tested_without_them():
    known = history()[0]
    chosen = Settings(fertility_method="published", mortality_method="published")
    published = replace(known, published={"population": known.measures["population"]})
    test = backtest(having(published, chosen), [2008])
    assert "backtest.published" in [problem.code for problem in test.problems]
    assert abs(test.errors("projected")[0, 0]) < 0.001
