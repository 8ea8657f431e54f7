"""A map's classes. They differ in lightness, and in blue against orange, for the colour-blind."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from scbproj.catalogue import Language, say
from scbproj.document.maps import FRAME, Shade
from scbproj.document.page import Style, shown
from scbproj.model.axes import Array

_DIVERGING = ("#BD500A", "#F09B59", "#FBDFC5", "#F7F7F4", "#CBE3F3", "#74B3DA", "#1E73B4")
_SEQUENTIAL = ("#F1EEF7", "#D2CCE6", "#ADA3D0", "#7565AE", "#4A2F86")
_DARK = (_DIVERGING[0], _DIVERGING[-1], *_SEQUENTIAL[-2:])
_STEPS = np.concatenate(
    [
        10.0**power * np.array([(1, 2, 5), (2, 5, 10), (5, 10, 20), (5, 15, 30)])
        for power in range(9)
    ]
)
"""The limits above 0 that a diverging scale may have."""

Scale = tuple[Array, list[Shade]]
"""The limits between the classes, rising, and the classes."""


def diverging(values: Array, unit: str, language: Language) -> Scale:
    """Seven classes about 0, with round limits. The outermost are for the few largest values."""
    finite = np.abs(values[np.isfinite(values)])
    large = np.quantile(finite, 0.9) if finite.size else 0
    steps = _STEPS[np.searchsorted(_STEPS[:-1, -1], 0.8 * large)]
    limits = np.concatenate([-steps[::-1], steps])
    return limits, _shades(limits, _DIVERGING, "signed", unit, language)


def of_places(surplus: Array, language: Language) -> Scale:
    """As `diverging`, but only 0 is neutral, so that every shortfall is seen."""
    limits, _ = diverging(surplus, "", language)
    limits[2:4] = -1, 1
    shades = _shades(limits, _DIVERGING, "signed", "", language)
    shades[3] = shades[3]._replace(label="0")
    return limits, shades


def sequential(values: Array, unit: str, language: Language) -> Scale:
    """Up to five classes with about as many values in each, and limits of two digits."""
    finite = values[np.isfinite(values)]
    fifths = np.quantile(finite if finite.size else [0], (0.2, 0.4, 0.6, 0.8))
    limits = np.unique([float(f"{limit:.2g}") or 1 for limit in fifths.round(1 if unit else 0)])
    fills = [_SEQUENTIAL[round(at)] for at in np.linspace(0, 4, len(limits) + 1)]
    return limits, _shades(
        limits, fills, "decimal1" if (limits % 1).any() else "count", unit, language
    )


def shade_of(value: float, scale: Scale) -> Shade:
    """A value on a limit belongs to the class that is farther from 0."""
    limits, shades = scale
    return shades[np.searchsorted(limits, round(value, 6), "left" if value < 0 else "right")]


def _shades(
    limits: Array, fills: Sequence[str], style: Style, unit: str, language: Language
) -> list[Shade]:
    ends = [shown(limit, style, language).replace("-", "\N{MINUS SIGN}") for limit in limits]
    lowest = "maps.at_most" if limits[0] < 0 else "maps.under"
    labels = [
        say(lowest, language, high=ends[0], unit=unit),
        *(say("maps.between", language, low=a, high=b, unit=unit) for a, b in pairwise(ends)),
        say("maps.at_least", language, low=ends[-1], unit=unit),
    ]
    return [
        Shade(label, fill, "#FFFFFF" if fill in _DARK else FRAME)
        for label, fill in zip(labels, fills, strict=True)
    ]
