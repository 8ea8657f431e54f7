"""The page with a map of 200 modelled areas, against a native `run` of the same workbook."""

import statistics
import time
from collections.abc import Iterator
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from benchmarks import tab
from benchmarks.measuring import Row, at_most, scbproj
from scbproj.examples import municipality
from scbproj.features.regions.region_data import Regions, Schedule
from scbproj.formats.geojson import geojson_bytes
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets
from tools.page.assembly import build

_RINGS, _SECTORS, _POINTS = 20, 10, 600
_CODES = tuple(str(101 + number) for number in range(_RINGS * _SECTORS))
_MAP = ".map-areas"


def rows(folder: Path, rounds: int) -> Iterator[Row]:
    if not find_spec("playwright"):
        yield Row("the page's map", "", "", None, "needs Playwright and Chromium")
        return
    (folder / "scbproj.html").write_bytes(build().encode())
    (folder / "areas.geojson").write_bytes(_boundaries())
    measured = [_round(folder) for _ in range(rounds)]
    native, *best, _ = map(min, zip(*measured, strict=True))
    works = {"opening the page": 3.5, "a save": 1, "the year's slider": 1 / 15}
    for (work, limit), seconds in zip(works.items(), best, strict=True):
        name = f"200 areas, from {work} to the map, against `run`"
        yield at_most(name, seconds / native, limit, "", f"{seconds:.3g} s, {native:.3g} s")
    yield at_most("200 areas: peak memory of the tab", max(m[-1] for m in measured), 700, " MB")


def _round(folder: Path) -> tuple[float, ...]:
    """The seconds of `run`, of opening, of a save and of the slider, and the tab's memory."""
    from tools.page.chromium import chromium, drop, new_tab, save_as_excel_does, wait_for_rest

    workbook, edited = folder / "areas.xlsx", folder / "edited.xlsx"
    _write_workbook(workbook, seed=1)
    _write_workbook(edited, seed=2)
    native = scbproj("run", workbook, "--force").seconds
    with chromium() as browser:
        page = new_tab(browser)
        began = time.perf_counter()
        page.goto((folder / "scbproj.html").as_uri())
        drop(page, workbook, folder / "areas.geojson")
        page.get_by_role("link", name="Kartor").click()
        drawn = tab.redrawn(page, _MAP)
        opening = time.perf_counter() - began

        wait_for_rest(page)
        began = time.perf_counter()
        save_as_excel_does(workbook, edited.read_bytes())
        tab.redrawn(page, _MAP, drawn)
        save = time.perf_counter() - began

        wait_for_rest(page)
        slider = page.get_by_role("slider")
        moves = [tab.slider_seconds(slider, year, _MAP) for year in range(2026, 2039, 2)]
        return native, opening, save, statistics.median(moves), tab.peak_megabytes(browser)


def _write_workbook(path: Path, seed: int) -> None:
    """The example town in equal parts, which get random shares of those who move in."""
    town, count = municipality.assumptions("sv"), len(_CODES)
    shares = np.random.default_rng(seed).dirichlet(np.full(count, 30)).reshape(1, count, 1, 1, 1)
    start = np.repeat(town.start[None] / count, count, axis=0)
    regions = Regions(codes=_CODES, start=start, mover_shares=Schedule(shares))
    parted = replace(town, regions=regions, housing=None, scenarios=None, needs=None, past=None)
    write_pages(path, assumption_sheets(parted, "sv"), "sv")


def _boundaries() -> bytes:
    """Sectors of rings that widen from a dense centre, with as many points as real areas have."""
    areas = []
    for code, (ring, sector) in zip(_CODES, np.ndindex(_RINGS, _SECTORS), strict=True):
        arc = np.exp(2j * np.pi * np.linspace(sector, sector + 1, _POINTS // 2) / _SECTORS)
        points = 2000 * 1.15**ring * np.concatenate([arc, 1.15 * arc[::-1], arc[:1]])
        areas.append(({"code": code}, [[np.column_stack([points.real, points.imag]).round(3)]]))
    return geojson_bytes(areas)
