"""`scbproj run --simulations`, from the sheet Uncertainty to the tables and fans."""

import sys
import zipfile
from dataclasses import replace

import numpy as np
import openpyxl
import pandas as pd
import pytest

import scbproj
from scbproj.features.compute import compute
from scbproj.features.uncertainty.path_measures import Measures
from scbproj.features.uncertainty.prediction_intervals import intervals, with_simulations
from scbproj.features.uncertainty.uncertainty_report import pages
from scbproj.features.uncertainty.variation import Stated, Uncertainty
from scbproj.model.age_groups import AgeGroup, AgeGroups, GroupSet
from tests.cases import flat, having, random_assumptions
from tests.municipal.making import plan
from tests.report.making import Written
from tests.scenarios.making import row, with_rows

LIMITS = ["lower_95", "lower_80", "median", "upper_80", "upper_95"]


def small(*options):
    return having(random_assumptions(1, years=3, origins=1, open_age=90), *options)


def save(path, assumptions, *rows):
    """With these rows on a sheet typed by hand."""
    scbproj.write(assumptions, path, language="en")
    if rows:
        book = openpyxl.load_workbook(path)
        if "Uncertainty" in book:
            del book["Uncertainty"]
        sheet = book.create_sheet("Uncertainty")
        for cells in (("Component", "Included", "Spread", "Persistence"), *rows):
            sheet.append(cells)
        book.save(path)
    return path


def test_a_stated_spread_gives_the_lognormals_intervals(cli, tmp_path):
    assumptions = flat(open_age=70, start={30: 500}, immigrants={30: 500}, death_risk={71: 0.5})
    rows = ("Immigration", None, "20 %", 0.5), ("Chance in events", "No")
    save(tmp_path / "in.xlsx", assumptions, *rows)
    call = cli("run", "in.xlsx", "-o", "out.xlsx", "--simulations", 10_000, "--csv", "t")

    normal = np.array([-1.96, -1.2816, 0, 1.2816, 1.96])
    expected = 1000 + 1000 * np.exp(0.2 * normal - 0.2**2 / 2)
    table = pd.read_csv(tmp_path / "t/intervals.csv").set_index(["measure", "age_group", "year"])
    figures = table.loc[("population", "all", 2025)]
    np.testing.assert_allclose(figures[LIMITS], expected, rtol=0.01)
    assert figures["projected"] == 2000
    assert f"80% of simulations: {figures.lower_80:,.0f}–{figures.upper_80:,.0f}" in call.out

    book = Written(tmp_path / "out.xlsx")
    shown = {cells[0]: cells[1:] for cells in book.rows("Intervals")}
    np.testing.assert_allclose(shown["Population"][:6], figures)
    np.testing.assert_allclose(shown["Age 20–64"][:6], figures)
    assert shown["Immigration"][:5] == (0.2, 0.5, 0, 0, "stated")
    with zipfile.ZipFile(tmp_path / "out.xlsx") as file:
        charts = [file.read(name) for name in file.namelist() if "charts/chart" in name]
    fans = [chart for chart in charts if b"Intervals by year" in chart]
    assert len(fans) == len(table.groupby(["measure", "age_group"]))
    assert all(b"<c:areaChart>" in fan and b"<c:lineChart>" in fan for fan in fans)


def test_the_same_seed_gives_the_same_figures_also_from_the_results(cli, tmp_path):
    save(tmp_path / "in.xlsx", small(Uncertainty({"fertility": Stated(None, 0.3, 0.2)})))

    def figures(name, source, *seed):
        call = cli("run", source, "-o", f"{name}.xlsx", "--simulations", 20, "--csv", name, *seed)
        assert "Use at least 500" in call.err
        return pd.read_csv(tmp_path / name / "intervals.csv")[LIMITS].to_numpy()

    first = figures("a", "in.xlsx")
    np.testing.assert_allclose(figures("b", "a.xlsx", "--seed", 1), first, rtol=1e-12)
    assert not np.allclose(figures("c", "in.xlsx", "--seed", 2), first)


def test_the_results_offer_the_sheet_with_nothing_stated(tmp_path):
    scbproj.write(scbproj.project(small(), simulations=500), tmp_path / "out.xlsx")
    assert "Osäkerhet" in openpyxl.load_workbook(tmp_path / "out.xlsx", read_only=True)
    assert scbproj.read(tmp_path / "out.xlsx").uncertainty is None


def test_progress_is_shown_on_a_terminal_only(cli, tmp_path, monkeypatch):
    save(tmp_path / "in.xlsx", small())
    assert cli("run", "in.xlsx", "--simulations", 600).err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    shown = cli("run", "in.xlsx", "--simulations", 600).err.split("\r")
    assert shown == ["", "250 / 600", "500 / 600", " " * 9, ""]


