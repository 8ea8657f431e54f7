"""Invented boundaries for the example town's sub-areas. They lie in no real place."""

import numpy as np

from scbproj.examples.town import AREAS
from scbproj.formats.geojson import geojson_bytes
from scbproj.model.axes import Array

_CORNERS = {
    "a": (5.2, 5.6), "b": (7.8, 5.5), "c": (8.0, 3.6), "d": (5.4, 3.2), "e": (4.2, 8.2),
    "f": (7.4, 9.0), "g": (10.2, 7.6), "h": (9.6, 5.2), "i": (10.6, 3.4), "j": (8.9, 2.2),
    "k": (8.2, 0.4), "l": (4.6, 0.0), "m": (3.4, 2.0), "n": (-1.2, 1.2), "o": (-2.4, 5.0),
    "p": (0.2, 8.8),
}  # fmt: skip
"""In kilometres east and north."""
_OUTLINES = {"11": "adcb", "12": "bcjih", "13": "abhgfe", "14": "dmlkjc", "15": "aeponmd"}


def boundaries() -> bytes:
    """As GeoJSON, in metres."""
    areas = []
    for code, corners in _OUTLINES.items():
        sides = map(_border, corners, corners[1:] + corners[0])
        ring = np.concatenate([side[:-1] for side in sides])
        closed = (1000 * np.vstack([ring, ring[:1]])).round()
        areas.append(({"code": code, "name": AREAS[code].name}, [[closed]]))
    return geojson_bytes(areas)


def _border(start: str, end: str) -> Array:
    """A winding line between two corners, which is the same from both sides."""
    if start > end:
        return _border(end, start)[::-1]
    wander = np.random.default_rng([ord(start), ord(end)]).normal(0, 0.05, (25, 2)).cumsum(axis=0)
    straight = np.linspace(_CORNERS[start] - wander[0], _CORNERS[end] - wander[-1], len(wander))
    return np.asarray(straight + wander)
