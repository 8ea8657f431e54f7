"""Boundaries as GeoJSON, read and written."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from scbproj.formats.book import File, read_bytes
from scbproj.formats.limits import MEGABYTE, Refusal
from scbproj.model.axes import Array

MOST_BYTES, MOST_FEATURES = 50 * MEGABYTE, 10_000
_GIS_SUFFIXES = (".geojson", ".topojson", ".gpkg", ".gml", ".kml", ".kmz", ".mif")
_SHAPEFILE = (".shp", ".shx", ".dbf", ".prj", ".cpg")


@dataclass(frozen=True, eq=False)
class Feature:
    fields: Mapping[str, str]
    """Its properties that are filled, as text."""
    polygons: Sequence[Sequence[Array]]
    """Each has an outer ring and then its holes, as `(point, east and north)`."""


@dataclass(frozen=True, eq=False)
class Features:
    path: Path
    features: Sequence[Feature]
    crs: object = None
    """The coordinate system, as the file names it."""


def is_gis_file(file: Path) -> bool:
    """Whether a file is meant as boundaries, even if it is in a format that we do not read."""
    suffix = file.suffix.lower()
    signs = {".json": (b'"FeatureCollection"', b'"Topology"'), ".zip": (b".shp", b".gpkg")}
    return suffix in _GIS_SUFFIXES + _SHAPEFILE or any(
        sign in read_bytes(file) for sign in signs.get(suffix, ())
    )


def read_geojson(file: File) -> Features:
    """Read a collection of features, or raise `InputError` with the reason."""
    content, path = read_bytes(file), Path(str(file))
    try:
        return _collection(content, path)
    except Refusal as refusal:
        raise refusal.about(path) from None


def _collection(content: bytes, path: Path) -> Features:
    too_large = Refusal("maps.too_large", megabytes=MOST_BYTES // MEGABYTE, count=MOST_FEATURES)
    if len(content) > MOST_BYTES:
        raise too_large
    try:
        collection = json.loads(content)
    except (ValueError, RecursionError) as failure:
        if b'"FeatureCollection"' not in content:
            raise Refusal("maps.not_geojson") from None
        is_encoding = isinstance(failure, UnicodeError)
        raise Refusal("maps.not_utf8" if is_encoding else "maps.damaged") from None
    match collection:
        case {"type": "FeatureCollection", "features": list(items)}:
            pass
        case _:
            raise Refusal("maps.not_geojson")
    if len(items) > MOST_FEATURES:
        raise too_large
    features = []
    for number, item in enumerate(items, start=1):
        try:
            features.append(Feature(_fields(item), _polygons(item.get("geometry") or {})))
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError):
            raise Refusal("maps.bad_feature", number=number) from None
    if not any(feature.polygons for feature in features):
        raise Refusal("maps.no_polygons")
    return Features(path, features, collection.get("crs"))


def _fields(item: Any) -> dict[str, str]:
    """A feature's filled properties as text, with 111.0 as 111, and its id if that is a text."""
    own_id = {"id": item["id"]} if isinstance(item.get("id"), str) else {}
    return {
        name: str(value).removesuffix(".0") if isinstance(value, float) else str(value)
        for name, value in (own_id | (item.get("properties") or {})).items()
        if isinstance(value, str | int | float) and str(value).strip()
    }


def _polygons(geometry: Any) -> list[list[Array]]:
    """A geometry's polygons, each as its rings. Points and lines give none."""
    match geometry.get("type"):
        case "GeometryCollection":
            return [polygon for part in geometry["geometries"] for polygon in _polygons(part)]
        case "Polygon" | "MultiPolygon" as kind:
            given = [geometry["coordinates"]] if kind == "Polygon" else geometry["coordinates"]
            return [[_ring(points) for points in rings] for rings in given if rings]
    return []


def _ring(points: Any) -> Array:
    ring = np.array([point[:2] for point in points], dtype=float)[:, [0, 1]]
    if len(ring) < 3 or not (np.abs(ring) < 1e9).all():
        raise ValueError("not a ring of coordinates")
    return ring


def geojson_bytes(
    areas: Iterable[tuple[Mapping[str, object], Sequence[Sequence[Array]]]], crs: object = None
) -> bytes:
    """A collection with a feature for each area's properties and polygons."""
    features = [
        {
            "type": "Feature",
            "properties": properties,
            "geometry": {"type": "MultiPolygon", "coordinates": polygons} if polygons else None,
        }
        for properties, polygons in areas
    ]
    collection = {
        "type": "FeatureCollection",
        **({"crs": crs} if crs else {}),
        "features": features,
    }
    text = json.dumps(
        collection, default=np.ndarray.tolist, ensure_ascii=False, separators=(",", ":")
    )
    return text.encode(errors="replace")
