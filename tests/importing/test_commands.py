"""`import` and `start`, as they are called."""

import csv
import json

import numpy as np
import openpyxl
import pytest

from scbproj.model.axes import WOMEN
from scbproj.storage.assumptions_workbook import read_assumptions
from tests.cases import read_history
from tests.importing import country, database
from tests.importing.making import read, warnings

TABLE = "år,ålder,kön,folkmängd / 2024,0,män,10 / 2024,1,män,20 / 2024,2+,män,.. / "
TABLE += "2024,0,kvinnor,1 / 2024,1,kvinnor,2 / 2024,2+,kvinnor,3"


def assert_same(one, other):
    assert list(one) == list(other)
    for name, observed in one.items():
        np.testing.assert_allclose(observed.values, other[name].values, rtol=1e-14)
        for field in ("years", "spans", "age_basis", "period"):
            assert getattr(observed, field) == getattr(other[name], field)


@pytest.mark.parametrize("language", ["sv", "en"])
def test_the_workbook_and_the_csv_keep_a_gap_empty(cli, file, tmp_path, language):
    call = cli("import", file(TABLE), "-o", "h.xlsx", "--csv", "out", "--lang", language)
    assert call.code == 0
    assert ("not taken as 0" in call.err) == (language == "en")
    values = read_history(tmp_path / "h.xlsx").measures["population"].values
    np.testing.assert_equal(values[0, 0, 0], [[10, 20, np.nan], [1, 2, 3]])
    rows = list(csv.reader((tmp_path / "out" / "population.csv").read_text().splitlines()))
    assert rows[:2] == [
        ["year", "age", "sex", "origin", "value"],
        ["2024", "0", "men", "all", "10.0"],
    ]
    assert rows[5] == ["2024", "2", "men", "all", ""]


def test_every_files_problem_is_listed_and_nothing_is_written(cli, file, tmp_path):
    files = [file(TABLE.replace("20 ", "x2 "), "a.csv"), file("no table", "b.csv"), "c.csv"]
    call = cli("import", *files, "-o", "h.xlsx", "--csv", "out")
    assert call.code == 1
    assert all(text in call.err for text in ("a.csv: D3", "b.csv", "c.csv"))
    assert {path.name for path in tmp_path.iterdir()} == {"a.csv", "b.csv"}


def test_an_input_is_never_replaced(cli, file):
    path = file(TABLE, "population.csv")
    before = path.read_bytes()
    assert cli("import", path, "-o", "h.xlsx", "--csv", ".", "--force").code == 1
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    "words",
    [
        ["import"],
        ["import", "table.csv", "--measure", "cats"],
        ["import", "table.csv", "--age-basis", "soon"],
        ["import", "table.csv", "--scale", "0"],
        ["import", "table.csv", "--only", "region"],
        ["start", "table.csv"],
    ],
)
def test_a_wrong_call(cli, file, words):
    file(TABLE)
    assert cli(*words, "-o", "h.xlsx").code == 2


def test_without_an_address_nothing_is_fetched(cli):
    call = cli("start", "2480", "-o", "u.xlsx")
    assert call.code == 1
    assert "SCBPROJ_SCB_URL" in call.err


def test_a_label_stays_text(cli, file, tmp_path):
    path = file("region,Folkmängd 2024 / =A,1 / B,2")
    assert cli("import", path, "-o", "h.xlsx", "--csv", "out").code == 0
    book = openpyxl.load_workbook(tmp_path / "h.xlsx")
    assert "f" not in {cell.data_type for sheet in book for row in sheet for cell in row}
    assert "'=A" in (tmp_path / "out" / "population.csv").read_text()


def test_age_at_the_event_survives_the_csv_files(cli, file, tmp_path):
    path = file("år,ålder vid händelsen,döda / 2024,0-64,1 / 2024,65+,2")
    assert cli("import", path, "-o", "h.xlsx", "--csv", "out").code == 0
    found = read(tmp_path / "out" / "deaths.csv")
    assert (found.history.measures["deaths"].age_basis, warnings(found)) == ("event", [])


