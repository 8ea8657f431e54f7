"""Tables as a municipality types them, and an office's files under other names."""

import pytest

from tests.importing.making import read, refused, warnings


def population(found):
    return found.history.measures["population"]


@pytest.mark.parametrize(
    "text",
    [
        "område,Folkmängd 2024 / Teg,400 / därav Gamla Teg,80 / Haga,300",
        "område,Folkmängd 2024 / Teg,400 / varav Gamla Teg,80 / Haga,300 / Totalt,700",
        "ålder,Folkmängd 2024 / 0-64,400 / 65+,300 / varav 80+,80",
        "region,Folkmängd 2024 / East,400 / of which the town,80 / West,300",
    ],
)
def test_a_row_that_is_part_of_the_one_above_is_not_counted_again(file, text):
    found = read(file(text))
    assert (population(found).values.ravel().tolist(), warnings(found)) == ([400, 300], [])


def test_a_total_that_is_split_with_of_which_keeps_its_parts(file):
    found = read(file("område,Folkmängd 2024 / Totalt,700 / varav Teg,400 / varav Haga,300"))
    assert population(found).values.ravel().tolist() == [400, 300]


def test_a_row_that_nearly_sums_the_others_is_pointed_out(file):
    found = read(file("område,Folkmängd 2024 / Teg,4100 / Haga,850 / Ön,3010 / Byköping,7975"))
    assert warnings(found) == ["import.may_overlap"]


def test_a_table_that_goes_on_to_the_right_is_one_table(file):
    rows = "0,11,,3,14 / 1,12,,4+,900 / 2,13,,totalt,950"
    found = read(file(f"ålder,Folkmängd 2024,,ålder,Folkmängd 2024 / {rows}"))
    assert population(found).values.ravel().tolist() == [11, 12, 13, 14, 900]
    assert not warnings(found)


@pytest.mark.parametrize(
    "text",
    [
        "Folkmängd / Ålder,2024 / Män, / 0-64,40 / 65+,8 / Kvinnor, / 0-64,41 / 65+,9",
        "Folkmängd / Män / Ålder,2024 / 0-64,40 / 65+,8 / Kvinnor / Ålder,2024 / 0-64,41 / 65+,9",
    ],
)
def test_men_and_women_may_have_a_block_each(file, text):
    assert population(read(file(text))).values[0, 0, 0].tolist() == [[40, 8], [41, 9]]


def test_some_ages_beside_the_total_of_all_are_imported(file):
    found = read(file("ålder,Folkmängd 2024 / 6-9,400 / 10-15,610 / totalt,9000"))
    assert population(found).values.ravel().tolist() == [400, 610]
    assert warnings(found) == ["import.parts_used", "import.some_ages"]


def test_ages_that_are_worked_out_of_a_typed_total_are_pointed_out(file):
    found = read(file("ålder,Folkmängd 2024 / 0-64,700 / 65-79,150 / totalt,900"))
    assert population(found).values.ravel().tolist() == [700, 150, 50]
    assert warnings(found) == ["import.remaining_ages"]


def test_a_gap_among_the_ages_is_not_filled_from_the_total(file):
    found = read(file("ålder,Folkmängd 2024 / 0-19,200 / 65+,150 / totalt,900"))
    assert population(found).totals().tolist() == [350]
    assert "import.missing" in warnings(found)


def test_half_a_year_is_not_the_year(file):
    path = file("år,period,Födda / 2024,jan-jun,50 / 2024,jul-dec,60")
    assert refused(path, "--only", "period=jan-jun").code == "import.part_of_year"
    assert read(path, "--only", "period=*").history.measures["births"].totals() == [110]


def test_codes_of_areas_across_are_no_years(file):
    observed = population(read(file("Folkmängd 2024 / Ålder,1101,2102 / 0-64,40,30 / 65+,5,6")))
    assert (observed.years, observed.regions) == ((2024,), ("1101", "2102"))


def test_a_described_heading_is_not_also_what_it_resembles(file):
    path = file("Folkmängd 2024 / Kön,11,12 / män,40,30 / kvinnor,50,60")
    observed = population(read(path, "--heading", "{region}"))
    assert (observed.regions, observed.spans) == (("11", "12"), [(0, None)])


def test_the_header_row_can_be_named(file):
    path = file("Folkmängd 2024 / Ålder,11101,21102 / 0-64,400,300 / 65+,500,600")
    assert refused(path).values["question"].hint == "header_row"
    observed = population(read(path, "--header-row", 2))
    assert (observed.regions, observed.totals()) == (("11101", "21102"), [1800])


def test_eurostats_tsv_is_known_under_any_name(tmp_path):
    path = tmp_path / "mine.tsv"
    rows = ["unit,geo\\TIME_PERIOD\t2023 ", "NR,SE\t1000 p", "NR,SE11\t230", "NR,SE12\t170"]
    path.write_text("\n".join(rows))
    observed = population(read(path, "--measure", "population"))
    assert (observed.years, observed.regions) == ((2022,), ("SE11", "SE12"))


PX = (
    'CODEPAGE="{}";TITLE="Folkmängd";STUB="ålder";HEADING="år";'
    'VALUES("ålder")="0–64 år","65+ år";VALUES("år")="2024";DATA=40 8;'
)


@pytest.mark.parametrize("saved_as", ["cp1252", "utf-8", "utf-8-sig"])
def test_a_px_file_that_states_latin_1_may_have_dashes(file, saved_as):
    found = read(file(PX.format("ISO-8859-1"), "t.px", saved_as))
    assert population(found).spans == [(0, 64), (65, None)]


def test_a_px_file_that_is_not_in_its_stated_encoding_is_asked_about(file):
    path = file(PX.format("utf-8"), "t.px", "cp1252")
    assert refused(path).code == "import.wrong_encoding"
    assert population(read(path, "--encoding", "cp1252")).totals() == [48]


def test_a_column_that_is_part_of_the_others_is_named_and_left_out(file):
    found = read(file("Folkmängd 2024 / Område,0-64,65+,Totalt,därav kvinnor / Teg,80,20,100,52"))
    assert population(found).values.ravel().tolist() == [80, 20]
    assert warnings(found) == ["import.unknown_content"]


def test_a_total_that_the_other_rows_speak_against_is_pointed_out(file):
    path = file("boende,Folkmängd 2024 / Totalt småhus,600 / lägenhet,350 / övrigt,50")
    assert warnings(read(path)) == ["import.doubtful_total"]
    found = read(path, "--label", "Totalt småhus=småhus", "--only", "boende=*")
    assert population(found).totals() == [1000]
    path = file("civilstånd,Folkmängd 2024 / totalt,600 / ogifta,450 / gifta,350")
    assert warnings(read(path)) == ["import.doubtful_total"]


@pytest.mark.parametrize("order", [1, -1])
def test_the_zeros_of_a_divisions_other_version_do_not_replace_events(file, order):
    rows = ["1499A0020,10,0", "1499A0020_DeSO2025,0,12"][::order]
    found = read(file(" / ".join(["region,Födda 2023,Födda 2024", *rows])))
    assert found.history.measures["births"].totals().tolist() == [10, 12]
