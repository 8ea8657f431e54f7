"""Downloads that hold a part, a share or an overlap. All the figures are invented."""

import gzip

import numpy as np
import openpyxl
import pytest

from scbproj.formats import limits
from tests.importing.making import read, refused, total, warnings


def eurostat_sheet(selection):
    return (
        "Data extracted on 02/05/2025 09:00:00 from [ESTAT],, / "
        "Dataset: ,Population on 1 January [migr_pop3ctb__custom_7], / "
        f"Time frequency,,Annual / {selection} / ,, / "
        "TIME,2024,2025 / GEO (Labels),, / Belgium,90,100"
    )


@pytest.mark.parametrize(
    ("selection", "expected"),
    [
        ("Country of citizenship,,Chile", ["import.one_label"]),
        ("Marital status,,Married persons", ["import.some_statuses"]),
        ("Country of citizenship,,Total", []),
        ("Country/region of birth,,Total", []),
    ],
)
def test_a_selection_above_eurostats_table_is_heeded(file, selection, expected):
    assert warnings(read(file(eurostat_sheet(selection)))) == expected


def test_the_foreign_born_above_eurostats_table_are_not_everybody(file):
    found = read(file(eurostat_sheet("Country/region of birth,,Foreign country")))
    by_origin = found.history.measures["population"].values[-1].ravel()
    np.testing.assert_array_equal(by_origin, [np.nan, 100])


@pytest.mark.parametrize(
    ("title", "is_part"),
    [
        ("Infant deaths by sex and year", True),
        ("Population aged 15 or over by sex and year", True),
        ("99001: Immigrants, by sex and year", True),
        ("99002: Befolkning i tettsteder, etter kjønn og år", True),
        ("Deaths by sex and year", False),
        ("Population by urban area, sex and year", False),
    ],
)
def test_a_title_about_one_group_gives_a_warning(file, title, is_part):
    found = read(file(f'"{title}" /  / sex;2022;2023 / men;6;5 / women;4;3'))
    assert ("import.subgroup" in warnings(found)) == is_part


def test_a_norwegian_county_is_left_out_beside_its_municipalities(file):
    found = read(
        file(
            '"07459: Befolkning, etter region og år" /  / region;Personer 2025 / '
            "F-99 Vikfylke;5000 / K-9901 Vik;600 / K-9902 Nes;400"
        )
    )
    assert total(found.history.measures["population"], 2024) == 1000


@pytest.mark.parametrize(
    ("regions", "expected"),
    [
        (["Region Sjælland", "Vigby", "Næsby"], ["import.may_overlap"]),
        (["MK01 Uusimaa", "Lahtela", "Niemelä"], ["import.may_overlap"]),
        (["Region Sjælland", "Region Nordjylland", "Region Midtjylland"], []),
    ],
)
def test_a_large_region_beside_municipalities_gives_a_warning(file, regions, expected):
    rows = [f"{name};2025K1;{n}" for name, n in zip(regions, (5000, 600, 400), strict=True)]
    found = read(file(" / ".join(["OMRÅDE;TID;INDHOLD", *rows]), "FOLK1A.csv"))
    assert warnings(found) == expected


def test_the_world_banks_groups_are_no_countries(file):
    found = read(
        file(
            "Data Source,World Development Indicators /  / Country Name,Indicator Name,2024 / "
            "High income,Population,9000 / Norway,Population,600 / "
            "OECD members,Population,8000 / Denmark,Population,400"
        )
    )
    assert total(found.history.measures["mid_year_population"], 2024) == 1000


@pytest.mark.parametrize("written", [1.05, 105])
def test_the_uns_sex_ratio_is_read_in_either_unit(file, written):
    found = read(file(f"LocID,Location,Time,Births,SRB / 578,Norway,2018,50.5,{written}"))
    assert found.history.measures["sex_ratio"].values.item() == pytest.approx(1.05)


def test_the_uns_percentages_are_no_thousands(file):
    text = "LocID,Location,Time,AgeGrp,PopMale,PopFemale / 578,Norway,2020,0-4,5.5,5.1"
    assert refused(file(text, "WPP_Percentage_Medium.csv")).code == "import.rate_not_count"


def test_whole_numbers_in_the_uns_columns_may_be_persons(file):
    path = file("LocID,Location,Time,Births / 578,Norway,2019,50001 / 578,Norway,2020,50002")
    assert refused(path).code == "import.may_be_persons"
    for flag in ("table.csv=1", "1"):
        assert total(read(path, "--scale", flag).history.measures["births"], 2020) == 50002


