"""Maps as JSON, in the shapes of `web/src/maps/map.ts`."""

from functools import lru_cache

from scbproj.browser.request import Json
from scbproj.document.maps import WIDTH, Layout, Map


def map_block(shown: Map, table: Json) -> Json:
    return {
        "kind": "map",
        "layout": _layout_json(shown.layout),
        "colouring": colouring_json(shown, table),
        "note": shown.note,
        "adjustable": shown.adjustable,
    }


def colouring_json(shown: Map, table: Json) -> Json:
    return {
        "title": shown.title,
        "alternative_text": shown.alternative_text,
        "legend": [shade._asdict() for shade in shown.legend],
        "classes": [shown.legend.index(shade) for shade in shown.shades],
        "table": table,
        "chosen": list(shown.chosen),
    }


@lru_cache(1)
def _layout_json(layout: Layout) -> Json:
    shapes = [
        {
            "area": area,
            "path": "".join(f"M{' '.join(map(str, r.round(1).ravel().tolist()))}Z" for r in rings),
        }
        for area, rings in layout.shapes
    ]
    return {
        "width": WIDTH,
        "height": layout.height,
        "shapes": shapes,
        "frames": layout.frames,
        "labels": [label._asdict() for label in layout.labels],
    }
