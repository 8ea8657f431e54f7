"""One table at a time, in the forms that offices and people give them."""

import datetime
import gzip
import json

import numpy as np
import openpyxl
import pytest

from tests.importing.making import read, refused, warnings

NAN = np.nan
LONG = "år,ålder,kön,folkmängd / 2024,0-64,män,1 / 2024,65+,män,2 / 2024,0-64,kvinnor,3 / "
LONG += "2024,65+,kvinnor,4000"
PX = """CHARSET="ANSI";
TITLE="Folkmängd efter region, ålder och år";
NOTE="a=b";
STUB="region","ålder";
HEADING="år";
VALUES("region")="0114 Väsby; norr","2480 Umeå";
VALUES("ålder")="0-64 år","65+ år";
VALUES("år")="2024";
DATA=
1 ".." 3 "-";
"""


def population(*words):
    return read(*words).history.measures["population"]


@pytest.mark.parametrize(
    "text",
    [
        LONG,
        LONG.replace(",", "\t"),
        "sep=; / " + LONG.replace(",", ";").replace("4000", "4\N{NO-BREAK SPACE}000,0"),
        "Folkmängd /  / kön;ålder;2024 / män;0-64 år;1 / ;65+ år;2 / kvinnor;0-64 år;3 / "
        ";65+ år;4000 /  / Källa: SCB",
        "Folkmängd 2024 / Ålder,Kvinnor,Män,Totalt / 65+,4000,2,4002 / 0-64,3,1,4 / "
        "Totalt,4003,3,4006",
        "sex,age,Population 2024 / 2 women,65+ years,4000 / 1 men,0-64 years,1 / "
        "2 women,0-64 years,3 / 1 men,65+ years,2",
        LONG.replace("0-64,män", "0–64 år,Män.").replace("2024,65+,kvinnor", "År 2024,65-w,K"),
    ],
    ids=["long", "tabs", "swedish", "blank labels", "totals", "codes", "mixed spellings"],
)
def test_every_form_gives_the_same(file, text):
    found = read(file(text))
    observed = found.history.measures["population"]
    assert (observed.years, observed.spans) == ((2024,), [(0, 64), (65, None)])
    assert observed.values[0, 0, 0].tolist() == [[1, 2], [3, 4000]]
    assert not warnings(found)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252", "cp850", "mac_roman"])
def test_encodings(file, encoding):
    path = file("år;region;folkmängd / 2024;Umeå;5 / 2024;Växjö;6", encoding=encoding)
    assert population(path).regions == ("Umeå", "Växjö")


def test_gzip(tmp_path):
    (tmp_path / "t.csv.gz").write_bytes(gzip.compress(LONG.replace(" / ", "\n").encode()))
    assert population(tmp_path / "t.csv.gz").totals() == [4006]


def test_px_keeps_labels_whole_and_missing_is_not_zero(file):
    found = read(file(PX, "t.px", "latin-1"))
    assert found.history.region_names == {"0114": "Väsby; norr", "2480": "Umeå"}
    np.testing.assert_equal(found.history.measures["population"].values.ravel(), [1, NAN, 3, 0])
    assert warnings(found) == ["import.missing"]


def test_json_stat_goes_by_its_index_and_may_be_sparse(file):
    document = {
        "label": "Population by age",
        "id": ["Alder", "Tid"],
        "size": [3, 1],
        "dimension": {
            "Alder": {"category": {"index": {"2+": 2, "0": 0, "1": 1}}},
            "Tid": {"category": {"index": ["2024"]}},
        },
        "value": {"0": 10, "2": 30},
    }
    path = file(json.dumps(document), "t.json")
    np.testing.assert_equal(population(path).values.ravel(), [10, NAN, 30])


def test_single_ages_groups_and_a_total_count_each_person_once(file):
    ages = {"totalt": 115, "0-4": 15, **{age: age + 1 for age in range(5)}, "5-9": 40, "10+": 60}
    rows = " / ".join(f"2024,{age},{persons}" for age, persons in ages.items())
    found = read(file(f"år,ålder,folkmängd / {rows} / 2024,10+,60"))
    assert found.history.measures["population"].values.ravel().tolist() == [1, 2, 3, 4, 5, 40, 60]
    assert not warnings(found)


def test_two_spellings_of_a_label_are_not_summed(file):
    found = read(file(LONG + " / 2024,0-64,M,1"))
    assert found.history.measures["population"].totals() == [4006]
    assert warnings(found) == ["import.repeats"]