def test_a_small_countrys_whole_numbers_may_be_persons_too(file):
    rows = (f"438,Liechtenstein,{year},{year - 1650}" for year in range(2010, 2021))
    path = file(" / ".join(["LocID,Location,Time,Births", *rows]))
    assert refused(path).code == "import.may_be_persons"
    assert total(read(path, "--scale", "1").history.measures["births"], 2020) == 370


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", '"99003: Areal, etter år" /  / år;Befolkning per 1.1. (personer) / 2025;1000'),
        ("a.csv", '"99004: Areal, etter år" /  / år;Bosatte / 2025;1000'),
        ("demo_pjan_1_Data.csv", "TIME,GEO,Value / 2025,Belgium,1000"),
        (
            "a.csv",
            '"Key figures by Area, Information and Year" /  / ,,2023,2024 / '
            "WHOLE COUNTRY,Population 31 Dec,990,1000 / ,Speakers of Sami,7,8 / ,Land area,55,55",
        ),
    ],
)
def test_ordinary_downloads_are_read(file, name, text):
    assert total(read(file(text, name)).history.measures["population"], 2024) == 1000


def test_icelandic_quarters_are_read(file):
    path = file("Ársfjórðungur;Mannfjöldi / 2024Á3;990 / 2024Á4;1000")
    found = read(path, "--reference-date", "12-31")
    assert total(found.history.measures["population"], 2024) == 1000


def test_domestic_moves_in_nynorsk(file):
    found = read(file("år;Innflytting, innalandsk;Utflytting, innalandsk / 2024;40;30"))
    assert total(found.history.measures["moves_in"], 2024) == 40
    assert total(found.history.measures["moves_out"], 2024) == 30


def test_countries_beside_their_parts_are_not_offered_as_a_sum(file):
    rows = [f"{c},2020,{n}" for c, n in (("AUT", 9), ("DEUTE", 2), ("DEUTNP", 8), ("DEUTW", 6))]
    path = file(" / ".join(["PopName,Year,Deaths", *rows]))
    assert "=*" not in refused(path).message("en")


def test_danish_ancestry_is_offered_as_a_sum(file):
    rows = "Dansk oprindelse;2025;850 / Indvandrere;2025;110 / Efterkommere;2025;40"
    path = file(f"HERKOMST;TID;INDHOLD / {rows}", "FOLK2.csv")
    assert "HERKOMST=*" in refused(path).message("en")
    assert total(read(path, "--only", "HERKOMST=*").history.measures["population"], 2024) == 1000


def test_1_july_is_not_offered_for_quarters(file):
    problem = refused(file("Quarter,Population / 2024Q3,990 / 2024Q4,1000"))
    assert problem.code == "import.quarter_day"
    assert "07-01" not in problem.message("en")


def test_eurostats_sheets_of_description_give_no_warning(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Summary"
    book.active.append(["Population on 1 January"])
    book.active.append(["Description:", "None"])
    sheet = book.create_sheet("Sheet 1")
    for line in eurostat_sheet("Sex,,Total").split(" / "):
        sheet.append([cell or None for cell in line.split(",")])
    book.save(tmp_path / "eurostat.xlsx")
    assert warnings(read(tmp_path / "eurostat.xlsx")) == []


def test_a_country_is_chosen_from_a_gzipped_file_too_large_to_unpack(tmp_path, monkeypatch):
    rows = [f"{n},Land {n},2020,1.5" for n in range(100)] + ["578,Norway,2020,50.5"]
    path = tmp_path / "un.csv.gz"
    path.write_bytes(gzip.compress("\n".join(["LocID,Location,Time,Births", *rows]).encode()))
    monkeypatch.setattr(limits, "FILE_BYTES", 1000)
    assert refused(path).code == "import.too_large_whole"
    found = read(path, "--only", "Location=Norway")
    assert total(found.history.measures["births"], 2020) == 50_500


def test_sweden_is_one_of_the_countries_beside_a_code_like_deutnp(tmp_path):
    rows = [f"{code:8} 2020   {age}   0.1" for code in ("SWE", "DEUTNP") for age in range(20, 36)]
    title = "Period fertility rates by calendar year and age (age in completed years (ACY))"
    path = tmp_path / "asfrRR.txt"
    path.write_text(
        "\n".join([title, "Last modified: 14/11/2023", "Code     Year   Age  ASFR", *rows])
    )
    history = read(path).history
    assert (len(history.measures["fertility_rate"].regions), history.reference) == (2, {})
