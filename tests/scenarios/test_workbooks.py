"""The sheet of scenarios, and the commands, as an analyst meets them."""

import csv
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from scbproj.catalogue import LANGUAGES
from scbproj.features.compute import compute
from scbproj.features.regions.region_data import Regions
from scbproj.features.scenarios.ready_made import ready_made
from scbproj.features.scenarios.scenario_rows import COMPONENTS, Scenarios
from scbproj.model.age_groups import AgeGroup
from scbproj.model.axes import FOREIGN, MEN, NATIVE
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets, read_assumptions
from tests.cases import flat, having, random_assumptions
from tests.scenarios.making import assert_same, row

BASE = random_assumptions(7, origins=1, open_age=60, years=6)
HEADER = [
    "Använd",
    "Scenario",
    "Komponent",
    "Faktor",
    "Mål",
    "Från år",
    "Nås år",
    "Till och med",
    "Ålder",
]
YOUNG = [None, "=Unga", "Invandring", "1,2", None, 2026, None, 2028, "20–34 år"]
FEW = ["på", "Få barn", "Summerad fruktsamhet", None, 1.25, None, 2028]


def save(path, assumptions, language="sv"):
    write_pages(path, assumption_sheets(assumptions, language), language)
    return path


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return save(tmp_path_factory.mktemp("scenarios") / "plain.xlsx", BASE)


@pytest.fixture
def typed(plain, tmp_path):
    """Saves the plain workbook with rows typed on a new sheet."""

    def type_rows(*rows, header=HEADER):
        book = openpyxl.load_workbook(plain)
        sheet = book.create_sheet("Scenarier")
        for cells in (header, *rows):
            sheet.append(cells)
        for cell in sheet["B"]:
            cell.data_type = "s" if isinstance(cell.value, str) else cell.data_type
        book.save(tmp_path / "in.xlsx")
        return tmp_path / "in.xlsx"

    return type_rows


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_scenario_equals_a_workbook_edited_by_hand(plain, typed, tmp_path):
    book = openpyxl.load_workbook(plain)
    edited = [sheet for sheet in book if sheet.title.startswith("Invandring")]
    assert len(edited) == 2
    for sheet in edited:
        for cells in sheet["C25:E39"]:  # 2026–2028, ages 20–34
            for cell in cells:
                cell.value *= 1.2
    book.save(tmp_path / "edited.xlsx")
    by_hand = compute(read_assumptions(tmp_path / "edited.xlsx"))
    assert_same(compute(read_assumptions(typed(YOUNG, FEW)), "=unga").outcome, by_hand.outcome)


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_kind_of_row_is_written_and_read_back(tmp_path, language):
    rows = (
        *ready_made(BASE.years, language).rows,
        *(row(name, scenario="2030", on=False) for name in COMPONENTS),
        row("fertility", scenario="A", target=1.5, origin=NATIVE, reason="=1+1\nand more"),
        row("mortality", scenario="A", factor=0.0, sex=MEN, origin=FOREIGN, ages=AgeGroup(0, 0)),
        row("emigration", factor=1.1, ages=AgeGroup(60), regions=("0114", "Norra delen")),
    )
    scenarios = Scenarios(rows, chosen="A")
    path = save(tmp_path / "a.xlsx", having(BASE, scenarios), language)
    assert read_assumptions(path).scenarios == scenarios


def test_all_bad_rows_are_reported_with_their_cells(cli, typed):
    path = typed(
        ["Vald", "A", "Fruktsamhet", 1.1, 1.5],
        ["Vald", "B", "Dödlighet", None, 85],
        ["Nej", "C", "Dödlighet"],
        [None, "D", "Väder", 1.1],
        [None, "D", "Invandring", -1],
        [None, "D", "Invandring", *[None] * 6, 2.5],
        header=[*HEADER, "Medel av år"],
    )
    call = cli("check", path)
    assert call.code == 1
    cells = [line.split()[0] for line in call.err.splitlines() if "Scenarier!" in line]
    assert sorted(cells) == [f"Scenarier!{cell}" for cell in ("A3", "C5", "D2", "D6", "E3", "J7")]


def test_a_name_that_is_not_repeated_gets_a_warning_which_is_not_written_back(cli, typed):
    unnamed = [True, None, "Dödlighet", 0.9]
    named = [None, "Huvudalternativ", "Utvandring", 1.1]
    call = cli("run", typed(YOUNG, unnamed, FEW, named, [], [None, None, "Utvandring", 0.8]))
    assert [line.split()[0] for line in call.err.splitlines() if "Scenarier!" in line] == [
        "Scenarier!B3"
    ]
    assert "Scenarier!" not in cli("check", "in-resultat.xlsx").err


@pytest.mark.parametrize("command", [["check"], ["run", "-o", "out.xlsx"]])
def test_an_unreachable_target_is_refused_and_nothing_is_written(cli, typed, tmp_path, command):
    call = cli(*command, typed(FEW, [None, "Liten", "Folkmängd", None, 1000]))
    assert call.code == 1
    assert "Scenarier!E3" in call.err
    assert "går inte att nå 2025" in call.err
    assert [path.name for path in tmp_path.iterdir()] == ["in.xlsx"]