def test_a_fetched_history_reads_back_from_its_workbook_and_its_csv(cli, service, tmp_path):
    words = ("--scb", "2480", "--first-year", 2024)
    assert cli("import", *words, "-o", "h.xlsx", "--csv", "out").code == 0
    fetched = read(*words).history
    for again in (read(tmp_path / "h.xlsx"), read(*(tmp_path / "out").iterdir())):
        assert not warnings(again)
        for part in ("measures", "reference", "published"):
            assert_same(getattr(fetched, part), getattr(again.history, part))


def test_start_gives_scbs_assumptions_at_the_areas_own_level(cli, service, tmp_path):
    """The stand-in's Umeå has 0.9 times the country's fertility and mortality."""
    call = cli("start", "2480", "-o", "umea.xlsx", "--first-year", 2015)
    assert (call.code, call.err) == (0, "")
    assert "brus" in call.out  # that the start is not SCB's total
    made = read_assumptions(tmp_path / "umea.xlsx")
    assert (made.first_year, made.last_year, made.title) == (2026, 2040, "Umeå")
    assert made.start.sum() == pytest.approx(country.total("2480", "population", 2025), abs=70)
    assert made.fertility[-1].sum() == pytest.approx(0.9 * 1.7, rel=0.04)
    risk = 1 - np.exp(-0.9 * country.death_rates(2040)[WOMEN, 80])
    assert made.death_risk[-1, 0, WOMEN, 80] == pytest.approx(risk, rel=0.06)
    arrivals = np.mean([country.total("2480", "moves_in", year) for year in range(2021, 2026)])
    assert made.movers_in[made.earlier_years].sum() == pytest.approx(arrivals, rel=0.02)
    assert read_history(tmp_path / "umea.xlsx").measures["deaths"].years[0] == 2015


def test_last_years_workbook_takes_the_new_year_and_the_new_projection(cli, service, tmp_path):
    service.tables = database.tables(2024)
    assert cli("start", "2425", "-o", "old.xlsx", "--first-year", 2019).code == 0
    service.tables = database.tables(2025)
    found = read(tmp_path / "old.xlsx", "--scb", "2425", "--first-year", 2023)
    assert not warnings(found)
    assert found.history.measures["population"].years == tuple(range(2019, 2026))
    assert found.history.published["death_rate"].years[0] == 2026


def test_start_from_downloaded_tables_gives_what_the_service_gives(cli, service, file, tmp_path):
    tables = ["TAB638", "TAB5557", "TAB1264", "TAB6401", "TAB959", "TAB6756", "TAB1212", "TAB6640"]
    files = [file(downloaded(service, name), f"{name}.json") for name in tables]
    files += [file(downloaded(service, f"TAB{n}"), f"{n}.json") for n in (5963, 5962, 5974, 5958)]
    flags = ("--first-year", 2020, "--last-year", 2030)
    assert cli("start", "Dorotea", "-o", "fetched.xlsx", *flags).code == 0
    calls = len(service.log)
    call = cli("start", "2425", *files, "-o", "files.xlsx", *flags)
    assert (call.code, call.err, len(service.log)) == (0, "", calls)
    fetched, own = (read_assumptions(tmp_path / f"{name}.xlsx") for name in ("fetched", "files"))
    for name in ("start", "fertility", "death_risk", "immigrants", "movers_in"):
        np.testing.assert_allclose(getattr(own, name), getattr(fetched, name), rtol=1e-4)


def downloaded(service, name):
    """All of a table from 2020 on, as JSON-stat."""
    codes = {key: list(d.labels) for key, d in service.tables[name].dimensions.items()}
    codes["Tid"] = [year for year in codes["Tid"] if year >= "2020"]
    if name == "TAB5958":  # all of it is more than the service gives at once
        codes["ContentsCode"] = ["000005MR", "000005MT"]
    selection = [{"variableCode": key, "valueCodes": chosen} for key, chosen in codes.items()]
    return json.dumps(service.answer(f"/api/v2/tables/{name}/data", selection)[1])