def test_every_fault_on_the_sheet_is_named_with_its_cell(cli, tmp_path):
    rows = [
        ("Fertility", None, 20),
        ("Mortality", None, 0.02, 1.5),
        ("Weather", "Yes"),
        ("Emigration", "Perhaps"),
        ("Immigration", None, 0.1),
        ("Immigration", None, 0.2),
        ("Chance", "Yes", 0.1),
    ]
    call = cli("run", save(tmp_path / "in.xlsx", small(), *rows), "--simulations", 10)
    assert call.code == 1
    places = {line.split()[0] for line in call.err.splitlines()[1:]}
    assert places == {f"Uncertainty!{cell}" for cell in ("C2", "D3", "A4", "B5", "A7", "C8")}
    assert [path.name for path in tmp_path.iterdir()] == ["in.xlsx"]


@pytest.mark.parametrize("words", [("--seed", 1), ("--simulations", 0), ("--simulations", "many")])
def test_a_wrong_call(cli, words):
    assert cli("run", "in.xlsx", *words).code == 2


def test_the_bands_stack_up_to_the_limits():
    pupils = AgeGroup(6, 15, "Pupils")
    own = AgeGroups((GroupSet("School", (pupils,)),))
    results = with_simulations(compute(small(own)), 100)
    quantiles = results.intervals.quantiles
    charts = {chart.title: chart for page in pages(results, "en") for chart in page.charts}
    assert len(charts) == 11  # five measures, the own group, and five that the report speaks of
    for title, measure, first in (("Births", 1, 1), (pupils.label("en"), 5, 0)):
        tops = np.cumsum([series.column.values for series in charts[title].series[:4]], axis=0)
        limits = [quantiles[name][first:, measure] for name in LIMITS if name != "median"]
        np.testing.assert_allclose(tops, limits)
        assert charts[title].categories.values[0] == 2024 + first


def births_width(assumptions):
    """Of the 80% interval in the fifth year, as a share of the median."""
    limits = with_simulations(compute(assumptions), 1000).intervals.quantiles
    return (limits["upper_80"] - limits["lower_80"])[5, 1] / limits["median"][5, 1]


@pytest.mark.parametrize("first_year", [2025, 2026])
def test_a_scenario_row_does_not_widen_its_own_interval(first_year):
    whole = random_assumptions(1, years=5, earlier_years=3, origins=1, open_age=70)
    lower = with_rows(whole, row("fertility", factor=0.7, first_year=first_year))
    assert births_width(lower) == pytest.approx(births_width(whole), rel=0.01)


def test_a_housing_plan_is_no_gap_to_the_base_year():
    whole = flat(earlier_years=2, start=100, movers_in=10, move_out_risk=0.1)
    results = compute(having(whole, plan((2024, "Radhus", 0), (2025, "Radhus", 500))))
    assert results.outcome.moves_in.sum() > 1.3 * whole.movers_in[-1].sum()
    assert with_simulations(results, 1).intervals.variation.processes["moves_in"].gap == 0


def test_the_groups_that_the_report_speaks_of_get_intervals_once():
    """At the start, the 10 ages of 6–15 hold 2 × 100 persons each in every path."""
    still = having(flat(open_age=90, start=100), Uncertainty(chance=False))
    found = with_simulations(compute(still), 10).intervals
    assert [limit[0] for limit in found.limits_80["6–15"]] == [2000, 2000]
    spans = [measure.group.span for measure in found.measures.all if measure.group]
    assert [spans.count(span) for span in ("1–5", "6–15", "16–18", "80+", "90+")] == [1] * 5
    assert found.quantiles["median"].shape[1] == len(found.measures.all)


def test_the_plans_spread_is_one_error_on_the_persons_whom_it_adds():
    """With nothing else varying, 80% of a normal error lies within 1.2816 standard deviations."""
    whole = flat(earlier_years=2, years=2, start=100, movers_in=1000, move_out_risk=0.0)
    housed = compute(having(whole, plan((2024, "Radhus", 0), (2025, "Radhus", 50)))).effective
    off = Uncertainty({"moves_in": Stated(included=False)}, chance=False)
    unsure = replace(housed, uncertainty=off)
    unsure = replace(unsure, housing_effect=replace(housed.housing_effect, spread=0.3))
    limits = intervals(unsure, Measures([], 105), 4000).quantiles
    half = (limits["upper_80"] - limits["lower_80"])[-1, 0] / 2
    assert half == pytest.approx(1.2816 * 0.3 * housed.housing_effect.added.sum(), rel=0.05)
