"""Real counts through `import`, `estimate` and `run`, held to the offices' own figures."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.formats.book import open_book
from scbproj.model.history import History
from tests.estimation.histories import rows, sweden, tabulated


def life_expectancy(path, sex):
    with open_book(path) as book:
        sheet = book.grid(f"Medellivslängd {sex}").rows
    return dict(zip(sheet[3][1:], sheet[4][1:], strict=True))


def test_swedens_counts_give_scbs_life_expectancy_with_no_flags(cli, shared_data, tmp_path):
    counts = shared_data / "sweden/observed_components_2000_2024.csv"
    assert cli("import", counts, "-o", "h.xlsx").code == 0
    estimated = cli("estimate", "h.xlsx", "-o", "a.xlsx")
    ran = cli("run", "a.xlsx")
    assert (estimated.code, estimated.err, ran.code, ran.err) == (0, "", 0, "")

    results = tmp_path / "a-resultat.xlsx"
    ours = {"men": life_expectancy(results, "män"), "women": life_expectancy(results, "kvinnor")}
    errors = [
        abs(ours[row["sex"]][int(row["year"])] - float(row["ex"]))
        for row in rows(shared_data / "sweden/life_table_1960_2019.csv")
        if row["age"] == "0" and int(row["year"]) > 2000
    ]
    print(f"largest error {max(errors):.4f}")
    assert len(errors) == 38
    assert max(errors) < 0.05
    assert max(ours["men"]) == 2074


def test_the_uns_five_year_data_end_near_its_own_total(cli, shared_data, tmp_path):
    assert cli("import", *sorted((shared_data / "un").glob("*.csv")), "-o", "h.xlsx").code == 0
    assert cli("estimate", "h.xlsx", "-o", "a.xlsx", "--last-year", 2055).code == 0
    assert cli("run", "a.xlsx", "--csv", "tables").code == 0
    totals = Counter()
    for row in rows(tmp_path / "tables/population.csv"):
        totals[int(row["year"])] += float(row["value"])
    first_of_july = (totals[2054] + totals[2055]) / 2
    print(f"{first_of_july:,.0f} on 1 July and {totals[2055]:,.0f} on 31 December")
    assert min(totals) == 2024
    assert first_of_july == approx(11_370_583, rel=0.005)
    assert totals[2055] == approx(11_370_583, rel=0.005)


def test_the_defaults_for_sweden_start_near_scbs_projection_and_end_as_documented(shared_data):
    """SCB's round of 2025, which assumes less immigration and fertility than the past had."""
    levels = estimate(sweden(shared_data)).levels
    assert levels["men"].assumed[2025] == approx(81.978, abs=0.1)
    assert levels["women"].assumed[2025] == approx(85.175, abs=0.1)
    totals = Counter()
    for row in rows(shared_data / "sweden/scb_projection_2025.csv"):
        totals[int(row["year"])] += float(row["population"])
    page = (Path(__file__).parents[2] / "docs/assumptions.md").read_text("utf-8")
    for name, persons in (("estimated", levels["population"].assumed), ("SCB", totals)):
        figures = (f"{round(persons[year], -3):,.0f}" for year in (2025, 2034, 2074))
        assert f"| population, {name} | {' | '.join(figures)} |" in page
    assert levels["population"].assumed[2025] == approx(totals[2025], rel=0.005)


def county(shared_data, name):
    def measure(table, **fields):
        path = shared_data / f"sweden/county_{table}_1968_2015.csv.gz"
        return tabulated(rows(path, rf"^(199|20)\d+,{name},\w+,\d"), **fields)

    return History(
        measures={
            "population": measure("population"),
            "births": measure("births", last_age=49),
            "deaths": measure("deaths", age_basis="event"),
        }
    )


@pytest.mark.parametrize("name", ["Kalmar", "Sodermanland", "Gotland"])
def test_a_countys_mortality_trend_is_no_product_of_chance(shared_data, name):
    """By SCB's life tables, men gained 5.5 years from 1990 to 2015, and women 3.6.

    Twice as long should give each county between one and two times as much.
    """
    levels = estimate(county(shared_data, name)).levels
    for sex, gained in (("men", 5.5), ("women", 3.6)):
        assert gained < levels[sex].assumed[2065] - levels[sex].assumed[2016] < 2 * gained


@pytest.mark.parametrize("open_age", [80, 90])
def test_an_open_group_does_not_spill_into_the_ages_below_it(shared_data, open_age):
    single = sweden(shared_data).measures["population"]
    ages = tuple(range(0, open_age + 1, 5))
    grouped = replace(single, values=np.add.reduceat(single.values, ages, axis=-1), ages=ages)
    start = estimate(History(measures={"population": grouped})).assumptions.start
    below = slice(open_age - 5, open_age)
    assert start[..., below] == approx(
        single.values[-1, 0, ..., below], rel=0.16
    )  # 1945 had many births
