"""The example town's map. The tests follow on one another."""

import zipfile

import pytest

from scbproj.commands.new_workbook import example_boundaries
from scbproj.commands.run_projection import run
from tests.page.driven.user import number

HARBOUR = '.map-areas [data-area="1"]'


@pytest.fixture(scope="module", autouse=True)
def mapped(user, town):
    """The boundaries come first, and under a name of their own."""
    boundaries = user.folder / "stadsdelar.json"
    boundaries.write_bytes(example_boundaries("municipality"))
    user.drop(boundaries)
    user.drop(town)
    user.go("Kartor")


def test_pointing_at_an_area_shows_the_chosen_ages_and_year(user, town):
    user.choose("Visa", "80+ år")
    user.field("År").fill("2030")
    user.wait()
    assert "80+ år: förändring i procent 2024–2030" in user.text(".map figcaption")
    user.page.locator(HARBOUR).first.hover()
    assert user.text(".map-values strong") == "12 Hamnen"
    shown = [number(text) for text in user.page.locator(".map-values b").all_inner_texts()]
    oldest = run(town).value.regional.outcome.population[[0, 6], 1, ..., 80:].sum(axis=(1, 2, 3))
    assert shown[:2] == pytest.approx(oldest, abs=1)
    user.inspect("map")


def test_a_click_chooses_an_area_and_another_goes_back_to_all(user):
    for chosen in ("12", ""):
        user.page.locator(HARBOUR).first.click()
        user.wait()
        assert user.field("Område").input_value() == chosen
        assert user.text("h1").startswith("12 Hamnen") == bool(chosen)
        assert user.field("År").input_value() == "2030"


def test_the_csv_files_include_the_map_until_it_is_taken_away(user):
    user.go("Ladda ned")
    with zipfile.ZipFile(user.download("CSV i zip-fil")) as archive:
        assert "map.geojson" in archive.namelist()
    user.choose("Karta", "Ingen karta")
    assert not user.page.get_by_role("link", name="Kartor").count()
