"""Where everything stands on a map: the whole area, insets of its dense parts, and the labels."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from string import ascii_uppercase
from textwrap import wrap

import numpy as np

from scbproj.document.maps import LINE_HEIGHT, WIDTH, Box, Label, Layout, Shape
from scbproj.features.maps import geometry
from scbproj.features.maps.joining import Boundaries
from scbproj.formats.geojson import Features
from scbproj.model.axes import Array, Mask

_WHOLE, _BESIDE_INSETS = Box(0, 0, WIDTH, 370), Box(0, 0, 280, 370)
_INSETS = (
    Box(286, 1, 333, 368),
    Box(1, 375, 306, 306),
    *(Box(left, top, 150, 150) for top in (375, 531) for left in (313, 469)),
)
_ROOMY, _LEGIBLE, _VISIBLE = 30, 12, 4
"""An area's size in pixels, as the side of an equal square. One that is not visible gets a dot."""
_LEAST_GAIN = 1.5
"""An inset must do as much as to make three areas roomy that had half the legible size."""
_LETTER_WIDTH = 5.2
_DOT = 3.5 * np.array([(np.cos(a), np.sin(a)) for a in np.arange(12) * np.pi / 6])


def layout(boundaries: Boundaries) -> Layout:
    """Lay out the map. A code serves as a name, unless it begins with four digits as SCB's do."""
    regions = boundaries.regions
    names = (regions.names.get(c, "" if re.match(r"\d{4}", c) else c) for c in regions.codes)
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

    insets, shown_sizes = _insets(extents, sizes, sizes * _scale(whole, _BESIDE_INSETS))
    main = _BESIDE_INSETS if insets else _WHOLE
    if not insets:
        shown_sizes = sizes * _scale(whole, main)
    drawn = list(_placed(shapes, whole, main))
    labels, frames, letters = list(_labels(drawn, texts)), [], []
    for letter, (window, box) in zip(ascii_uppercase, insets, strict=False):
        placed = list(_placed(shapes, window, box))
        (left, bottom), (right, top) = _moved(_filling(window, box), whole, main).tolist()
        labels = [at for at in labels if not (left < at.x < right and top < at.y < bottom)]
        labels += _labels(placed, texts)
        drawn += placed
        frames += [box, Box(left, top, right - left, bottom - top)]
        letters.append(Label(box.left + 8, box.top + 8, [letter]))
        letters.append(Label(max(left - 6, 6), max(top - 2, 8), [letter]))
    labels = [a for a in labels if all(math.dist(a[:2], b[:2]) > 13 for b in letters)]
    dots = [
        Shape(own[at].area, [_moved(extents[at].mean(axis=0), whole, main) + _DOT])
        for at in np.flatnonzero(shown_sizes < _VISIBLE)
    ]
    height = max(box.top + box.height for _, box in [(whole, main), *insets]) + 1
    return Layout(int(height), [*drawn, *dots], frames, [*labels, *letters])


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


def _insets(extents: Array, sizes: Array, shown: Array) -> tuple[list[tuple[Array, Box]], Array]:
    """Fill each inset with the window that does most for the areas that are still too small.

    `shown` is the areas' sizes in pixels on the main map. It is returned with the insets' sizes.
    """
    insets: list[tuple[Array, Box]] = []
    for box in _INSETS:
        small = np.flatnonzero((shown > 0) & (shown < _LEGIBLE))
        if not small.size:
            break
        scales = np.geomspace(_LEGIBLE / sizes[small].max(), _ROOMY / sizes[small].min(), 24)
        halves = np.outer([-0.5, 0.5], box[2:]) / scales[:, None, None]
        centres = extents[small[:: len(small) // 100 + 1]].mean(axis=1)
        windows = (centres[:, None, None] + halves)[:, :, None]  # (centre, scale, 1, 2, 2)
        inside = _within(extents[small], windows)
        # A window gains by each area's size in it, and loses by those that stay illegible.
        enlarged = sizes[small] * scales[:, None]
        worth = np.where(enlarged < _LEGIBLE, -0.5, np.minimum(enlarged / _ROOMY, 1) ** 2)
        gains = (inside * worth * (1 - shown[small] / _LEGIBLE)).sum(axis=-1)
        for earlier, _ in insets:  # no town is shown twice
            gains *= ~_within(np.tile(earlier.mean(axis=0), (1, 2, 1)), windows)[..., 0]
        if gains.max() < _LEAST_GAIN:
            break
        members = small[inside[np.unravel_index(gains.argmax(), gains.shape)]]
        window = geometry.bounds(list(extents[members]))
        shown = np.maximum(
            shown, sizes * _scale(window, box) * _within(extents, _filling(window, box))
        )
        insets.append((window, box))
    return insets, shown


def _within(extents: Array, window: Array) -> Mask:
    """Which areas lie wholly in the window. Both are given by their `geometry.bounds`."""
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
    """The shapes in pixels, cut at the box, and with no detail below a pixel."""
    shown = _filling(window, box)
    for area, rings in shapes:
        cut = [part for ring in rings if len(part := geometry.clipped(ring, shown))]
        thin = (geometry.thinned(_moved(ring, window, box), 0.8) for ring in cut)
        if kept := [geometry.straightened(ring, 0.15) for ring in thin if len(ring) > 2]:
            yield Shape(area, kept)


def _labels(shapes: Sequence[Shape], texts: Sequence[tuple[str, str]]) -> Iterator[Label]:
    """An area's name if there is room, on one line or more, or else its short code."""
    for area, rings in shapes:
        name, code = ("", "") if area is None else texts[area]
        for lines in filter(any, (wrap(name, 18), wrap(name, 9, break_long_words=False), [code])):
            size = np.array([_LETTER_WIDTH * max(map(len, lines)), LINE_HEIGHT * len(lines)])
            if (point := geometry.place_for(size, rings)) is not None:
                yield Label(point[0], point[1], lines, area)
                break
