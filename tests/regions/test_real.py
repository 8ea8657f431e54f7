"""Real regions, against what others have published or later observed."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from benchmarks.accuracy import districts
from scbproj.estimation import graduation
from scbproj.estimation.estimate import until
from scbproj.estimation.settings import Settings
from scbproj.features.compute import compute
from scbproj.features.regions.estimating.area_and_regions import estimate
from scbproj.features.regions.region_data import Regions, Schedule
from scbproj.features.regions.stable_population import stable_growth
from scbproj.model.axes import WOMEN, open_risks
from scbproj.model.history import History, Observed
from tests.cases import flat, having
from tests.regions.making import save_assumptions, save_history

SEXES = ["men", "women"]


def array(frame, value, **axes):
    """A column laid out along the named columns' labels, summed over the others."""
    index = pd.MultiIndex.from_product(axes.values(), names=list(axes))
    sums = frame.groupby(list(axes))[value].sum()
    sums = sums.reindex(index if len(axes) > 1 else index.levels[0], fill_value=0)
    return sums.to_numpy(float).reshape([len(labels) for labels in axes.values()])


@pytest.fixture(scope="module")
def yugoslavia(shared_data):
    """Women in five-year groups, graduated to single ages, with the rates of 1961 held.

    A death rate is level within its group, as in the published model, which has no infant peak.
    """
    table = pd.read_csv(shared_data / "multiregional" / "yugoslavia1961_input.csv")
    names, groups, ages = ("Slovenia", "Rest of Yugoslavia"), tuple(range(0, 86, 5)), range(87)
    women, births, deaths, left = (
        array(table, column, region=names, age=groups)
        for column in ("population", "births", "deaths", "out_migrants")
    )

    def smooth(events):
        return graduation.single_age_rates(events / women, groups, 86)

    def by_year_end_age(rates):
        return open_risks(np.concatenate([rates[:, :1] / 2, (rates[:, :-1] + rates[:, 1:]) / 2], 1))

    def schedule(values):
        return Schedule(values[None, :, None, None], tuple(ages))

    start = np.zeros((2, 1, 2, 86))
    start[:, 0, WOMEN] = graduation.single_ages(women, groups, 86)
    death_rate = by_year_end_age(np.repeat(deaths / women, 5, axis=1)[:, :86])
    death_rate[:, -1] = (deaths / women)[:, -1]
    regions = Regions(
        codes=names,
        start=start,
        consistent=False,
        own={
            "fertility": schedule(2 * by_year_end_age(smooth(births))),  # the births are the girls
            "death_risk": schedule(-np.expm1(-death_rate)),
        },
        internal_risk=schedule(by_year_end_age(smooth(left))),
    )
    whole = flat(
        open_age=85, years=40, start=start.sum(axis=0), boys_share=0.5, fertile_ages=range(10, 60)
    )
    return having(replace(whole, first_year=1962, last_year=2001), regions)


def test_slovenia_and_the_rest_reach_their_published_totals_in_2001(yugoslavia, cli):
    save_assumptions("in.xlsx", yugoslavia)
    assert cli("run", "in.xlsx", "--csv", "csv").code == 0
    table = pd.read_csv("csv/population.csv").query("year == 2001 and sex == 'women'")
    totals = table.groupby("region").value.sum()
    assert totals["Slovenia"] == pytest.approx(1_085_692, rel=0.005)
    assert totals["Rest of Yugoslavia"] == pytest.approx(12_688_957, rel=0.005)


def test_their_stable_age_structure_and_years_lived_are_the_published_ones(yugoslavia, shared_data):
    published = pd.read_csv(shared_data / "multiregional" / "yugoslavia1961_stable.csv")
    regional = compute(yugoslavia).regional
    stable = stable_growth(regional.last_rates, 2)
    groups = np.add.reduceat(stable.population[:, 0, WOMEN], range(0, 86, 5), axis=-1)
    wanted = array(published, "percent", region=regional.regions.codes, age=range(0, 86, 5))
    np.testing.assert_allclose(100 * groups / groups.sum(1, keepdims=True), wanted, atol=0.05)

    life = pd.read_csv(shared_data / "multiregional" / "yugoslavia1961_lifetable.csv")
    codes = regional.regions.codes
    years = array(life.query("quantity == 'L'"), "value", origin=codes, destination=codes)
    np.testing.assert_allclose(stable.years_lived, years, atol=0.1)


