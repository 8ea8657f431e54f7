"""Offices' own files. The figures are those that the offices publish."""

import csv

import numpy as np
import openpyxl
import pytest

from tests.cases import read_history
from tests.formats.making import saved_by_libreoffice
from tests.importing.making import read, refused, total, warnings

EXPORTS = [
    ("BE0101N1_20260208-222751.csv", "population", 2024, 10_587_710),
    ("BE0101N1.csv", "population", 2022, 10_521_556),
    ("0000088D_20260309-173522.csv", "population", 2025, 5_274_947),
    ("BE0101E2_20260309-172943.csv", "births", 2024, 98_451),
    ("00000863_20260309-172822.csv", "births", 2025, 97_484),
    ("BE0101AW.csv", "deaths", 2015, 90_906),
    ("BE0101AW_20210226-223546.csv", "deaths", 2019, 88_765),
    ("BE0101AW_20210223-185333.xlsx", "deaths", 2019, 88_765),
    ("BE0101A6_20201118-131030.txt", "mean_population", 2019, 10_278_887),
    ("BE0101A1.px", "population", 2005, 9_047_752),
    ("BE0101N1.px", "population", 2021, 16_784),
]
MONTHLY, RATES = "TAB6471_data.json", "popmort_projection_2019_2120.csv"


@pytest.mark.parametrize(("name", "measure", "year", "persons"), EXPORTS)
def test_an_export_gives_its_total(shared_data, name, measure, year, persons):
    found = read(shared_data / "exports" / name)
    assert total(found.history.measures[measure], year) == pytest.approx(persons, abs=0.5)


def test_an_export_saved_as_xls_and_ods(shared_data, tmp_path):
    path = shared_data / "exports" / "BE0101N1.csv"
    book = openpyxl.Workbook()
    for row in csv.reader(path.read_text("latin-1").splitlines()):
        book.active.append([int(cell) if cell.isdigit() else cell for cell in row])
    book.save(tmp_path / "BE0101N1.xlsx")
    for suffix in ("xls", "ods"):
        (saved,) = saved_by_libreoffice(
            [tmp_path / "BE0101N1.xlsx"], suffix, tmp_path, tmp_path / "profile"
        )
        assert total(read(saved).history.measures["population"], 2022) == 10_521_556


def test_no_export_is_left_untested(shared_data):
    names = {path.name for path in (shared_data / "exports").iterdir()}
    assert names == {MONTHLY, RATES, *(case[0] for case in EXPORTS)}


def test_a_monthly_population_is_no_year_end_count(shared_data):
    found = read(shared_data / "exports" / MONTHLY)
    assert total(found.history.monthly[1], 2026) == 10_604_505
    assert not found.history.measures
    assert warnings(found) == ["import.monthly"]


def test_rates_without_a_title_need_a_flag(shared_data):
    path = shared_data / "exports" / RATES
    assert "--measure" in refused(path).message()
    rates = read(path, "--measure", "death_rate").history.measures["death_rate"]
    assert (rates.years[0], rates.spans[-1], rates.age_basis) == (2019, (105, None), "year_end")
    assert rates.values[0, 0, 0, 0, 0] == 0.00367


def test_a_noisy_total_is_recorded_and_not_counted(shared_data):
    found = read(shared_data / "exports" / "00000863_20260309-172822.csv")
    assert not warnings(found)
    (noise,) = (problem for problem in found.problems if problem.code == "import.total_noise")
    assert (noise.values["parts"], noise.values["total"]) == (97_484, 97_491)


def test_old_and_new_tables_join(shared_data):
    names = ("BE0101E2_20260309-172943.csv", "00000863_20260309-172822.csv")
    births = read(*(shared_data / "exports" / name for name in names)).history.measures["births"]
    assert births.totals()[-2:].tolist() == [98_451, 97_484]


def test_every_municipality_stays_apart(shared_data):
    found = read(shared_data / "sweden" / "municipal_population_2019.csv")
    population = found.history.measures["population"]
    assert (len(population.regions), total(population, 2019)) == (290, 10_327_589)


def test_swedens_components_need_no_flags(shared_data, cli, tmp_path):
    path = shared_data / "sweden" / "observed_components_2000_2024.csv"
    call = cli("import", path, "-o", "h.xlsx", "--lang", "en")
    assert (call.code, call.err) == (0, "")
    assert "Balance 2001–2024" in call.out
    measures = read_history(tmp_path / "h.xlsx").measures
    totals = {name: total(observed, 2004) for name, observed in measures.items()}
    assert totals == {
        "population": 9_011_392,
        "births": 100_928,
        "deaths": 90_532,
        "immigration": 62_028,
        "emigration": 36_586,
    }
    assert {observed.age_basis for observed in measures.values()} == {"year_end"}


def test_the_uns_five_year_data_need_no_flags(shared_data):
    history = read(*sorted((shared_data / "un").iterdir())).history
    assert total(history.measures["mid_year_population"], 2055) == pytest.approx(11_370_583, abs=20)
    migration, rates = history.measures["net_migration"], history.measures["death_rate"]
    assert (migration.years[0], migration.period) == (2020, 5)
    assert migration.values[0, 0, 0, :, 0] == pytest.approx([11_480, 10_882])
    assert rates.spans[:3] == [(0, 0), (1, 4), (5, 9)]
    assert history.modelled


def test_a_projection_beside_observed_counts_is_kept_apart(shared_data):
    names = ("observed_components_2000_2024.csv", "scb_projection_2025.csv")
    history = read(*(shared_data / "sweden" / name for name in names)).history
    assert history.measures["population"].years[-1] == 2024
    assert np.round(total(history.published["population"], 2120)) == 12_974_439
    assert not history.modelled
