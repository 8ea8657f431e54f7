"""Boundaries that are squares, so that what is drawn can be worked out by hand."""

import json

import numpy as np

from scbproj.features.regions.region_data import Regions
from scbproj.formats.book import FileContent
from scbproj.formats.geojson import read_geojson


def square(east, north, side=1000):
    corners = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]
    return [[east + side * x, north + side * y] for x, y in corners]


def feature(properties, *rings):
    geometry = {"type": "Polygon", "coordinates": list(rings)}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def in_a_row(*properties):
    return [
        feature(own, square(500_000 + 1000 * at, 6_500_000)) for at, own in enumerate(properties)
    ]


def text(features, **members):
    collection = {"type": "FeatureCollection", **members, "features": features}
    return json.dumps(collection, ensure_ascii=False)


def read(content):
    if isinstance(content, list):
        content = text(content).encode()
    return read_geojson(FileContent("areas.geojson", content))


def regions(names, **more):
    """From each code's name, which may be empty."""
    named = {code: name for code, name in names.items() if name}
    return Regions(codes=tuple(names), names=named, start=np.ones((len(names), 1, 1, 3)), **more)
