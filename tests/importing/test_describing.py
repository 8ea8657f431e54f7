"""Tables in unusual layouts, read by themselves or as the user describes them."""

import json
import zipfile

import openpyxl
import pytest

from tests.importing.making import read, refused, warnings


def values(found, measure="population"):
    return found.history.measures[measure].values.ravel().tolist()


def test_dates_under_a_row_that_only_names_them(file):
    text = "Bevölkerung;; / ;Stichtag;Stichtag / ;31.12.2020;31.12.2021 / unter 1 Jahr;7;8 / "
    text += "1-Jährige;9;6 / 2 bis unter 65 Jahre;400;410 / 65 Jahre und mehr;90;95"
    observed = read(file(text)).history.measures["population"]
    assert observed.spans == [(0, 0), (1, 1), (2, 64), (65, None)]
    assert (observed.years, observed.totals().tolist()) == ((2020, 2021), [506, 519])


@pytest.mark.parametrize(
    ("title", "names", "flags"),
    [
        ("Folkmängd efter område", ("Teg", "Haga"), []),
        ("Folkmängd", ("Umeå", "Luleå"), []),
        ("Folkmängd", ("Teg", "Haga"), ["--heading", "{region}"]),
    ],
)
def test_regions_across(file, title, names, flags):
    found = read(file(f"{title} /  / år;{';'.join(names)} / 2024;70;55"), *flags)
    assert (found.history.measures["population"].regions, values(found)) == (names, [70, 55])


def test_headings_that_may_be_regions_are_asked_about(file):
    assert "{region}" in refused(file("Folkmängd /  / år;Teg;Haga / 2024;70;55")).message()


def test_years_that_are_glued_to_a_heading(file):
    found = read(file("sex,EST2021,EST2022 / men,5,6 / women,7,8"), "--measure", "population")
    assert values(found) == [5, 7, 6, 8]


def test_a_letter_for_the_sex_before_each_age(file):
    found = read(file("år,alla,m0,m1,k0,k1 / 2024,26,5,6,7,8"))
    assert (values(found), warnings(found)[0]) == ([5, 6, 7, 8], "import.assumed_measure")


def test_columns_are_described_by_a_pattern_and_one_by_one(file):
    path = file("area,h_0_23,h_1_23,f_0_23,f_1_23,x / Teg,5,6,7,8,2")
    flags = ["--heading", "*_{age}_23=measure:population,year:2023"]
    flags += ["--heading", "h_*=sex:men", "--heading", "f_*=sex:women"]
    found = read(path, *flags, "--heading", "F=measure:deaths,year:2022")
    assert (values(found), values(found, "deaths")) == ([5, 6, 7, 8], [2])
    assert found.history.measures["deaths"].years == (2022,)
    assert (
        refused(path, *flags, "--heading", "y=sex:men", "--column", "x=skip").code
        == "import.unused_flag"
    )


def test_boys_and_girls_born_on_the_mothers_rows(file):
    header = "år,kön,ålder,Folkmängd,Födda pojkar,Födda flickor,Kvinnor TFR"
    path = file(f"{header} / 2024,män,28,50,0,0,0 / 2024,kvinnor,28,60,4,3,1.6")
    found = read(path, "--age-basis", "year-end")
    assert (values(found), values(found, "births")) == ([50, 60], [4, 3])
    assert "import.unknown_content" in warnings(found)


@pytest.mark.parametrize(
    ("ages", "spans"),
    [
        (["On 1st year", "1 year and over"], [(0, 0), (1, None)]),
        (["0-74", "75 e oltre"], [(0, 74), (75, None)]),
        (["0 tot 15 jaar", "15 jaar of ouder"], [(0, 14), (15, None)]),
        (["1-2", "3+"], [(1, 2), (3, None)]),
        (["age_0_4", "age_5_up"], [(0, 4), (5, None)]),
    ],
)
@pytest.mark.parametrize("is_across", [False, True])
def test_ages_in_other_words(file, ages, spans, is_across):
    text = f"age,Population 2024 / {ages[0]},4 / {ages[1]},9"
    if is_across and "oltre" not in text:
        text = f"Population /  / year,{','.join(ages)} / 2024,4,9"
    found = read(file(text))
    assert (found.history.measures["population"].spans, values(found)) == (spans, [4, 9])


def test_a_label_is_read_as_the_user_says(file):
    path = file("ålder,Folkmängd 2024 / 0-64,80 / Seniorer,20")
    assert '--label "Seniorer=' in refused(path).message()
    assert read(path, "--label", "Seniorer=65+").history.measures["population"].ages == (0, 65)


def test_repeated_rows_are_added_on_request(file):
    path = file("nyko,Folkmängd 2024,x / 101,3,7001 / 101,3,7002 / 101,2,7003 / 102,5,7004")
    assert "--repeats" in refused(path, "--column", "x=skip").message()
    assert values(read(path, "--column", "x=skip", "--repeats", "add")) == [8, 5]
    assert values(read(path, "--column", "x=other", "--only", "x=*")) == [8, 5]


