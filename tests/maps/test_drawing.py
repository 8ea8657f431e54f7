"""The geometry, the insets and the colour scales."""

import gzip

import numpy as np
import pytest

from scbproj.features.maps import geometry
from scbproj.features.maps.colour_scales import diverging, of_places, sequential, shade_of
from scbproj.features.maps.joining import join
from scbproj.features.maps.map_layout import layout
from tests.maps.squares import feature, read, regions, square


def drawn(rings):
    """Each ring, or ring with holes, is a region."""
    features = [feature({"kod": f"k{at}"}, *polygon) for at, polygon in enumerate(rings)]
    return layout(join(read(features), regions({f"k{at}": "" for at in range(len(rings))})))


def sizes(laid_out):
    """Each area's greatest size on the map, as the side of an equal square."""
    found = {}
    for area, rings in laid_out.shapes:
        found[area] = max(found.get(area, 0), max(map(geometry.surface, rings)) ** 0.5)
    return found


def test_clipping_a_triangle_leaves_the_part_inside():
    triangle = np.array([(0.0, 0), (4, 0), (0, 4)])
    assert geometry.surface(geometry.clipped(triangle, np.array([(0, 0), (3, 3)]))) == 9 - 2
    assert not len(geometry.clipped(triangle, np.array([(5, 5), (6, 6)])))


def test_a_label_avoids_a_hole_and_needs_room():
    rings = [np.array(square(0, 0, 100), float), np.array(square(10, 10, 60), float)]
    assert geometry.place_for(np.array([20, 20]), rings).max() > 80
    assert geometry.place_for(np.array([50, 50]), rings) is None


def test_north_is_up_and_east_is_to_the_right():
    shapes = dict(drawn([[square(500_000, 6_500_000)], [square(501_000, 6_501_000)]]).shapes)
    right, down = shapes[1][0].mean(axis=0) - shapes[0][0].mean(axis=0)
    assert right == pytest.approx(-down) and right > 100


def test_a_degree_of_longitude_is_half_as_long_at_60_degrees_north():
    [(_, [ring])] = drawn([[square(15, 59.95, 0.1)]]).shapes
    width, height = np.ptp(ring, axis=0)
    assert width / height == pytest.approx(0.5, abs=0.002)


def test_a_town_in_a_wide_countryside_gets_an_inset_and_a_hamlet_a_dot():
    town = [[square(20_000 + 400 * x, 20_000 + 400 * y, 400)] for x, y in np.ndindex(3, 3)]
    laid_out = drawn([[square(0, 0, 60_000)], *town, [square(50_000, 50_000, 50)]])
    size = sizes(laid_out)
    assert len(laid_out.frames) == 2
    assert min(size[area] for area in range(1, 10)) > 50
    assert 5 < size[10] < 8
    assert {label.area for label in laid_out.labels} >= {*range(10)}


@pytest.mark.parametrize(
    ("file", "field", "count", "legible"),
    [
        ("regso_2025_karlstad_4326.geojson", "regsokod", 31, 0.9),
        ("linkoping_districts_nyko3.geojson.gz", "NYKO", 70, 0.7),
        ("deso_2025_dalarna_3006.geojson.gz", "desokod", 175, 0.7),
    ],
)
def test_real_areas_are_all_visible_and_most_are_legible(shared_data, file, field, count, legible):
    content = (shared_data / "small_areas" / file).read_bytes()
    source = read(gzip.decompress(content) if file.endswith(".gz") else content)
    joined = join(source, regions({one.fields[field]: "" for one in source.features}))
    size = np.array([*sizes(layout(joined)).values()])
    assert (len(size), joined.problems) == (count, [])
    assert size.min() > 3
    assert (size >= 12).mean() >= legible


def test_a_scale_of_change_is_centred_on_none_even_if_all_grow():
    scale = diverging(np.array([4.0, 12, 19, 21, np.inf, np.nan]), "%", "en")
    assert scale[0].tolist() == [-20, -10, -5, 5, 10, 20]
    labels = [shade_of(value, scale).label for value in (-20, -5, 0, 100 * 0.05, np.inf)]
    assert labels == ["≤ −20%", "−10 to −5%", "−5 to +5%", "+5 to +10%", "≥ +20%"]


def test_a_decline_that_all_share_is_not_shown_as_extreme():
    scale = diverging(np.full(30, -7.0), "%", "en")
    assert shade_of(-7, scale).label == "−10 to −5%"


def test_one_missing_place_is_a_shortfall_beside_any_surplus():
    scale = of_places(np.array([500.0, 500, -1]), "en")
    assert [shade_of(value, scale).label for value in (-1, 0)] == ["−200 to −1", "0"]


def test_the_colours_darken_from_the_middle_and_differ_in_blue():
    _, shades = diverging(np.ones(1), "", "en")
    red, green, blue = np.array([[*bytes.fromhex(shade.fill[1:])] for shade in shades]).T
    lightness = 0.3 * red + 0.6 * green + 0.1 * blue
    assert np.sign(np.diff(lightness)).tolist() == [1, 1, 1, -1, -1, -1]
    assert (red > blue)[:3].all() and (red < blue)[4:].all()


def test_levels_are_split_into_fifths():
    assert sequential(np.arange(1001.0), "", "en")[0].tolist() == [200, 400, 600, 800]
    assert sequential(np.linspace(6, 8, 11), "%", "en")[0].tolist() == [6.4, 6.8, 7.2, 7.6]
    assert [shade.label for shade in sequential(np.zeros(3), "", "en")[1]] == ["< 1", "≥ 1"]


@pytest.mark.parametrize("seed", range(30))
def test_any_rings_give_a_map_on_which_every_area_is_seen(seed):
    """Slivers, specks, islands and rings that cross themselves."""
    random = np.random.default_rng(seed)

    def ring():
        size = random.choice([0, 1, 100, 3000, 50_000], 2)
        return (
            random.uniform(0, 1e5, 2) + size * random.random((random.integers(3, 9), 2))
        ).tolist()

    count = random.integers(1, 12)
    laid_out = drawn([[ring() for _ in range(random.integers(1, 4))] for _ in range(count)])
    points = np.concatenate([ring for shape in laid_out.shapes for ring in shape.rings])
    assert {shape.area for shape in laid_out.shapes} == {*range(count)}
    assert (points > -4).all() and (points < (624, laid_out.height + 4)).all()