def aargau_history(folder):
    moves = pd.read_csv(folder / "ag_migration_subregional.csv")
    last = pd.read_csv(folder / "ag_population_subregional.csv")
    years, codes = (2022, 2023, 2024, 2025), range(1, 6)
    who = {"spatial_unit": codes, "nat": ["ch", "int"], "sex": ["m", "f"], "age": range(101)}
    cohorts, born, arrived, left = (
        array(moves, column, year=years, **who) for column in ("n_jan", "births", "imm_n", "emi_n")
    )
    earlier = graduation.folded(cohorts[..., 1:], 100)  # those on 1 January, a year younger

    def observed(values, years=years):
        ages = tuple(range(values.shape[-1]))
        return Observed(values=values, years=years, ages=ages, regions=tuple(map(str, codes)))

    persons = np.concatenate([earlier, array(last, "n", year=[2025], **who)])
    measures = {
        "population": observed(persons, (2021, *years)),
        "births": observed(born.sum(axis=(2, 4), keepdims=True)),
        "moves_in": observed(arrived),
        "moves_out": observed(left),
    }
    return History(measures=measures)


def test_aargaus_subregions_go_from_observed_moves_to_the_cantons_projection(shared_data, cli):
    history = aargau_history(shared_data / "aargau")
    save_history("history.xlsx", history)
    canton = shared_data / "workbooks" / "aargau-2025-2055.xlsx"
    made = cli("estimate", "history.xlsx", "--whole", canton, "-o", "in.xlsx")
    assert made.code == 0
    assert "so the projection starts in 2026" in made.err
    assert "moves in (120,432) and out (118,380)" in made.out
    ran = cli("run", "in.xlsx", "-o", "out.xlsx", "--parquet", "tables")
    assert ran.code == 0

    official = pd.read_csv(shared_data / "aargau" / "fso_parameters_reference.csv")
    years, ages = range(2026, 2056), range(101)
    wanted = array(
        official, "fso_projection_n", year=years, nat=["ch", "int"], sex=["m", "f"], age=ages
    )
    table = pd.read_parquet("tables/population.parquet")
    found = array(table, "value", year=years, origin=["native", "foreign"], sex=SEXES, age=ages)
    assert np.abs(found - wanted).max() <= 1
    sheet = pd.read_excel("out.xlsx", "Overview of regions", header=None, index_col=0)
    assert sheet.loc[list("12345"), 2].sum() == pytest.approx(893_809, abs=1)

    # The first year's moves are those of the base years, but for growth and the net that is added.
    left = pd.read_parquet("tables/moves_out.parquet").query("year == 2026")
    observed = history.measures["moves_out"].values.sum(axis=(2, 3, 4)).mean(axis=0)
    np.testing.assert_allclose(left.groupby("region").value.sum(), observed, rtol=0.05)


@pytest.fixture(scope="module")
def umea(shared_data):
    """The start population, each assumption as `(year, 1, sex, age at the year's start)`, and the
    published results."""
    table, start, published = (
        pd.read_csv(shared_data / "sweden" / f"umea_{name}.csv")
        for name in ("assumptions", "start_population_2019", "published_results")
    )
    axes = {"step": range(1, 13), "sex": SEXES, "age": range(101)}
    given = {name: array(rows, "value", **axes)[:, None] for name, rows in table.groupby("measure")}
    given["movers_in"] = given["domestic_in_rate"] * given["national_population"]
    results = published.pivot(index="year", columns="measure", values="value")
    return array(start, "value", sex=SEXES, age=range(101)), given, results


