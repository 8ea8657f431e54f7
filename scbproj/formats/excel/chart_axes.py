"""The looks that all charts share, and value axes with round steps."""

from dataclasses import dataclass
from math import ceil, floor, log10
from typing import Any

from scbproj.formats.excel import styles
from scbproj.formats.excel.draft import clean
from scbproj.model.axes import Array

FONT = {"name": "Calibri", "size": 10, "color": styles.MUTED}
GRIDLINES = {"visible": True, "line": {"color": styles.FAINT, "width": 0.75}}
_LONGEST_TITLE = 255


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    step: float

    @classmethod
    def around(cls, low: float, high: float, most_steps: int = 7) -> "Scale":
        """The tightest scale that holds these values in steps of 1, 2 or 5 times a power of ten."""
        if high - low <= 1e-9 * max(abs(low), abs(high), 1e-3):  # a flat line
            margin = abs(high) / 20
            low, high = (low - margin, high + margin) if margin > 1e-9 else (0.0, 1.0)
        least = (high - low) / most_steps
        power = 10.0 ** floor(log10(least))
        step = next(power * times for times in (1, 2, 5, 10) if power * times >= least)
        first, last = floor(low / step + 1e-6), ceil(high / step - 1e-6)
        return cls(round(first * step, 12), round(last * step, 12), round(step, 12))

    def number_format(self, percent: bool = False) -> str:
        """As many decimals as the steps need."""
        decimals = -floor(log10(self.step) + 1e-9) - (2 if percent else 0)
        return "#,##0" + ("." + "0" * decimals if decimals > 0 else "") + ("%" if percent else "")


def value_axis(scale: Scale, number_format: str, title: str) -> dict[str, Any]:
    return _titled(title) | {
        "min": scale.low,
        "max": scale.high,
        "major_unit": scale.step,
        "num_format": number_format,
        "num_font": FONT,
        "line": {"none": True},
        "major_tick_mark": "none",
        "major_gridlines": GRIDLINES,
    }


def category_axis(interval: int, title: str) -> dict[str, Any]:
    """Labels stand at the chart's edge, clear of any negative bars."""
    return _titled(title) | {
        "text_axis": True,
        "label_position": "low",
        "interval_unit": interval,
        "interval_tick": interval,
        "num_font": FONT,
        "line": {"color": styles.RULE},
        "major_tick_mark": "outside" if interval > 1 else "none",
        "major_gridlines": {"visible": False},
    }


def year_axis(years: Array, interval: int, title: str) -> dict[str, Any]:
    """For years or ages in a row. It begins at a round year, if that leaves little of it empty.

    They are taken for days on an axis of dates, since that is the only kind on which LibreOffice
    keeps the interval between labels.
    """
    axis = category_axis(interval, title)
    del axis["text_axis"], axis["interval_unit"], axis["interval_tick"]
    if 0 < (empty := years[0] % interval) <= len(years) / 10:
        axis["min"] = int(years[0] - empty)
    days = {"date_axis": True, "major_unit": interval, "major_unit_type": "days"}
    return axis | days | {"num_format": "0"}


def dress(drawing: Any, title: str, unlisted: list[int] | None) -> None:
    """The title, the frame and the legend, without the `unlisted` series. `None` is no legend."""
    font = FONT | {"size": 12, "bold": True, "color": styles.NAVY}
    drawing.set_title({"name": _literal(title), "name_font": font} if title else {"none": True})
    drawing.set_chartarea({"border": {"color": styles.FAINT}, "fill": {"color": "#FFFFFF"}})
    if unlisted is None:
        drawing.set_legend({"none": True})
    else:
        legend = {"position": "bottom", "font": FONT}
        drawing.set_legend(legend | ({"delete_series": unlisted} if unlisted else {}))


def _titled(title: str) -> dict[str, Any]:
    return {"name": _literal(title), "name_font": FONT | {"bold": False}} if title else {}


def _literal(text: str) -> str:
    """XlsxWriter takes a title such as `Hej!A1` for a reference to a cell."""
    return clean(text).replace("!", "!\N{ZERO WIDTH SPACE}")[:_LONGEST_TITLE]
