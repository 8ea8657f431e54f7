"""Whole processes, as an analyst starts them."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import pandas as pd

from benchmarks import inputs
from benchmarks.measuring import (
    DATA,
    Row,
    Usage,
    at_most,
    growth,
    python,
    quickest,
    scbproj,
    side_by_side,
)
from scbproj.commands.run_projection import run, write_formulas
from scbproj.document.page import Pivot
from scbproj.features.compute import compute
from scbproj.report import detail_tables
from scbproj.storage.assumptions_workbook import read_assumptions

SWEDEN = DATA / "workbooks" / "sweden-2025-2070-by-origin.xlsx"


def rows(folder: Path, rounds: int) -> Iterator[Row]:
    yield _against_pandas(folder, rounds)
    yield from _formulas(folder, rounds)

    pandas = partial(python, "-c", "import pandas")
    ours, theirs = quickest(partial(scbproj, "--help"), pandas, rounds=3 * rounds)
    yield _share("`scbproj --help`, as a share of `import pandas`", ours, theirs, 1 / 3)

    runs = [partial(_run, inputs.workbook(folder, years), folder) for years in (20, 200)]
    few, many = quickest(*runs, rounds=rounds)
    work = "`run`, 200 years against 20"
    yield from growth(work, (few.seconds, many.seconds), (few.megabytes, many.megabytes))


def _against_pandas(folder: Path, rounds: int) -> Row:
    work = "`run` on Sweden 2025-2070, as a share of a plain pandas script"
    if not SWEDEN.exists():
        return Row(work, "", "", None, "needs the real data")
    pages = detail_tables.pages(compute(read_assumptions(SWEDEN)), "sv")
    tables = {
        page.source.sheet: pd.DataFrame({c.header: c.values for c in page.source.table.columns})
        for page in pages
        if isinstance(page, Pivot)
    }
    pd.to_pickle(tables, folder / "tables.pickle")
    script = Path(__file__).with_name("plain_script.py")
    plain = partial(python, script, SWEDEN, folder / "tables.pickle", folder / "plain.xlsx")
    ours, theirs = quickest(partial(_run, SWEDEN, folder), plain, rounds=rounds)
    return _share(work, ours, theirs, 0.15)


def _formulas(folder: Path, rounds: int) -> Iterator[Row]:
    work = "the workbook of formulas for Sweden 2025-2070"
    if not SWEDEN.exists():
        yield Row(work, "", "", None, "needs the real data")
        return
    answer, path = run(SWEDEN), folder / "formulas.xlsx"
    writing = partial(write_formulas, answer.value, "sv", path)
    ours, results = side_by_side(
        writing, partial(answer.write_workbook, folder / "results.xlsx"), rounds=rounds
    )
    times = f"{ours:.2f} s, {results:.2f} s"
    yield at_most(f"{work}: time, against the results'", ours / results, 1, "", times)
    yield at_most(f"{work}: size", path.stat().st_size / 1e6, 5, " MB")


def _run(path: Path, folder: Path) -> Usage:
    return scbproj("run", path, "-o", folder / "results.xlsx", "--force")


def _share(work: str, ours: Usage, theirs: Usage, limit: float) -> Row:
    times = f"{ours.seconds:.2f} s, {theirs.seconds:.2f} s"
    return at_most(work, ours.seconds / theirs.seconds, limit, "", times)