def test_one_run_gives_all_scenarios_and_a_chosen_one_runs_again(cli, typed, tmp_path):
    path = typed(YOUNG, FEW)
    call = cli("run", path, "--scenario", "få barn", "-o", "out.xlsx", "--csv", "csv")
    assert call.code == 0
    assert "Huvudalternativ" in call.out
    figures = {
        (r["scenario"].lstrip("'"), r["year"]): r for r in rows_of(tmp_path / "csv/scenarios.csv")
    }
    assert float(figures["Få barn", "2030"]["total_fertility"]) == pytest.approx(1.25, abs=1e-6)
    immigrants = BASE.immigrants[1].sum() + 0.2 * BASE.immigrants[1, ..., 20:35].sum()
    assert float(figures["=Unga", "2026"]["immigration"]) == pytest.approx(immigrants)

    def persons(name, **wanted):
        rows = rows_of(tmp_path / "csv" / name)
        return [float(r["value"]) for r in rows if wanted.items() <= r.items()]

    assert persons("population.csv") == persons("scenario_population.csv", scenario="Få barn")
    assert persons("population.csv") != persons("scenario_population.csv", scenario="main")
    again = compute(read_assumptions(tmp_path / "out.xlsx"))
    assert again.scenario == "Få barn"
    assert again.outcome.population.sum() == pytest.approx(sum(persons("population.csv")))

    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    sheet = book["Scenarioresultat"]
    listed = {cells[0].value: cells for cells in sheet.iter_rows()}
    assert listed["=Unga"][0].data_type == "s"
    assert listed["=Unga"][1].value == pytest.approx(float(figures["=Unga", "2030"]["population"]))
    assert len(sheet._charts) == 2


def test_two_scenarios_of_one_workbook_are_compared(cli, typed, tmp_path):
    path = typed(YOUNG, FEW)
    call = cli("compare", path, path, "--scenario-b", "Få barn", "-o", "out.xlsx", "--lang", "en")
    assert call.code == 0
    a, b = (
        compute(read_assumptions(path), name).outcome.population[-1].sum()
        for name in ("", "Få barn")
    )
    lines = [" ".join(line.split()) for line in call.out.splitlines()]
    assert f"Fertility {b - a:,.0f}" in lines
    assert "Mortality 0" in lines
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["Comparison"]
    parts = {cells[0]: cells[1] for cells in sheet.values}
    np.testing.assert_allclose([parts["Fertility"], parts["Whole difference"]], round(b) - round(a))
    assert len(sheet._charts) == 2


def test_compare_says_why_it_does_not_split(cli, plain, tmp_path):
    other = save(tmp_path / "b.xlsx", replace(BASE, first_year=2040, last_year=2045), "en")
    call = cli("compare", plain, other, "-o", "out.xlsx")
    assert call.code == 0
    assert "no projected year in common" in call.out


def test_compare_refuses_what_is_wrong_with_both_and_overwrites_nothing(cli, plain, typed):
    path = typed(FEW)
    call = cli("compare", "missing.xlsx", path, "--scenario-b", "Många", "-o", "out.xlsx")
    assert call.code == 1
    assert "missing.xlsx" in call.err
    assert "Huvudalternativ, Få barn" in call.err
    before = path.read_bytes()
    assert cli("compare", plain, path, "-o", path, "--force").code == 1
    assert path.read_bytes() == before
    assert [each.name for each in path.parent.iterdir()] == ["in.xlsx"]


def test_namesakes_are_told_apart_by_their_folders(cli, plain, tmp_path):
    for folder in ("2024", "2025"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "a.xlsx").write_bytes(plain.read_bytes())
    a, b, *_ = cli("compare", "2024/a.xlsx", "2025/a.xlsx").out.splitlines()
    assert (a[:4], b[:4]) == ("2024", "2025")


def test_a_row_that_names_a_region_shows_in_the_regions_only(cli, tmp_path):
    """Two equal regions get 100 immigrants each, until a row gives one of them 30% more."""
    whole = flat(start={(0, MEN, 30): 2000}, immigrants={(0, MEN, 31): 200})
    regions = Regions(codes=("01", "02"), start=np.array([whole.start / 2] * 2))
    more = row("immigration", scenario="Mer", factor=1.3, regions=("2",))
    path = save(tmp_path / "a.xlsx", having(whole, regions, Scenarios((more,))))
    call = cli("run", path, "-o", "out.xlsx", "--csv", "csv")
    assert "flyttar bara om mellan dem" in call.out
    last = [r for r in rows_of(tmp_path / "csv/scenario_regions.csv") if r["year"] == "2025"]
    assert [float(r["value"]) for r in last] == pytest.approx([1100, 1100, 1070, 1130])
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["Scenarier per område"]
    assert list(sheet.values)[-1][:3] == ("02", 0, pytest.approx(30))
    lines = cli("compare", path, path, "--scenario-b", "mer").out.splitlines()
    assert sorted(line.split() for line in lines[-2:]) == [["01", "-30"], ["02", "+30"]]