def test_columns_are_added_if_they_are_moves_or_on_request(file):
    path = file("år,nära,fjärran / 2024,30,12")
    assert values(read(path, "--measure", "*a*=moves_in"), "moves_in") == [42]
    flags = ["--measure", "nära=population", "--measure", "fjärran=population"]
    assert "--repeats" in refused(path, *flags).message()
    assert values(read(path, *flags, "--repeats", "add")) == [42]


def test_a_files_name_does_not_overrule_a_flag(file):
    path = file("år,antal / 2024,70", "towns_foreign_born.csv")
    assert values(read(path, "--measure", "population")) == [70]


def test_a_sheet_about_something_else_does_not_take_the_files_name(tmp_path):
    book = openpyxl.Workbook()
    for name, value in {"Folkmängd": 800, "Medelinkomst": 31}.items():
        sheet = book.create_sheet(name)
        sheet.append(["område", 2024])
        sheet.append(["Teg", value])
    book.save(path := tmp_path / "befolkning.xlsx")
    found = read(path)
    assert (values(found), warnings(found)) == ([800], ["import.table_skipped"])
    assert '--only "sheet=Folkmängd"' in refused(path, "--measure", "population").message()


def test_many_unknown_headings_give_one_warning(file):
    others = [f"x{letter}{other}" for letter in "abcdef" for other in "abcdef"]
    path = file(f"år,folkmängd,{','.join(others)} / 2024,70{',1' * 36}")
    assert warnings(read(path)) == ["import.unknown_contents"]


def test_a_saved_description_reads_next_years_table(file, cli, tmp_path):
    first = file("år,pers,hush / 2023,70,30", "uttag_20240201.csv")
    flags = ["--measure", "pers=population", "--column", "hush=skip", "--year", 2023]
    flags += ["--region", "uttag_20240201.csv=2480"]
    saved = tmp_path / "description.json"
    assert cli("import", first, "-o", "h.xlsx", "--save-description", saved, *flags).code == 0
    assert "year" not in [
        hint for hint, *_ in json.loads(saved.read_text("utf-8"))["scbproj_description"]
    ]
    found = read(file("år,pers / 2024,75", "uttag_20250203.csv"), saved)
    assert (values(found), found.history.title, warnings(found)) == ([75], "2480", [])
    assert values(read(first, saved, "--measure", "pers=deaths"), "deaths") == [70]
    saved.write_text('{"scbproj_description": [["measure"', "utf-8")
    assert refused(first, saved).code == "import.bad_description"


def test_a_zip_file_with_one_table(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "t.zip", "w") as archive:
        archive.writestr("t.csv", "år,folkmängd\n2024,70".encode("cp1252"))
    assert values(read(path)) == [70]
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("u.csv", "")
    assert refused(path).code == "import.several_packed"


def test_windows_quotation_marks_and_a_stated_encoding(file):
    text = "år;område;folkmängd / 2024;”Centrum”;5 / 2024;Malmö;6"
    assert read(file(text, encoding="cp1252")).history.measures["population"].regions == (
        "”Centrum”",
        "Malmö",
    )
    path = file("year;region;population / 2024;Łódź;5", encoding="cp1250")
    assert read(path, "--encoding", "cp1250").history.title == "Łódź"
    assert refused(path, "--encoding", "utf-8").code == "import.wrong_encoding"


@pytest.mark.parametrize("encoding", ["windows-1257", "utf-8"])
def test_a_px_files_code_page(file, encoding):
    text = 'CODEPAGE="windows-1257";TITLE="Population";STUB="region";HEADING="year";'
    text += 'VALUES("region")="Rīga";VALUES("year")="2024"; / DATA= / 5;'
    assert read(file(text, "t.px", encoding)).history.title == "Rīga"


def test_linkoping_needs_two_answers(shared_data):
    path = shared_data / "panels" / "linkoping.csv.gz"
    found = read(path, "--measure", "all_in=moves_in", "--measure", "all_out=moves_out")
    assert list(found.history.measures) == [
        "population",
        "births",
        "deaths",
        "moves_in",
        "moves_out",
    ]
    assert not found.balance.beyond[-20:].any()


def test_a_year_for_the_columns_that_lack_one(file):
    path = file("område,folkmängd,folkmängd 2021 / Teg,75,70")
    assert refused(path).code == "import.no_year"
    assert values(read(path, "--year", 2022)) == [70, 75]


def test_counts_cannot_be_the_names_of_measures(file):
    path = file(" / ".join(["år,ålder,x,folkmängd", *(f"2024,{n},{n + 7},9" for n in range(70))]))
    assert refused(path, "--column", "x=measure").code == "import.not_measures"
