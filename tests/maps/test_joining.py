"""Reading boundaries, and joining them to the regions."""

import gzip

import pytest

from scbproj.features.maps.joining import join
from scbproj.formats import geojson
from scbproj.problems import InputError
from tests.maps.squares import feature, in_a_row, read, regions, square, text

TOWN = regions({"1": "Östra", "2": "Västra", "3": "Norra"})
WHOLE = text(in_a_row({"namn": "Östra"}))


def refusal(work, *arguments):
    with pytest.raises(InputError) as refused:
        work(*arguments)
    assert refused.value.file == "areas.geojson"
    return refused.value.problems[0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_unicode_is_read_however_it_is_saved(encoding):
    assert read(WHOLE.encode(encoding)).features[0].fields == {"namn": "Östra"}


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "not_geojson"),
        (b"\x00\x00\x27\x0a\xff\x01", "not_geojson"),  # a shapefile
        (b'{"type": "Topology", "objects": {}}', "not_geojson"),
        (b'{"features": [{"attributes": {}, "geometry": {"rings": []}}]}', "not_geojson"),  # Esri's
        (gzip.compress(WHOLE.encode()), "not_geojson"),
        (WHOLE.encode("cp1252"), "not_utf8"),
        (WHOLE.encode()[:-20], "damaged"),
        ([{"geometry": {"type": "Point", "coordinates": [15, 58]}}], "no_polygons"),
        ([feature({}, [[0, 0], [1, None], [1, 1]])], "bad_feature"),
        ([feature({}, [0, 1, 2])], "bad_feature"),
        ([{}] * 10_001, "too_large"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_another_file_is_refused_with_its_cause(content, code):
    assert refusal(read, content).code == f"maps.{code}"


def test_a_file_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(geojson, "MOST_BYTES", len(WHOLE) - 1)
    assert refusal(read, WHOLE.encode()).code == "maps.too_large"


@pytest.mark.parametrize(
    "values",
    [
        (3, 1, 2),
        (3.0, 1.0, 2.0),
        ("03", "01", "02"),
        ("NORRA", " östra", "Västra"),
        ("3 Norra", 1, 2),
    ],
)
def test_a_field_has_codes_or_names(values):
    joined = join(read(in_a_row(*({"x": value, "town": "Oz"} for value in values))), TOWN)
    assert (joined.match, joined.problems) == ({0: 2, 1: 0, 2: 1}, [])


def test_the_version_after_scbs_codes_is_no_part_of_them():
    areas = regions({"1780R001_RegSO2025": "", "1780R002_RegSO2025": ""})
    source = read(in_a_row({"regsokod": "1780R002"}, {"regsokod": "1780R001"}))
    assert join(source, areas).match == {0: 1, 1: 0}


def test_a_features_code_may_have_the_version_too():
    source = read(in_a_row({"region": "1780R002_RegSO2025"}))
    assert join(source, regions({"1780R001": "", "1780R002": ""})).match == {0: 1}


def test_some_points_may_have_a_height():
    [[ring]] = read([feature({}, [[0, 0, 5], [1, 0], [1, 1, 7], [0, 0]])]).features[0].polygons
    assert ring.tolist() == [[0, 0], [1, 0], [1, 1], [0, 0]]


def test_running_numbers_that_contradict_the_names_are_not_taken_for_codes():
    names = ("Norra", "Östra", "Wästra")
    joined = join(read(in_a_row(*({"nr": n + 1, "namn": names[n]} for n in range(3)))), TOWN)
    assert joined.match == {0: 2, 1: 0}
    assert [problem.values["names"] for problem in joined.problems] == [["2 Västra"], ["Wästra"]]


def test_two_fields_that_give_different_maps_are_refused():
    """Also when the running numbers find more regions than the codes do."""
    source = read(in_a_row({"nr": 1, "kod": 3}, {"nr": 2, "kod": 1}, {"nr": 3, "kod": 22}))
    assert refusal(join, source, TOWN).values == {"one": "nr", "other": "kod"}


def test_a_gis_programs_row_numbers_are_never_codes():
    problem = refusal(join, read(in_a_row({"OBJECTID": 1, "typ": "by"})), TOWN)
    assert "such as 1 Östra, 2 Västra, 3 Norra" in problem.message()
    assert "OBJECTID = 1, typ = by" in problem.message()


def test_a_name_that_all_features_share_does_not_overrule_the_codes():
    source = read(in_a_row(*({"kod": code, "kommun": "Norra"} for code in (1, 2, 3))))
    assert join(source, TOWN).match == {0: 0, 1: 1, 2: 2}


def test_a_changed_code_is_joined_by_its_name_and_an_island_by_its_code():
    rows = [(1, "Östra"), (2, "Väst"), (2, "Ön"), (9, "Norra"), (8, "Södra")]
    areas = regions({"1": "Östra", "2": "Västra", "3": "Norra", "4": ""})
    source = read(in_a_row(*({"kod": code, "namn": name} for code, name in [*rows, (4, "")])))
    joined = join(source, areas)
    assert joined.match == {0: 0, 1: 1, 2: 1, 3: 2, 5: 3}
    assert [problem.values["names"] for problem in joined.problems] == [["8 Södra"]]


def test_those_who_live_in_no_area_need_no_boundary():
    areas = regions({"1": "", "9": "Övriga"}, rest="9")
    joined = join(read([feature({"kod": 1}, square(0, 0))]), areas)
    assert (joined.missing, joined.problems) == (["9 Övriga"], [])


def test_a_feature_without_a_polygon_is_told_of_as_a_missing_boundary_only():
    features = in_a_row({"kod": "A"}, {"kod": "B"})
    features[1]["geometry"] = None
    joined = join(read(features), regions({"A": "", "B": ""}))
    assert [problem.code for problem in joined.problems] == ["maps.no_boundary"]
