"""The page in Chromium, against a native `run` of the same workbook: the modelled municipality."""

import io
import statistics
import time
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import openpyxl

from benchmarks import tab
from benchmarks.measuring import MEGABYTE, Row, at_most, scbproj
from scbproj.commands.new_workbook import example
from tools.page.assembly import build

if TYPE_CHECKING:
    from playwright.sync_api import Page

_CHART = ".drawing svg"


class _Round(NamedTuple):
    """Seconds, and the tab's peak memory."""

    native: float
    first_charts: float
    save: float
    slider: float
    megabytes: float


def rows(folder: Path, rounds: int) -> Iterator[Row]:
    if not find_spec("playwright"):
        yield Row("the page", "", "", None, "needs Playwright and Chromium")
        return
    page = folder / "scbproj.html"
    page.write_bytes(build().encode())
    measured = [_round(page, folder) for _ in range(rounds)]
    best = _Round(*map(min, zip(*measured, strict=True)))
    for work, seconds, limit in (
        ("from opening it to the first charts", best.first_charts, 3.5),
        ("from a save to the redraw", best.save, 1),
        ("from a slider to the redraw", best.slider, 1 / 15),
    ):
        detail = f"{seconds:.3g} s, {best.native:.3g} s"
        yield at_most(f"the page, {work}, against `run`", seconds / best.native, limit, "", detail)
    yield at_most("the page: size", page.stat().st_size / MEGABYTE, 20, " MB")
    yield at_most(
        "the page: peak memory of its tab", max(m.megabytes for m in measured), 700, " MB"
    )


def _round(html: Path, folder: Path) -> _Round:
    from tools.page.chromium import chromium, drop, new_tab, save_as_excel_does, wait_for_rest

    workbook = folder / "kommun.xlsx"
    example("municipality").write_workbook(workbook)
    edited = _with_higher_fertility(workbook)
    native = scbproj("run", workbook, "--force").seconds
    with chromium() as browser:
        page = new_tab(browser)
        began = time.perf_counter()
        page.goto(html.as_uri())
        drop(page, workbook)
        drawn = tab.redrawn(page, _CHART)
        first_charts = time.perf_counter() - began

        wait_for_rest(page)
        began = time.perf_counter()
        save_as_excel_does(workbook, edited)
        tab.redrawn(page, _CHART, drawn)
        save = time.perf_counter() - began

        page.get_by_role("link", name="Tänk om").click()
        wait_for_rest(page)
        slider = _slider_seconds(page)
        with page.expect_download():
            page.get_by_role("button", name="Resultat till Excel").click()
        return _Round(native, first_charts, save, slider, tab.peak_megabytes(browser))


def _with_higher_fertility(workbook: Path) -> bytes:
    book, content = openpyxl.load_workbook(workbook), io.BytesIO()
    next(c for row in book["Scenarier"].iter_rows() for c in row if c.value == 1.6).value = 1.8
    book.save(content)
    return content.getvalue()


def _slider_seconds(page: "Page") -> float:
    """The median of three moves of each slider: two by a little, and back to no change."""
    seconds = []
    for slider in page.get_by_role("slider").all():
        values = (1, 2, 0) if slider.get_attribute("min") == "0" else (-10, 10, 0)
        seconds += [tab.slider_seconds(slider, value, _CHART) for value in values]
    return statistics.median(seconds)
