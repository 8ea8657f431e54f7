"""Each indicator, on a case that can be worked by hand."""

import numpy as np
import pytest

from scbproj.features.compute import compute
from scbproj.model.axes import FOREIGN, MEN, NATIVE, WOMEN
from scbproj.report.indicator_tables import indicator_values
from tests.cases import flat


def of(**fields):
    """Each indicator's values for the base year and the one projected year."""
    return indicator_values(compute(flat(**fields)))


def test_crude_rates_use_the_mean_population():
    # 1,000 women bear 100 children, 50 men die and 150 arrive: from 1,900 to 2,100 persons.
    found = of(
        start={(0, WOMEN, 29): 1000, (0, MEN, 79): 900},
        fertility={30: 0.1},
        death_risk={80: 1 / 18},
        immigrants={(0, MEN, 40): 150},
    )
    names = ("birth_rate", "death_rate", "net_migration_rate", "natural_increase", "growth")
    assert [found[name][1] for name in names] == pytest.approx([50, 25, 75, 50, 200 / 1900])
    assert all(np.isnan(found[name][0]) for name in names)


def test_fertility_does_not_depend_on_how_many_women_there_are():
    start = {(0, WOMEN, 19): 10, (0, WOMEN, 29): 5000}  # and nobody turns 40
    found = of(start=start, fertility={20: 0.5, 30: 1.0, 40: 0.1})
    assert found["total_fertility"][1] == pytest.approx(1.6)
    assert found["mean_age_at_birth"][1] == pytest.approx((10 + 30 + 4) / 1.6)


def test_origins_are_weighted_by_their_size():
    found = of(
        origins=2,
        start={(NATIVE, WOMEN, 29): 300, (FOREIGN, WOMEN, 29): 100},
        fertility={(NATIVE, 0, 30): 1.0, (FOREIGN, 0, 30): 2.0},
    )
    assert found["total_fertility"][1] == pytest.approx(1.25)
    assert found["foreign_share"] == pytest.approx([100 / 400, 100 / 900])


def test_net_reproduction_and_infant_mortality():
    # Of 1,000 children 400 are girls. A tenth of those die at once, and a fifth of the boys.
    found = of(
        start={(0, WOMEN, 29): 500},
        fertility={30: 2.0},
        death_risk={(0, WOMEN, 0): 0.1, (0, MEN, 0): 0.2},
        boys_share=0.6,
    )
    assert found["net_reproduction"][1] == pytest.approx(2.0 * 0.4 * 0.9)
    assert found["infant_mortality"][1] == pytest.approx(40 + 120)


def test_life_expectancy_when_all_die_in_one_year():
    # Those who live through 80 year ends, and die before the next, reach 80 on average.
    found = of(start=100, death_risk={(0, MEN, 80): 1, (0, WOMEN, 85): 1})
    names = [f"life_expectancy_{name}" for name in ("men", "women", "65_men", "65_women")]
    assert [found[name][1] for name in names] == pytest.approx([80, 85, 15, 20])


def test_dependency_and_median_age():
    found = of(start={19: 30, 20: 60, 64: 40, 65: 20})
    names = ("young_dependency", "old_dependency", "dependency")
    assert [found[name][0] for name in names] == pytest.approx([30, 20, 50])
    assert [found[name][1] for name in names] == pytest.approx([0, 6000 / 90, 6000 / 90])
    assert found["median_age"] == pytest.approx([20 + 45 / 60, 21 + 45 / 60])


def test_what_cannot_be_measured_is_left_empty():
    found = of(open_age=60, start={60: 10})
    for name in ("median_age", "dependency", "infant_mortality", "life_expectancy_men"):
        assert np.isnan(found[name]).all(), name
    assert not {"life_expectancy_65_men", "foreign_share"} & found.keys()


def test_the_sheet_says_how_dependency_is_counted(results, by_origin):
    assert any("0–19 år och 65+ år per 100" in text for text in results.texts("Nyckeltal"))
    columns, start = results.columns("Nyckeltal", "År"), by_origin.start
    assert columns["År"] == [2024, 2025, 2026, 2027]
    assert columns["65+ år"][0] == pytest.approx(
        100 * start[..., 65:].sum() / start[..., 20:65].sum()
    )
    assert columns["Andel utrikes födda"][0] == pytest.approx(start[1].sum() / start.sum())
