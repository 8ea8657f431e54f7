"""What the benchmarks run: a modelled country of four populations, with ages to 105+."""

from pathlib import Path

from scbproj.model.assumptions import Assumptions
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets
from tests.cases import random_assumptions


def country(years: int) -> Assumptions:
    """Ten million persons, so that simulations leave out chance in events."""
    return random_assumptions(1, years=years, emigration_factor=True)


def workbook(folder: Path, years: int) -> Path:
    path = folder / f"{years}-years.xlsx"
    write_pages(path, assumption_sheets(country(years), "sv"), "sv")
    return path
