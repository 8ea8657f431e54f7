"""SCB's current tables, which need no answers."""

import numpy as np
import openpyxl
import pytest

from tests.importing.making import read, refused, total, warnings


def population(found):
    return found.history.measures["population"]


@pytest.mark.parametrize(
    ("name", "rows", "persons"),
    [
        ("Civilstand", "SC,90", [90]),
        ("Civilstand", "SC,90 / OG,41 / G,35 / SK,9 / ÄNKL,7", [90]),
        ("Fodelseregion", "samt,90 / 09,71 / 11,21", [71, 21]),
        ("InrikesUtrikes", "83,90 / 13,71 / 23,21", [71, 21]),
    ],
)
def test_codes_without_labels(file, name, rows, persons):
    found = read(file(f"{name},000007ME 2025 / {rows}"))
    assert (population(found).values.ravel().tolist(), warnings(found)) == (persons, [])


def test_birth_regions_across_a_sheet_of_deso(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Folkmängden per region efter region, år, födelseregion och kön"],
        [],
        [None, "2022"],
        [None, "Sverige", "Europa utom Sverige", "övriga världen inkl. uppgift saknas", "totalt"],
        [None, *["totalt"] * 4],
        ["2480B2010", 810, 55, 32, 897],
    ):
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    found = read(tmp_path / "t.xlsx")
    assert (population(found).regions, warnings(found)) == (("2480B2010",), [])
    assert population(found).values.ravel().tolist() == [810, 87]


MOVES = "inflyttningar från kommuner inom länet,inflyttningar från övriga län"


@pytest.mark.parametrize("headings", [MOVES, "0000087I,0000087J"])
@pytest.mark.parametrize(("region", "persons"), [("2480 Umeå", 75), ("24 Västerbottens län", 45)])
def test_moves_within_and_between_counties(file, headings, region, persons):
    found = read(file(f"region,år,{headings} / {region},2025,30,45"))
    assert (found.history.measures["moves_in"].totals(), warnings(found)) == ([persons], [])


def test_one_kind_of_domestic_moves_is_not_taken_for_all(file):
    found = read(file("år,folkmängd,inflyttningar från övriga län / 2024,900,45"))
    assert (list(found.history.measures), warnings(found)) == (
        ["population"],
        ["import.unknown_content"],
    )


def test_the_regional_projection_is_never_observed(file):
    projection = file("Region,000005RC 2025,000005RC 2026 / 2480,910.5,921.25", "p.csv")
    alone = read(projection).history
    assert (alone.measures, alone.published["population"].regions) == ({}, ("2480",))
    history = read(projection, file("region,Folkmängd 2024 / 2480,900")).history
    assert (history.measures["population"].years, history.published) == ((2024,), {})
    assert len(history.outside_forecasts) == 1


BOTH = "region,Folkmängd 2025 / 2480A0010,901 / 2480C1010,1498 / "
BOTH += "2480R001 Umeå (Teg),2402 / 2480 Umeå,2400"


@pytest.mark.parametrize(
    ("flags", "persons"),
    [([], [901, 1498]), (["--sub-areas", "deso"], [901, 1498]), (["--sub-areas", "regso"], [2402])],
)
def test_one_division_is_taken(file, flags, persons):
    found = read(file(BOTH), *flags)
    assert population(found).values.ravel().tolist() == persons
    assert ("import.two_divisions" in warnings(found)) == (not flags)


def test_a_division_that_is_not_there(file):
    path = file("region,Folkmängd 2025 / 2480A0010,901")
    assert refused(path, "--sub-areas", "regso").code == "import.no_such_division"


@pytest.mark.parametrize("nothing", ["0", ".."])
def test_two_versions_are_joined_where_the_borders_stay(file, nothing):
    older = {"2480A0010": 900, "2480C1010": 2000, "2480C1020": 1500}
    newer = {"2480A0010": 910, "2480C1010": 1200, "2480C1021": 2330}
    rows = [f"{code},{persons},{nothing}" for code, persons in older.items()]
    rows += [f"{code}_DeSO2025,{nothing},{persons}" for code, persons in newer.items()]
    found = read(file(" / ".join(["Region,000007Y7 2023,000007Y7 2024", *rows])))
    observed = population(found)
    np.testing.assert_equal(
        dict(zip(observed.regions, observed.values.reshape(2, -1).T.tolist(), strict=True)),
        {
            "2480A0010": [900, 910],
            "2480C1010_DeSO2018": [2000, np.nan],
            "2480C1020": [1500, np.nan],
            "2480C1010": [np.nan, 1200],
            "2480C1021": [np.nan, 2330],
        },
    )
    assert warnings(found) == ["import.new_borders"]


def test_of_two_versions_in_one_year_the_newer_is_taken(file):
    rows = "2480C1010,1900 / 2480C1011_DeSO2025,1000 / 2480C1012_DeSO2025,900"
    found = read(file(f"Region,Folkmängd 2024 / {rows}"))
    assert population(found).regions == ("2480C1011", "2480C1012")


@pytest.mark.parametrize(("division", "areas"), [("deso", 57), ("regso", 31)])
def test_karlstads_recorded_sub_areas(shared_data, division, areas):
    path = shared_data / "recorded" / "TAB6574_karlstad_areas_2025.json"
    observed = population(read(path, "--sub-areas", division))
    assert len(observed.regions) == areas
    assert total(observed, 2025) == pytest.approx(99_007, abs=50)  # SCB's own total, with noise


def test_dalarnas_recorded_deso(shared_data):
    found = read(shared_data / "recorded" / "TAB6574_dalarna_2024.csv")
    assert (total(population(found), 2024), warnings(found)) == (286_546, [])


def test_noise_like_scbs_does_not_stop_a_table_of_all_sub_areas(file):
    """In Karlstad's recorded areas, the noise has a standard deviation of 1.6 persons a cell."""
    chance = np.random.default_rng(1)
    persons = chance.integers(40, 200, (3000, 3))
    cells = np.c_[persons, persons.sum(axis=1)] + chance.normal(0, 1.6, (3000, 4)).round()
    rows = [f"2480C{n:04},{','.join(map(str, row))}" for n, row in enumerate(cells)]
    found = read(file(" / ".join(["Folkmängd 2025", "region,0-19,20-64,65+,totalt", *rows])))
    assert not warnings(found)
