"""The method's record, and the decisions that are made before anything is computed."""

from dataclasses import fields, replace
from pathlib import Path

import pytest
from pytest import approx

import scbproj
from benchmarks.accuracy.command import varied
from scbproj.estimation.decisions import decide
from scbproj.estimation.method import Method
from scbproj.estimation.settings import Settings
from scbproj.features.regions.estimating.area_and_regions import area_study, estimate
from tests.estimation.histories import by_age, codes, flat, projected
from tools import method_table

NAMES = [field.name for field in fields(Method)]


def test_every_constant_has_a_meaning_and_a_source_in_the_manual():
    page = method_table.PAGE.read_text("utf-8")
    assert list(method_table.described()) == NAMES
    assert page == method_table.with_current_table(page), "run python -m tools.method_table"


def test_every_constant_is_read():
    files = Path(scbproj.__file__).parent.rglob("*.py")
    code = "".join(path.read_text("utf-8") for path in files if path.name != "method.py")
    assert [name for name in NAMES if f".{name}" not in code] == []


def test_sources_and_base_years_are_decided_as_data():
    decisions = decide(area_study(flat(12), Settings(long_run_immigration=10)))
    assert (decisions.fertility.source, decisions.fertility.years) == ("history", (2024,))
    assert decisions.mortality.years == tuple(range(2020, 2025))
    assert decisions.mortality_trend.source == "usual_fall"  # 24,000 deaths are too few
    assert decisions.migration["immigration"].source == "chosen_level"
    assert not decisions.is_steered


def test_a_varied_constant_reaches_the_estimate():
    history = flat(4, immigration=by_age(4, {30: [10, 10, 30, 50]}))
    made = estimate(history, varied(Settings(), ["migration_years=2", "mortality_years=1"]))
    assert projected(made, "immigrants")[-1].sum() == approx(2 * 40)
    assert made.assumptions.basis.base_years["mortality"] == (2024,)
    with pytest.raises(ValueError, match="no constant"):
        varied(Settings(), ["migration_yaers=2"])


def test_the_calendar_is_an_argument_and_is_recorded_where_it_mattered():
    history = flat(6)
    history = replace(history, measures={"population": history.measures["population"]})
    assert estimate(history, this_year=2025).assumptions.first_year == 2025
    made = estimate(history, this_year=2022)
    assert made.assumptions.first_year == 2022
    assert "this year is 2022" in made.problems[codes(made).index("future_followed")].message()
