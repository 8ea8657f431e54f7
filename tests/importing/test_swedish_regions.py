"""The official counties and municipalities."""

import csv

import pytest

from scbproj.importing import swedish_regions as sweden


def test_there_are_21_counties_and_290_municipalities():
    counties = [code for code in sweden.region_names() if len(code) == 2 and code != "00"]
    assert len(counties) == 21
    assert sum(len(sweden.municipalities_of(county)) for county in counties) == 290
    assert sweden.municipalities_of("09") == ["0980"]
    assert sweden.counties_in("SE33") == ["24", "25"]


def test_every_name_leads_back_to_its_code():
    assert all(sweden.code_of(name) == code for code, name in sweden.region_names().items())


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("umeå", "2480"),
        ("Göteborgs stad", "1480"),
        ("Falu kommun", "2080"),
        ("180", "0180"),
        ("Habo", "0643"),
        ("Håbo", "0305"),
        ("Uppsala", "0380"),
        ("Region Uppsala", "03"),
        ("Västerbotten county", "24"),
        ("Skåne", "12"),
        ("Teg", None),
        ("2499", None),
    ],
)
def test_a_region_is_found_as_people_write_it(text, code):
    assert sweden.code_of(text) == code


def test_vastra_gotaland_has_the_codes_that_scb_publishes(shared_data):
    path = shared_data / "sweden" / "vastra_gotaland_population_origin_2019_5y.csv"
    codes = {row["region"] for row in csv.DictReader(path.read_text("utf-8").splitlines())}
    assert sweden.municipalities_of("14") == sorted(codes)