def test_a_large_region_does_not_hide_a_gap_in_a_small_one(file):
    rows = "00,0-64,8000000 / 00,65+,2000000 / 00,totalt,10000000 / "
    rows += "2425,0-64,1000 / 2425,65+,500 / 2425,totalt,2400"
    problem = refused(file(f"region,ålder,Folkmängd 2024 / {rows}"))
    assert problem.code == "import.total_differs"
    assert "1,500 against 2,400 in 2425" in problem.message()


def test_birth_groups_are_summed_into_the_foreign_born(file):
    text = "födelseregion,Folkmängd 2024 / Sverige,80 / Norden och EU,7 / Afrika,4 / Asien,9"
    assert population(file(text)).values.ravel().tolist() == [80, 20]


@pytest.mark.parametrize(
    ("labels", "persons", "warned"),
    [
        ("inrikes födda,80 / inrikes och utrikes födda,100", [100], []),
        ("född i Sverige,80 / utrikes född,15 / okänt,5", [80, 15], ["import.origins_unused"]),
        ("Sverige,80 / Finland,3", [80, 3], ["import.origins_summed"]),
    ],
)
def test_no_origin_is_counted_twice_or_dropped_unseen(file, labels, persons, warned):
    found = read(file(f"födelseregion,Folkmängd 2024 / {labels}"))
    assert found.history.measures["population"].values.ravel().tolist() == persons
    assert warnings(found) == warned


@pytest.mark.parametrize(
    ("text", "measure", "year"),
    [
        ("year;Population on 1 January / 2025;7", "population", 2024),
        ("Befolkningen 1. januar efter tid / tid;INDHOLD / 2025;7", "population", 2024),
        ("Befolkning 1.1., etter år / år;Personer / 2025;7", "population", 2024),
        ("07459: Population, by year / year;Persons / 2025;7", "population", 2024),
        ("Folkmängd enligt indelning 1 januari 2026 / år;antal / 2025;7", "population", 2025),
        ("Folkmängd / Uttag 2026-03-01 / år;antal / 2025;7", "population", 2025),
        ("region;Folkmängd 2025-12-31 / Teg;7", "population", 2025),
        ("region;Folkmängd 2025-06-30 / Teg;7", "mid_year_population", 2025),
        ("Folkmängd 1/11 2025 / region;antal / Teg;7", 10, 2025),
        ("Folkmängd kvartal 1 2025 / region;antal / Teg;7", 3, 2025),
        ("Folkmängd / Avser 1 november / år;antal / 2025;7", 10, 2025),
        ("år;folkmängd / 2025;7 /  / Referenstid: / 1 november respektive år", 10, 2025),
    ],
)
def test_the_day_of_the_count_is_heeded(file, text, measure, year):
    history = read(file(text)).history
    assert {name: held.years for name, held in (history.measures | history.monthly).items()} == {
        measure: (year,)
    }


def test_naming_the_measure_does_not_move_the_day(file):
    path = file("år;Bosatta 1 januari / 2025;7")
    assert population(path, "--measure", f"{path}=population").years == (2024,)


def test_eurostats_open_class_follows_the_highest_age(file):
    ages = "Total,9 / Less than 1 year,2 / 1 year,3 / Open-ended age class,4 / Unknown,0"
    observed = population(file(f"Population on 1 January / Age class,2025 / {ages}"))
    assert (observed.spans, observed.totals()) == ([(0, 0), (1, 1), (2, None)], [9])


def test_a_download_in_codes_alone(file):
    text = "Region,Alder,Kon,000008FN 2025 / 2580,99,2,3 / 2580,100+1,2,8 / 2580,100+10,2,8"
    deaths = read(file(text)).history.measures["deaths"]
    assert (deaths.spans[-1], deaths.age_basis, deaths.totals()) == ((100, None), "year_end", [11])


def test_the_mothers_end_ages_stand_once_for_each_grouping(file):
    ages = ["-14,3", "-145,3", "15-44,90", "45+5,4", "45+10,4", "us,3", "us,3"]
    found = read(file(" / ".join(["AlderModer,00000863 2025", *ages])))
    assert (found.history.measures["births"].totals(), warnings(found)) == ([100], [])


def test_a_sheet_for_each_sex(tmp_path):
    book = openpyxl.Workbook()
    for sex, persons in {"Kvinnor": 1000, "Män": 1002}.items():
        sheet = book.create_sheet(sex)
        sheet.append(["år", "folkmängd"])
        sheet.append([2024, persons])
    book.save(tmp_path / "t.xlsx")
    assert population(tmp_path / "t.xlsx").values.ravel().tolist() == [1002, 1000]


def test_moves_that_cannot_be_used_are_warned_of(file):
    found = read(file("år,folkmängd,inflyttade / 2024,100,5"))
    assert warnings(found) == ["import.all_moves"]


