"""Where everything stands on a map: the whole area, insets of its dense parts, and the labels."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from textwrap import wrap

import numpy as np

from scbproj.document.maps import LINE_HEIGHT, WIDTH, Box, Label, Layout, Shape
from scbproj.features.maps import geometry
from scbproj.features.maps.joining import Boundaries
from scbproj.formats.geojson import Features
from scbproj.model.axes import Array, Mask

_WHOLE, _BESIDE_INSETS = Box(0, 0, WIDTH, 400), Box(0, 0, 280, 400)
_INSETS = (Box(286, 1, 333, 398), *(Box(1 + 208 * at, 406, 202, 202) for at in range(3)))
_LEGIBLE, _VISIBLE = 16, 5
"""An area's size in pixels, as the side of an equal square. One that is not visible gets a dot."""
_FEWEST_IN_AN_INSET = 3
_LETTER_WIDTH = 5.2
_DOT = 3.5 * np.array([(np.cos(a), np.sin(a)) for a in np.arange(12) * np.pi / 6])


def layout(boundaries: Boundaries) -> Layout:
    regions = boundaries.regions
    names = (regions.names.get(code, code) for code in regions.codes)
    texts = tuple(zip(names, short_codes(regions.codes), strict=True))
    return _layout(boundaries.source, tuple(boundaries.match.items()), texts)


def short_codes(codes: Sequence[str]) -> list[str]:
    """What stands in an area too small for its name: its code if all are short, or a number."""
    if max(map(len, codes)) <= 4:
        return list(codes)
    return [str(number) for number in range(1, len(codes) + 1)]


@lru_cache(1)  # the page draws the same boundaries again for each choice
def _layout(
    source: Features, match: tuple[tuple[int, int], ...], texts: tuple[tuple[str, str], ...]
) -> Layout:
    shapes = _shapes(source, dict(match))
    own = [shape for shape in shapes if shape.area is not None]
    largest = [max(shape.rings, key=geometry.surface) for shape in own]
    extents = np.array([geometry.bounds([ring]) for ring in largest])
    sizes = np.sqrt([geometry.surface(ring) for ring in largest])
    whole = geometry.bounds([ring for shape in own for ring in shape.rings])

    insets = list(_insets(extents, sizes, sizes * _scale(whole, _BESIDE_INSETS) < _LEGIBLE))
    main = _BESIDE_INSETS if insets else _WHOLE
    panels = [(whole, main), *insets]
    drawn, labels, frames = [], {}, []
    for window, box in panels:
        placed = list(_placed(shapes, window, box))
        drawn += placed
        for shape in placed:
            if shape.area is not None and (label := _label(shape, texts[shape.area])):
                labels[shape.area, box] = label

    shown_size = sizes * _scale(whole, main)
    letters = []
    for letter, (window, box) in zip("ABCD", insets, strict=False):
        shown = _filling(window, box)
        shown_size = np.maximum(shown_size, sizes * _scale(window, box) * _within(extents, shown))
        (left, bottom), (right, top) = _moved(shown, whole, main).tolist()
        frames += [box, Box(left, top, right - left, bottom - top)]
        letters += [Label(box.left + 8, box.top + 8, [letter]), Label(left - 6, top + 6, [letter])]
    dots = [
        Shape(own[at].area, [_moved(extents[at].mean(axis=0), whole, main) + _DOT])
        for at in np.flatnonzero(shown_size < _VISIBLE)
    ]
    height = max(box.top + box.height for _, box in panels) + 1
    return Layout(int(height), [*drawn, *dots], frames, [*labels.values(), *letters])


def _shapes(source: Features, match: dict[int, int]) -> list[Shape]:
    """One for each region and for each other feature, on a plane, with the largest first."""
    gathered: dict[tuple[int | None, int], list[Array]] = {}
    for at, feature in enumerate(source.features):
        for polygon in feature.polygons:
            key = (match[at], 0) if at in match else (None, at)
            gathered.setdefault(key, []).extend(polygon)
    all_rings: Sequence[geometry.Rings] = list(gathered.values())
    whole = geometry.bounds([source.features[at].polygons[0][0] for at in match])
    if (np.abs(whole) <= (180, 90)).all():
        all_rings = geometry.on_a_plane(all_rings, whole.mean(axis=0))
    shapes = [Shape(area, rings) for (area, _), rings in zip(gathered, all_rings, strict=True)]
    return sorted(shapes, key=lambda shape: -max(map(geometry.surface, shape.rings)))


def _insets(extents: Array, sizes: Array, is_small: Mask) -> Iterator[tuple[Array, Box]]:
    """Fill each inset with the window that makes the most of the remaining small areas legible."""
    for box in _INSETS:
        small = np.flatnonzero(is_small & (sizes > 0))
        if len(small) < _FEWEST_IN_AN_INSET:
            return
        tried = small[:: len(small) // 60 + 1]
        scales = np.geomspace(*(_LEGIBLE / sizes[small].max(), _LEGIBLE / sizes[small].min()), 12)
        halves = np.outer([-0.5, 0.5], box[2:]) / scales[:, None, None]
        windows = extents[tried].mean(axis=1)[:, None, None] + halves  # (centre, scale, 2, 2)
        inside = _within(extents[small], windows[:, :, None])
        gains = (inside * np.minimum(sizes[small] * scales[:, None] / _LEGIBLE, 1) ** 3).sum(
            axis=-1
        )
        members = small[inside[np.unravel_index(gains.argmax(), gains.shape)]]
        if len(members) < _FEWEST_IN_AN_INSET:
            return
        window = geometry.bounds(list(extents[members]))
        is_small = is_small & ~_within(extents, _filling(window, box))
        yield window, box


def _within(extents: Array, window: Array) -> Mask:
    above, below = extents[:, 0] >= window[..., 0, :], extents[:, 1] <= window[..., 1, :]
    return np.asarray((above & below).all(axis=-1))


def _scale(window: Array, box: Box) -> float:
    """Pixels for each unit, so that the window fits in the box with a margin."""
    return 0.96 / max(float(((window[1] - window[0]) / box[2:]).max()), 1e-12)


def _filling(window: Array, box: Box) -> Array:
    """All that the box shows, when the window is in its middle."""
    return np.asarray(window.mean(axis=0) + np.outer([-0.5, 0.5], box[2:]) / _scale(window, box))


def _moved(points: Array, window: Array, box: Box) -> Array:
    """Points as pixels, with north up."""
    middle = np.array([box.left + box.width / 2, box.top + box.height / 2])
    return np.asarray(middle + (points - window.mean(axis=0)) * (1, -1) * _scale(window, box))


def _placed(shapes: Sequence[Shape], window: Array, box: Box) -> Iterator[Shape]:
    shown = _filling(window, box)
    for area, rings in shapes:
        cut = [part for ring in rings if len(part := geometry.clipped(ring, shown))]
        thin = (geometry.thinned(_moved(ring, window, box), 0.8) for ring in cut)
        if kept := [ring for ring in thin if len(ring) > 2]:
            yield Shape(area, kept)


def _label(shape: Shape, texts: tuple[str, str]) -> Label | None:
    """The name if there is room, on one line or more, or else the short code."""
    name, code = texts
    for lines in (wrap(name, 18), wrap(name, 9, break_long_words=False), [code]):
        size = np.array([_LETTER_WIDTH * max(map(len, lines)), LINE_HEIGHT * len(lines)])
        if (point := geometry.place_for(size, shape.rings)) is not None:
            return Label(point[0], point[1], lines, shape.area)
    return None
