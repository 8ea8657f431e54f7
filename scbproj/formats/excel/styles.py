"""Colours, fonts and number formats."""

from collections.abc import Mapping
from typing import Any

from scbproj.document.page import Style
from scbproj.document.sheet import Role

Look = Mapping[str, Any]
"""A cell's format, in XlsxWriter's terms. Looks are combined with `|`."""

INK, MUTED, RULE, FAINT, NAVY = "#222222", "#595959", "#BFBFBF", "#E3E3E3", "#1F3B57"

PALETTE = ("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#4D4D4D")
"""Okabe and Ito's colours, which the colour-blind can tell apart, with grey for black."""

TABS: dict[Role, str] = {
    "result": PALETTE[0],
    "settings": PALETTE[1],
    "input": PALETTE[3],
    "option": PALETTE[2],
    "history": PALETTE[4],
    "info": "#999999",
}

TITLE = {"bold": True, "font_size": 15, "font_color": NAVY, "valign": "vcenter"}
HEADING = {"bold": True, "font_size": 12, "font_color": NAVY, "valign": "vcenter"}
NOTE = {"font_color": MUTED, "valign": "top"}
HEADER = {
    "bold": True,
    "font_color": "#FFFFFF",
    "bg_color": NAVY,
    "text_wrap": True,
    "valign": "vcenter",
}
ABOVE = HEADER | {"align": "center", "bg_color": "#3D5C7C", "border": 1, "border_color": NAVY}
RULED = {"bottom": 1, "bottom_color": FAINT}
FIELD = {"bg_color": "#FFF8E1", "border": 1, "border_color": FAINT}
"""A cell that the analyst may change."""

NUMBER_FORMATS: dict[Style, str] = {
    "text": "General",
    "prose": "General",
    "whole": "0",
    "count": "#,##0",
    "signed": "[>=0.5]+#,##0;[<=-0.5]-#,##0;0",
    "thousands": '#,##0," k"',
    "millions": '#,##0.0,," M"',
    "decimal1": "#,##0.0",
    "decimal2": "#,##0.00",
    "decimal3": "#,##0.000",
    "risk": "0.000000",
    "percent": "0.0%",
    "percent2": "0.00%",
    "signed_percent": "[>=0.0005]+0.0%;[<=-0.0005]-0.0%;0.0%",
    "general": "General",
}


def is_text(style: Style) -> bool:
    return style in ("text", "prose")


def aligned(style: Style, column: int) -> dict[str, Any]:
    """Numbers stand to the right. Text, and the years or ages that begin a row, to the left."""
    if is_text(style) or (style == "whole" and column == 0):
        return {"align": "left", "indent": 1 if column else 0}
    return {"align": "right"}


def cell_look(style: Style, column: int) -> dict[str, Any]:
    return aligned(style, column) | {"num_format": NUMBER_FORMATS[style], "valign": "top"}


def tint(colour: str, strength: float) -> str:
    """`colour` mixed with white: 1 leaves it as it is."""
    channels = bytes.fromhex(colour[1:])
    return "#" + bytes(round(255 - (255 - channel) * strength) for channel in channels).hex()
