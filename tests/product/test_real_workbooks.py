"""The three real workbooks, from the command line, against the offices' own projections."""

import pandas as pd
import pytest

KEYS = ["year", "sex", "age"]


@pytest.fixture
def run(cli, shared_data, tmp_path):
    def tables(name):
        call = cli("run", shared_data / "workbooks" / name, "-o", "out.xlsx", "--csv", "tables")
        assert call.code == 0, call.err
        return {path.stem: pd.read_csv(path) for path in (tmp_path / "tables").iterdir()}

    return tables


@pytest.fixture
def scb(shared_data):
    return pd.read_csv(shared_data / "sweden/scb_projection_2025.csv").set_index(KEYS)


def largest_gap(ours, theirs):
    """Over every cell of theirs: one that we lack is NaN, and fails any comparison."""
    return (ours.reindex(theirs.index) - theirs).abs().max(skipna=False)


def test_aargau_is_the_swiss_offices_projection(run, shared_data):
    official = pd.read_csv(shared_data / "aargau/fso_parameters_reference.csv")
    official["sex"] = official.sex.map({"m": "men", "f": "women"})
    official["origin"] = official.nat.map({"ch": "native", "int": "foreign"})
    theirs = official.set_index([*KEYS, "origin"]).fso_projection_n
    tables = run("aargau-2025-2055.xlsx")
    ours = tables["population"].set_index([*KEYS, "origin"]).value

    assert len(theirs) == 31 * 4 * 101
    assert largest_gap(ours, theirs) <= 1
    assert ours[2055].sum() == pytest.approx(893_809, abs=1)
    assert tables["naturalised"].value.sum() > 0


def test_sweden_is_statistics_swedens_projection(run, scb):
    tables = run("sweden-2025-2120.xlsx")
    ours = tables["population"].set_index(KEYS).value
    assert largest_gap(ours, scb.population) <= 0.001
    assert round(ours[2120].sum()) == 12_974_439

    projected = scb.drop(2024)
    events = {"deaths": "deaths", "immigration": "immigrants", "emigration": "emigrants"}
    for table, column in events.items():
        assert largest_gap(tables[table].set_index(KEYS).value, projected[column]) <= 0.001
    births = tables["births"].groupby("year").value.sum()
    assert largest_gap(births, projected.births.groupby("year").sum()) <= 0.001

    life = tables["life_expectancy"].set_index(KEYS).value
    assert life[2025, "men", 0] == pytest.approx(81.978, abs=0.001)
    assert life[2025, "women", 0] == pytest.approx(85.175, abs=0.001)


def test_sweden_by_origin_sums_to_statistics_swedens_projection(run, scb):
    population = run("sweden-2025-2070-by-origin.xlsx")["population"]
    theirs = scb.query("year <= 2070 and age < 100").population
    assert largest_gap(population.groupby(KEYS).value.sum(), theirs) <= 0.001
    last = population.query("year == 2070").groupby("origin").value.sum()
    assert last.to_dict() == pytest.approx({"native": 8_700_360, "foreign": 3_120_846}, abs=1)
