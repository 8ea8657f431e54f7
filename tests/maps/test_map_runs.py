"""The example town's maps, from the command, Python and the page's requests."""

import csv
import json
import shutil
import subprocess
import zipfile
from collections import Counter
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

import scbproj
from scbproj.browser import dispatch
from scbproj.cli.main import main
from scbproj.commands.run_projection import run
from scbproj.features.maps.map_figures import places_map, population_map
from scbproj.features.needs.needs_rows import Derivations, Line
from scbproj.formats.geojson import read_geojson
from scbproj.model.age_groups import EVERYONE
from tests.maps.squares import in_a_row, text

SWEREF = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3006"}}


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    """A folder with the example, its boundaries, and a run's files."""
    folder = tmp_path_factory.mktemp("town")
    book, outputs = folder / "town.xlsx", ["--csv", folder, "--report", folder / "report.docx"]
    assert main(["example", str(book), "--kind", "municipality", "--lang", "en"]) == 0
    assert main([*map(str, ["run", book, "--map", folder / "town.geojson", *outputs])]) == 0
    return folder


@pytest.fixture(scope="module")
def persons(town):
    """The unrounded sums in `population.csv`, by area, year and the name of a span of ages."""
    sums = Counter()
    with (town / "population.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            age = int(row["age"])
            spans = {"population": True, "age_6_15": 6 <= age <= 15, "age_80_up": age >= 80}
            for name in filter(spans.get, spans):
                sums[row["region"], int(row["year"]), name] += float(row["value"])
    return sums


def ask(name, folder, **arguments):
    request = json.dumps({"name": name, "language": "en", "arguments": arguments})
    return json.loads(dispatch.answer(request, str(folder), lambda *_: None, None))


def projection(town, boundaries="town.geojson", **options):
    return {
        "file": {"path": str(town / "town.xlsx")},
        "map": {"path": str(town / boundaries)},
    } | options


def test_the_geojson_file_has_the_csv_files_figures(town, persons):
    features = json.loads((town / "map.geojson").read_bytes())["features"]
    by_code = {feature["properties"]["region"]: feature["properties"] for feature in features}
    assert [area["name"] for area in by_code.values()][:2] == ["Centrum", "Hamnen"]
    assert len(persons) == 5 * 16 * 3
    for (code, year, name), count in persons.items():
        assert by_code[code][f"{name}_{year}"] == pytest.approx(count, abs=2)


def test_the_report_has_four_maps_that_follow_the_format(town):
    with zipfile.ZipFile(town / "report.docx") as archive:
        body = ElementTree.fromstring(archive.read("word/document.xml"))
    maps = [one for one in body.findall(".//{*}inline") if one.find(".//{*}wgp") is not None]
    titles = [one.find("{*}docPr").get("title") for one in maps]
    groups = ("All ages", "Age 6–15", "Age 80+")
    assert titles[:3] == [f"{group}: change in per cent, 2024–2039" for group in groups]
    assert titles[3:] == ["Compulsory school: surplus and shortfall of places in 2039"]
    assert [len(one.findall(".//{*}custGeom")) for one in maps] == [5, 5, 5, 5]
    assert "Skogsbygden" in "".join(maps[0].itertext())
    if not shutil.which("ooxml-validator"):
        pytest.skip("needs the Open XML validator")
    checked = subprocess.run(["ooxml-validator", town / "report.docx"], capture_output=True)
    assert json.loads(checked.stdout)["errors"] == []


def test_what_does_not_match_is_listed_and_the_coordinates_are_kept(town, cli, tmp_path):
    features = in_a_row(*({"kod": code} for code in (11, 12, 12, 13, 14, 99)))
    (tmp_path / "own.json").write_text(text(features, crs=SWEREF))
    call = cli("run", town / "town.xlsx", "--map", "own.json", "--csv", "out", "-o", "r.xlsx")
    assert call.code == 0
    assert "not drawn: 15 Skogsbygden." in call.err and "no colour: 99." in call.err
    written = json.loads((tmp_path / "out/map.geojson").read_bytes())
    assert written["crs"] == SWEREF
    _, harbour, _, _, forest = (feature["geometry"] for feature in written["features"])
    assert harbour["coordinates"] == [one["geometry"]["coordinates"] for one in features[1:3]]
    assert forest is None


def test_the_boundaries_are_never_replaced(town, cli, tmp_path):
    shutil.copy(town / "town.geojson", tmp_path / "map.geojson")
    call = cli("run", town / "town.xlsx", "--map", "map.geojson", "--csv", ".", "--force")
    assert call.code == 1
    assert [path.name for path in tmp_path.iterdir()] == ["map.geojson"]
    assert (tmp_path / "map.geojson").read_bytes() == (town / "town.geojson").read_bytes()


def test_python_writes_what_the_command_does(town, tmp_path):
    projected = scbproj.project(scbproj.read(town / "town.xlsx"), map=town / "town.geojson")
    for name in ("map.geojson", "report.docx"):
        scbproj.write(projected, tmp_path / name)
    assert (tmp_path / "map.geojson").read_bytes() == (town / "map.geojson").read_bytes()
    ours, theirs = (zipfile.ZipFile(folder / "report.docx") for folder in (tmp_path, town))
    with ours, theirs:
        assert ours.namelist() == theirs.namelist()


def test_a_new_district_is_in_the_highest_class_and_an_empty_one_is_grey(town):
    results = run(town / "town.xlsx", boundaries=read_geojson(town / "town.geojson")).value
    population = results.regional.outcome.population.copy()
    population[0, 1] = population[:, 4] = 0
    outcome = replace(results.regional.outcome, population=population)
    results = replace(results, regional=replace(results.regional, outcome=outcome))
    shown = population_map(results, EVERYONE, "percent", 2039, "en")
    assert shown.shades[1] == shown.legend[6]
    assert shown.shades[4].label == "< 10 persons"


def test_a_groups_shortfall_of_places_colours_all_its_areas(town, persons):
    rows = (Line("6-15", 1000, ages=(6, 15), region="North school district", year=2024),)
    given = replace(scbproj.read(town / "town.xlsx"), needs=Derivations(places=rows))
    results = run(given, region="12", boundaries=read_geojson(town / "town.geojson")).value
    shown = places_map(results, "Age 6–15", 2030, "en")
    short = 1000 - persons["11", 2030, "age_6_15"] - persons["13", 2030, "age_6_15"]
    expected = [short, np.nan, short, np.nan, np.nan]
    assert shown.table.columns[1].numbers == pytest.approx(expected, abs=2, nan_ok=True)
    assert shown.shades[0] in shown.legend[:3] and shown.chosen == [1]


@pytest.mark.parametrize(
    ("subject", "title"),
    [
        ("6-15", "Age 6–15"),
        ("15-6", "Age 6–15"),
        ("80-125", "Age 80+"),
        ("places:gone", "All ages"),
    ],
)
def test_the_page_gets_any_ages_and_year(town, tmp_path, persons, subject, title):
    view = {"subject": subject, "measure": "persons", "year": 2030}
    answer = ask("map_view", tmp_path, projection=projection(town, region="13"), **view)
    colouring = answer["value"]["colouring"]
    assert (colouring["title"], colouring["chosen"]) == (f"{title}: persons in 2030", [2])
    name = {"Age 6–15": "age_6_15", "Age 80+": "age_80_up", "All ages": "population"}[title]
    expected = [persons[str(code), 2030, name] for code in range(11, 16)]
    assert colouring["table"]["columns"][2]["values"] == pytest.approx(expected, abs=2)


def test_the_page_shows_the_forecast_without_boundaries_that_it_cannot_use(town, tmp_path):
    (town / "areas.shp").write_bytes(b"\x00\x00\x27\x0a")
    found = ask("identify", tmp_path, file={"path": str(town / "areas.shp")})
    assert found["value"]["contents"] == ["boundaries"]
    answer = ask("run", tmp_path, projection=projection(town, "areas.shp"))
    assert "map" not in [topic["value"] for topic in answer["value"]["topics"]]
    [warning] = (one["en"] for one in answer["problems"] if one["en"]["severity"] == "warning")
    assert "without the map areas.shp. The boundaries must be a GeoJSON" in warning["message"]
