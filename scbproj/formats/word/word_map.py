"""A map as a group of Word's own shapes, which stay sharp in print."""

from collections.abc import Sequence

import numpy as np

from scbproj.document import maps
from scbproj.document.maps import Box, Map
from scbproj.formats.word.word_markup import EMU_PER_PIXEL, paragraph, run
from scbproj.model.axes import Array

GROUP = "http://schemas.microsoft.com/office/word/2010/wordprocessingGroup"
_SHAPE = "http://schemas.microsoft.com/office/word/2010/wordprocessingShape"
_LEGEND_HEIGHT, _LABEL_WIDTH = 42, 130
_LETTER = '<w:b/><w:shd w:val="clear" w:color="auto" w:fill="FFFFFF"/>'
_RECTANGLE = '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom>'


def map_size(figure: Map) -> tuple[int, int]:
    return maps.WIDTH, figure.layout.height + _LEGEND_HEIGHT


def map_xml(figure: Map) -> str:
    layout, parts = figure.layout, []
    for area, rings in layout.shapes:
        fill = maps.UNMAPPED if area is None else figure.shades[area].fill
        parts.append(_polygon(rings, _fill_and_line(fill, maps.BORDER, 0.4)))
    outlined = (rings for area, rings in layout.shapes if area in figure.chosen)
    parts += [_polygon(rings, _fill_and_line("", maps.FRAME, 2)) for rings in outlined]
    parts += [
        _shape(box, _RECTANGLE + _fill_and_line("", maps.FRAME, 0.75)) for box in layout.frames
    ]
    for x, y, lines, area in layout.labels:
        font = _LETTER if area is None else f'<w:color w:val="{figure.shades[area].ink[1:]}"/>'
        half = min(_LABEL_WIDTH / 2, x, maps.WIDTH - x)  # the group must hold all its shapes
        parts.append(_text(x, y, 2 * half, lines, font))

    width = min(maps.WIDTH / len(figure.legend), 110)
    for at, shade in enumerate(figure.legend):
        left = maps.WIDTH / 2 + (at - len(figure.legend) / 2) * width
        box = Box(left, layout.height + 12, width, 12)
        parts.append(_shape(box, _RECTANGLE + _fill_and_line(shade.fill, maps.BORDER, 0.5)))
        parts.append(_text(left + width / 2, layout.height + 34, width, [shade.label]))

    whole = Box(0, 0, *map_size(figure))
    children = _position(whole).replace("a:off", "a:chOff").replace("a:ext", "a:chExt")
    return (
        f'<wpg:wgp xmlns:wpg="{GROUP}" xmlns:wps="{_SHAPE}"><wpg:cNvGrpSpPr/><wpg:grpSpPr>'
        f"<a:xfrm>{_position(whole)}{children}</a:xfrm></wpg:grpSpPr>"
        f"{_shape(whole, _RECTANGLE + _fill_and_line('', '', 0))}{''.join(parts)}</wpg:wgp>"
    )


def _position(box: Box) -> str:
    x, y, width, height = (round(length * EMU_PER_PIXEL) for length in box)
    return f'<a:off x="{x}" y="{y}"/><a:ext cx="{width}" cy="{height}"/>'


def _fill_and_line(fill: str, line: str, thickness: float) -> str:
    inside, edge = (
        f'<a:solidFill><a:srgbClr val="{colour[1:]}"/></a:solidFill>' if colour else "<a:noFill/>"
        for colour in (fill, line)
    )
    return f'{inside}<a:ln w="{round(thickness * EMU_PER_PIXEL)}">{edge}<a:round/></a:ln>'


def _shape(box: Box, properties: str, text: str = "") -> str:
    return (
        f"<wps:wsp><wps:cNvSpPr/><wps:spPr><a:xfrm>{_position(box)}</a:xfrm>{properties}</wps:spPr>"
        f'{text}<wps:bodyPr lIns="0" tIns="0" rIns="0" bIns="0" anchor="ctr"/></wps:wsp>'
    )


def _polygon(rings: Sequence[Array], look: str) -> str:
    """A polygon as a shape, with its points in tenths of a pixel from its own corner."""
    points = np.concatenate(rings)
    corner, size = points.min(axis=0), np.ptp(points, axis=0).clip(min=0.1)
    path = ""
    for ring in rings:
        tenths = np.rint(10 * (ring - corner)).astype(int).tolist()
        first, *others = (f'<a:pt x="{x}" y="{y}"/>' for x, y in tenths)
        lines = "".join(f"<a:lnTo>{point}</a:lnTo>" for point in others)
        path += f"<a:moveTo>{first}</a:moveTo>{lines}<a:close/>"
    width, height = (round(10 * length) for length in size)
    paths = f'<a:pathLst><a:path w="{width}" h="{height}">{path}</a:path></a:pathLst>'
    return _shape(Box(*corner, *size), f"<a:custGeom><a:avLst/>{paths}</a:custGeom>{look}")


def _text(x: float, y: float, width: float, lines: Sequence[str], font: str = "") -> str:
    height = maps.LINE_HEIGHT * len(lines) + 4
    text = paragraph("MapText", run("\n".join(lines), font))
    content = f"<wps:txbx><w:txbxContent>{text}</w:txbxContent></wps:txbx>"
    box = Box(x - width / 2, y - height / 2, width, height)
    return _shape(box, _RECTANGLE + _fill_and_line("", "", 0), content)
