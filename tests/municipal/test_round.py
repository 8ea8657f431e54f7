"""The analyst's whole year, from the command line, against the stand-in for SCB's service."""

import csv

import openpyxl
import pytest

from scbproj.storage.assumptions_workbook import read_assumptions
from tests.importing.country import total
from tests.service import serve


def add_rows(sheet, *rows):
    """Rows of values by header, typed under the sheet's last."""
    headers = next(row for row in sheet.values if set(rows[0]) <= set(row))
    for row in rows:
        sheet.append([row.get(header) for header in headers])


def read_csv(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def by_year(path, column):
    return {int(row["year"]): float(row[column] or "nan") for row in read_csv(path)}


def sheet_rows(path, name):
    book = openpyxl.load_workbook(path, read_only=True)
    return book.sheetnames, list(book[name].values)


def test_the_whole_round(cli, tmp_path, monkeypatch):
    def done(*words):
        call = cli(*words)
        assert call.code == 0, call.err
        return call

    def fetched(last_year, *words):
        with serve(last_year=last_year) as address:
            monkeypatch.setenv("SCBPROJ_SCB_URL", address)
            monkeypatch.setenv("SCBPROJ_CACHE", str(tmp_path / f"cache{last_year}"))
            done(*words)

    # Spring 2025: start from the code, and add a plan, a judgement and a group.
    fetched(2024, "start", "2480", "-o", "umea.xlsx")
    usual_movers = read_assumptions(tmp_path / "umea.xlsx").movers_in[-15:].sum(axis=(1, 2, 3))
    book = openpyxl.load_workbook(tmp_path / "umea.xlsx")
    flats = dict.fromkeys(range(2015, 2027), 500) | {2027: 600}
    del book["Bostadsbyggande"]  # with the completions that `start` filled in
    plan = book.create_sheet("Bostadsbyggande", 1)
    for row in (
        ("År", "Antal", "Bostadstyp"),
        *((*one, "Flerbostadshus") for one in flats.items()),
    ):
        plan.append(row)
    judgement = {
        "Komponent": "Fruktsamhet",
        "Mål": 1.6,
        "Nås år": 2030,
        "Motivering": "Vi tror det.",
    }
    add_rows(book["Scenarier"], judgement)
    add_rows(book["Åldersgrupper"], {"Indelning": "Val", "Ålder": "18+", "Namn": "Myndiga"})
    book["Inflyttning män"].cell(*cell_of(book["Inflyttning män"], 20, 2035)).value += 50
    for name in book.sheetnames[book.sheetnames.index("Importrapport") :]:
        del book[name]  # the history, which is not needed and which openpyxl is slow to save
    book.save(tmp_path / "umea.xlsx")

    assert done("run", "umea.xlsx", "-o", "2025.xlsx", "--csv", "2025").err == ""
    population = by_year(tmp_path / "2025/overview.csv", "population")
    assert population[2024] == total("2480", "population", 2024)
    moves_in = by_year(tmp_path / "2025/overview.csv", "moves_in")
    extra = [moves_in[year] - usual for year, usual in enumerate(usual_movers, 2025)]
    assert extra[:2] == pytest.approx([0, 0], abs=1e-6)
    assert extra[2] == pytest.approx(100 * 1.5 * 0.7 * 0.5, abs=1)  # less the children they bear
    assert extra[10] - extra[11] == pytest.approx(50, abs=1)
    fertility = by_year(tmp_path / "2025/indicators.csv", "total_fertility")
    assert fertility[2030] == pytest.approx(1.6)

    names, summary = sheet_rows(tmp_path / "2025.xlsx", "Sammanfattning")
    assert (names[0], summary[0][0]) == ("Sammanfattning", "Umeå")
    assert (
        f"omkring {round(population[2039], -2):,.0f} vid".replace(",", "\N{NO-BREAK SPACE}")
        in summary[2][0]
    )
    assert any("Vi tror det." in row for row in summary)
    _, budget = sheet_rows(tmp_path / "2025.xlsx", "Budgetunderlag")
    everyone = next(row for row in budget if row[0] == "Hela befolkningen")
    assert everyone[1:17] == tuple(round(persons) for persons in population.values())
    assert "Myndiga (18+ år)" in [row[0] for row in budget]
    _, groups = sheet_rows(tmp_path / "2025.xlsx", "Folkmängd per åldersgrupp")
    marks = [row[1] for row in groups if isinstance(row[0], int)]
    assert marks == ["Utfall"] * 10 + ["Prognos"] * 15

    # Spring 2026: SCB has new tables, whose cells have noise.
    fetched(2025, "import", "--scb", "2480", "-o", "historik.xlsx")
    rolled = done("rollover", "umea.xlsx", "historik.xlsx", "-o", "ny.xlsx")
    assert "Inflyttning män" in rolled.out  # the cell that was edited by hand
    assert "Raderna för 2025 står kvar som plan" in rolled.err
    old, new = (read_assumptions(tmp_path / name) for name in ("umea.xlsx", "ny.xlsx"))
    assert new.years == range(2026, 2041)
    assert new.start.sum() == pytest.approx(total("2480", "population", 2025), abs=60)
    for kept in ("scenarios", "age_groups"):
        assert getattr(new, kept) == getattr(old, kept)
    assert {row.year: row.expected for row in new.housing.rows} == flats
    done("run", "ny.xlsx", "-o", "2026.xlsx")

    done("followup", "2025.xlsx", "historik.xlsx", "-o", "uppf.xlsx", "--csv", "uppf")
    rows = read_csv(tmp_path / "uppf/followup.csv")
    assert list(rows[0]) == ["year", "age", "sex", "projected", "observed"]
    assert {row["year"] for row in rows} == {"2025"}
    assert sum(float(row["projected"]) for row in rows) == pytest.approx(population[2025])
    assert sum(float(row["observed"]) for row in rows) == new.start.sum()
    assert population[2025] == pytest.approx(new.start.sum(), rel=0.005)


def cell_of(grid, age, year):
    """The row and column, on a sheet that has its years in row 4 and age 0 under them."""
    return 5 + age, [cell.value for cell in grid[4]].index(year) + 1