def test_an_unknown_variable_is_chosen_from_or_summed_on_request(file):
    path = file("år,utbildning,folkmängd / 2024,kort,3 / 2024,lång,5")
    assert refused(path).code == "import.unknown_variable"
    assert population(path, "--only", "utbildning=lång").totals() == [5]
    assert population(path, "--only", "utbildning=*").totals() == [8]


def test_flags_say_what_the_table_does_not(file):
    path = file("age,x / 0-64,1.5 / 65+,2")
    flags = ["--measure", f"{path}=deaths", "--year", 2020, "--scale", 1000, "--region", "0114"]
    assert refused(path, *flags).code == "import.no_basis"
    deaths = read(path, *flags, "--age-basis", "event").history.measures["deaths"]
    assert (deaths.years, deaths.regions, deaths.age_basis) == ((2020,), ("0114",), "event")
    assert deaths.values.ravel().tolist() == [1500, 2000]


@pytest.mark.parametrize(
    ("text", "code", "cell"),
    [
        (LONG.replace("4000", "många"), "files.text", "D5"),
        (LONG.replace("4000", '"4,000"'), "files.ambiguous", "D5"),
        (LONG.replace("4000", "4,5"), "import.ragged", "E5"),
        (LONG.replace("4000", "-4"), "import.negative", ""),
        (LONG.replace("65+,män", "gamla,män"), "import.not_age", "B3"),
        (LONG.replace("65+,män", "65+,mäm"), "import.not_sex", "C3"),
        (LONG.replace("2024,65+,män", "2024K1,65+,män"), "import.not_year", "A3"),
        (LONG + " / 2024,0-64,män,9", "import.repeats_differ", ""),
        (LONG.replace("folkmängd", "antal"), "import.no_measure", ""),
        (LONG.replace("folkmängd", "döda per 1000"), "import.rate_not_count", ""),
        (LONG.replace("folkmängd", "dödstal"), "import.too_high", ""),
        (LONG.replace("folkmängd", "inflyttningar"), "import.nothing", ""),
        (LONG.replace("folkmängd", "folkmängd (%)"), "import.no_measure", ""),
        (LONG.replace("folkmängd", "folkmängd (utrikes födda)"), "import.no_measure", ""),
        ("Folkmängd efter ålder i procent / ålder,2024 / 0-64,80", "import.no_measure", ""),
        (PX.replace("DATA", 'UNITS="procent";\nDATA'), "import.rate_not_count", ""),
        ("Folkmängd 2024 / födelseår,män / 2024,1 / 2023,2", "import.birth_year", ""),
        ("ålder,folkmängd / 0-64,1 / 65+,2", "import.no_year", ""),
        ("år,ålder,födda / 2024,30,1 / 2024,75,2", "import.not_mothers", ""),
        (
            "år,region,folkmängd / 2024,A,1 / 2024,B,1 / 2024,C,1 / 2024,,2",
            "import.no_region",
            "B5",
        ),
        ("år,ursprung,folkmängd / 2024,Asien,1 / 2024,Afrika,2", "import.not_origin", "B2"),
        ("Ett brev / utan tabell", "import.no_table", ""),
        (PX.replace(' "-"', ""), "import.value_count", ""),
        (PX.replace('"-"', "x"), "import.bad_value", ""),
        (PX.replace('VALUES("år")', ""), "import.damaged", ""),
        (PX.partition("DATA")[0], "import.damaged", ""),
        (PX.replace("DATA", 'KEYS("region")=VALUES;\nDATA'), "import.px_keys", ""),
        ('{"id": ["Tid"], "value": [1', "import.not_jsonstat", ""),
    ],
    ids=lambda value: value if value.startswith(("import.", "files.")) else "",
)
def test_a_bad_table_is_refused_with_its_place(file, text, code, cell):
    problem = refused(file(text))
    assert (problem.code, problem.place.cells) == (code, cell)
    assert problem.place.file == "table.csv" or code == "import.nothing"


@pytest.mark.parametrize(
    ("flags", "code"),
    [
        (["--scale", "other.csv=1000"], "import.unused_flag"),
        (["--only", "kön=barn"], "import.no_such_label"),
        (["--only", "kön=män", "--only", "kön=kvinor"], "import.unused_label"),
    ],
)
def test_a_flag_that_matches_nothing_is_an_error(file, flags, code):
    assert refused(file(LONG), *flags).code == code


def test_an_age_that_excel_made_a_date_is_explained(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["ålder", "Folkmängd 2024"],
        ["0-4", 1],
        [datetime.date(2024, 5, 9), 2],
        ["10+", 3],
    ):
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    problem = refused(tmp_path / "t.xlsx")
    assert problem.place.cells == "A3"
    assert "Excel" in problem.message()
