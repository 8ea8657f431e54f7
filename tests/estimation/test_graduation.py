import csv

import numpy as np
import pytest

from scbproj.estimation import (
    exposure,
    graduation,
    leecarter,
    published_life_tables,
    smoothing,
    standards,
)
from scbproj.estimation.counts import Flow
from scbproj.model.lifetable import life_expectancy, stationary_population

FIVES = range(0, 100, 5)


@pytest.mark.parametrize("seed", range(5))
def test_groups_keep_their_totals_and_stay_positive(seed):
    random = np.random.default_rng(seed)
    groups = random.gamma(0.5, 1000, (3, 2, 20)) * (random.random((3, 2, 20)) > 0.2)
    single = graduation.single_ages(groups, FIVES, 100)
    assert single.min() >= 0
    np.testing.assert_allclose(single.reshape(3, 2, 20, 5).sum(-1), groups, atol=1e-9)


def test_a_smooth_curve_is_recovered_from_its_groups():
    curve = 1000 + 500 * np.sin(np.arange(100) / 12)
    single = graduation.single_ages(curve.reshape(20, 5).sum(-1), FIVES, 100)
    np.testing.assert_allclose(single[5:-5], curve[5:-5], rtol=0.01)


def test_net_counts_keep_their_sign_and_a_missing_group_stays_missing():
    single = graduation.single_ages(np.array([10.0, -20.0, np.nan]), (5, 10, 15), 20)
    assert single[:15].reshape(3, 5).sum(-1) == pytest.approx([0, 10, -20])
    assert (single[10:15] < 0).all()
    assert np.isnan(single[15:]).all()


def test_periods_keep_totals_of_counts_and_means_of_rates():
    periods = np.array([[100.0], [200.0], [300.0]])
    counts = graduation.single_years(periods, 5, counts=True)
    rates = graduation.single_years(periods, 5, counts=False)
    assert counts.reshape(3, 5).sum(-1) == pytest.approx([100, 200, 300])
    assert rates.reshape(3, 5).mean(-1) == pytest.approx([100, 200, 300])
    assert (np.diff(rates[:, 0]) > 0).all()


def test_event_ages_are_split_between_two_cohorts():
    split = graduation.by_year_end_age(np.array([100.0, 10, 20, 40]), infant_share=0.9)
    assert split == pytest.approx([90, 10 + 5, 5 + 10, 10 + 40])


def test_events_and_persons_are_summed_before_dividing():
    events, at_risk = np.array([[1.0], [9.0]]), np.array([[100.0], [300.0]])
    flow = Flow((2023, 2024), events, at_risk)
    assert flow.pooled() == pytest.approx(10 / 400)
    assert flow.pooled("linear") == pytest.approx((1 + 18) / (100 + 600))
    assert exposure.year_weights(3, "exponential") == pytest.approx([0.49, 0.7, 1])


def test_a_constant_force_gives_its_own_risk_and_life_expectancy():
    risks = published_life_tables.risks_from_event_rates(
        np.full(22, 0.1), (0, 1, *range(5, 101, 5)), 90
    )
    assert life_expectancy(risks)[0] == pytest.approx(10, abs=0.1)
    assert risks[30:80] == pytest.approx(1 - np.exp(-0.1), rel=0.1)


def test_a_death_rate_above_one_gives_a_risk_below_one():
    rates = standards.death_rates(106)[0]
    rates[104] = 2.5
    assert published_life_tables.risks_from_event_rates(rates, range(106), 105).max() < 1
    assert stationary_population(published_life_tables.refitted(1 - np.exp(-rates), 105))[-1] > 0


def test_abridged_tables_give_the_un_life_expectancy(shared_data):
    with (shared_data / "un/sweden_mx_5x5.csv").open() as file:
        rows = list(csv.DictReader(file))
    with (shared_data / "un/sweden_period5_totals.csv").open() as file:
        published = [float(row["e0M"]) for row in csv.DictReader(file)]
    rates = np.array([float(row["mxM"]) for row in rows]).reshape(-1, 22)
    risks = published_life_tables.risks_from_event_rates(rates, (0, 1, *range(5, 101, 5)), 100)
    np.testing.assert_allclose(life_expectancy(risks)[:, 0], published, atol=0.05)


def test_kannisto_recovers_a_logistic_curve_and_fills_empty_ages():
    rates = 1 / (1 + np.exp(-0.13 * (np.arange(131) - 101)))
    risks = 1 - np.exp(-rates)
    at_risk = np.where(np.arange(131) < 96, 5000.0, 0.0)
    fitted = published_life_tables.kannisto(risks * at_risk, at_risk, range(80, 100))
    np.testing.assert_allclose(fitted[80:], rates[80:], rtol=1e-6)


def test_a_borrowed_profile_has_the_areas_own_level():
    standard, at_risk = np.array([0.01, 0.02, 0.04]), np.array([100.0, 100, 50])
    rates = smoothing.borrowed(np.array([0.0, 7, 3]), at_risk, standard)
    assert rates == pytest.approx(2 * standard)  # 10 events where 5 were expected


def test_smoothing_keeps_the_events_and_yields_to_plenty_of_data():
    random = np.random.default_rng(1)
    standard = standards.migration(101)
    truth = standard * np.exp(np.sin(np.arange(101) / 10))
    at_risk = np.array([[300.0], [1e8], [0.0]]) * np.ones(101)
    events = random.poisson(at_risk * truth).astype(float)
    thin, plenty, empty = smoothing.smoothed(events, at_risk, standard, 15.0)
    assert (thin * 300).sum() == pytest.approx(events[0].sum())
    assert np.abs(thin - truth).sum() < np.abs(events[0] / 300 - truth).sum() / 2
    np.testing.assert_allclose(plenty, events[1] / 1e8, rtol=1e-3)
    np.testing.assert_allclose(empty, standard)


def test_lee_carter_reproduces_the_outside_fit(shared_data):
    def column(name, header):
        with (shared_data / "leecarter" / name).open() as file:
            return np.array([float(row[header]) for row in csv.DictReader(file)])

    rates = column("ew_male_input.csv", "deaths") / column("ew_male_input.csv", "exposure")
    fit = leecarter.fit(rates.reshape(51, 101), np.arange(1961.0, 2012))
    close = {"rtol": 0, "atol": 1e-8}
    np.testing.assert_allclose(fit.a, column("lca_ax_bx.csv", "ax"), **close)
    np.testing.assert_allclose(fit.b, column("lca_ax_bx.csv", "bx"), **close)
    np.testing.assert_allclose(fit.k, column("lca_kt.csv", "kt"), **close)
    np.testing.assert_allclose(fit.drift("end_points"), column("lca_summary.csv", "drift"), **close)
    steps = np.arange(1, 51)[:, None]
    forecast = np.exp(fit.a + fit.b * fit.k[-1] + steps * fit.yearly_change("end_points"))
    np.testing.assert_allclose(forecast.ravel(), column("lca_forecast_mx.csv", "mx"), **close)


def test_the_drift_is_the_range_of_k_with_the_trends_sign():
    k = np.array([2.0, 3, -1, -2.5, -1.5])
    fit = leecarter.fit(np.exp(-4 + np.outer(k, [0.75, 0.25])), np.arange(2000.0, 2005))
    assert fit.drift() == pytest.approx(-5.5 / 4)
    assert fit.drift("end_points") == pytest.approx(-3.5 / 4)