def test_umeas_published_growth_is_that_of_the_year_after_its_label(umea):
    """Umeå's own model, as a plain loop. Above age 100 it has a death risk of 0.3 and no moves."""
    persons, given, published = umea
    totals, births = [persons.sum()], []
    for step in range(12):
        rates = {
            name: graduation.padded(values[step, 0], 0, step) for name, values in given.items()
        }
        rates["death_risk"][:, 101:] = 0.3
        persons = persons * (1 - rates["death_risk"]) * (1 - rates["domestic_out_rate"])
        persons += rates["movers_in"] + rates["net_international_migrants"]
        births.append(persons[WOMEN] @ rates["fertility_rate"][WOMEN])
        persons = np.column_stack([births[-1] * np.array([0.514, 0.486]), persons])
        totals.append(persons.sum())
    growth = pd.Series(np.diff(totals), range(2020, 2032))
    np.testing.assert_allclose(0.486 * np.array(births[:5]), published.births_girls[:5], atol=0.001)
    np.testing.assert_allclose(growth.loc[2026:2031], published.growth.loc[2025:2030], atol=0.001)


def test_umea_grows_as_the_municipality_published(umea, cli):
    start, given, published = umea
    older = {name: graduation.padded(values, 1, 0) for name, values in given.items()}
    whole = flat(
        open_age=100,
        years=12,
        start=start,
        fertility=older["fertility_rate"][:, :, WOMEN:],
        fertile_ages=range(10, 60),
        boys_share=1 - 0.486,
        death_risk=older["death_risk"],
        # The rates apply to survivors, and one of them is negative.
        move_out_risk=older["domestic_out_rate"].clip(0) * (1 - older["death_risk"]),
        movers_in=older["movers_in"],
        net_migrants=older["net_international_migrants"],
    )
    save_assumptions("umea.xlsx", replace(whole, first_year=2020, last_year=2031))
    assert cli("run", "umea.xlsx", "--csv", "csv").code == 0
    ours = pd.read_csv("csv/overview.csv", index_col="year")
    early, late = published.loc[2020:2024], published.loc[2025:2030]
    net = (ours.net_migration + ours.net_moves).loc[2020:2024]
    np.testing.assert_allclose(ours.change.loc[2026:2031], late.growth, rtol=0.01)
    np.testing.assert_allclose(net, early.net_migration_total, rtol=0.002)
    births = early.births_boys + early.births_girls
    np.testing.assert_allclose(ours.births.loc[2020:2024], births, rtol=0.01)


def test_swedens_counties_are_better_foreseen_than_by_constant_shares(shared_data):
    """Estimated on 1999–2005 from population, births and deaths alone, and held against 2015."""
    tables = {
        name: pd.read_csv(shared_data / "sweden" / f"county_{name}_1968_2015.csv.gz")
        for name in ("population", "births", "deaths")
    }
    counties, years = tuple(tables["population"].region.unique()), tuple(range(1999, 2016))

    def observed(name):
        table = tables[name].query("year >= 1999")
        ages = tuple(range(int(table.age.min()), int(table.age.max()) + 1))
        values = array(table, "value", year=years, region=counties, sex=SEXES, age=ages)
        known = {"years": years, "ages": ages, "regions": counties}
        basis = "event" if name == "deaths" else "year_end"
        return Observed(values=values[:, :, None], age_basis=basis, **known)

    history = History(measures={name: observed(name) for name in tables})
    made = estimate(until(history, 2005), Settings(last_year=2015))
    projected = compute(made.assumptions).regional.outcome.population[-1]
    then, truth = history.measures["population"].values[[years.index(2005), -1]]

    def error(persons):
        """In each county's share of the country, which leaves out the country's own error."""
        shares, true = (p.sum(axis=(1, 2, 3)) / p.sum() for p in (persons, truth))
        return np.abs(shares / true - 1).mean()

    assert error(projected) < error(then) / 2


def test_the_cities_districts_are_better_foreseen_than_by_the_simple_methods(shared_data):
    found = districts.errors(districts.cities().values(), Settings())
    for given in districts.GIVEN:
        medians = [np.median(np.abs(found[given, horizon]), axis=0) for horizon in (5, 10)]
        ours, constant_shares, hamilton_perry = np.log(medians).mean(axis=(0, 2))
        assert ours < min(constant_shares, hamilton_perry)
