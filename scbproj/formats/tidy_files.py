"""Tidy tables as CSV and Parquet files."""

from collections.abc import Mapping
from importlib.util import find_spec
from math import isfinite
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scbproj.document.tidy import Coded, Tidy
from scbproj.formats.output import Outputs
from scbproj.problems import InputError, error

_ROWS_AT_A_TIME = 20_000
_FORMULA_SIGNS = ("=", "+", "-", "@")


def write_tables(
    outputs: Outputs, folder: Path, tables: Mapping[str, Tidy], kind: str = "csv"
) -> None:
    """A file for each table. `kind` is `csv` or `parquet`."""
    outputs.folder(folder)
    files = {name: outputs.file(folder / f"{name}.{kind}") for name in tables}
    for name, table in tables.items():
        (write_csv if kind == "csv" else write_parquet)(files[name], table)


def write_csv(path: Path, table: Tidy) -> None:
    """UTF-8, commas and decimal points, with every digit kept. NaN is an empty field."""
    columns = list(table.values())
    with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
        file.write(",".join(map(_field, table)))
        for start in range(0, len(columns[0]), _ROWS_AT_A_TIME):
            rows = slice(start, min(start + _ROWS_AT_A_TIME, len(columns[0])))
            fields = [""] * (len(columns) * (rows.stop - start))
            for at, column in enumerate(columns):
                fields[at :: len(columns)] = _fields(column, rows, "," if at else "\n")
            file.write("".join(fields))
        file.write("\n")


def _fields(column: NDArray[Any] | Coded, rows: slice, before: str) -> list[str]:
    """Each field, after the mark that parts it from the one before."""
    if isinstance(column, Coded):
        labels = np.array([before + _field(label) for label in column.labels], dtype=object)
        fields: list[str] = labels.take(column.codes[rows]).tolist()
        return fields
    if column.dtype.kind not in "fiu":
        return [before + _field(value) for value in column[rows].tolist()]
    return [before + repr(value) if isfinite(value) else before for value in column[rows].tolist()]


def _field(value: str | float | None) -> str:
    """Text that a spreadsheet would take for a formula gets an apostrophe in front."""
    if not isinstance(value, str):
        return "" if value is None or not isfinite(value) else str(value)
    if value.lstrip().startswith(_FORMULA_SIGNS):
        value = "'" + value
    if any(sign in value for sign in ',;"\t\r\n'):
        return '"' + value.replace('"', '""') + '"'
    return value


def require_parquet() -> None:
    """Call this before long work that ends in `write_parquet`."""
    if find_spec("pyarrow") is None:
        raise InputError([error("report.no_parquet")])


def write_parquet(path: Path, table: Tidy) -> None:
    require_parquet()
    import pyarrow
    import pyarrow.parquet

    def converted(column: NDArray[Any] | Coded) -> Any:
        if isinstance(column, Coded):
            return pyarrow.array(column.labels).take(column.codes)
        return pyarrow.array(column, from_pandas=True)  # NaN is missing

    columns = {name: converted(column) for name, column in table.items()}
    with path.open("wb") as file:
        pyarrow.parquet.write_table(pyarrow.table(columns), file)
