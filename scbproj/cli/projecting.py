"""From a file to results, as every command that runs a workbook does it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from scbproj.cli.console import Console
from scbproj.features.compute import compute
from scbproj.model.results import Results
from scbproj.problems import InputError
from scbproj.storage.assumptions_workbook import read_assumptions


def project_file(
    path: Path,
    console: Console,
    *,
    last_year: int | None = None,
    scenario: str | None = None,
    region: str | None = None,
) -> Results:
    """Read and project a workbook, take its language, and print its warnings."""
    assumptions = read_assumptions(path, last_year)
    provenance = assumptions.provenance
    assert provenance is not None
    console.follow(provenance.language)
    with about(path):
        results = compute(assumptions, scenario, region)
    console.problems(path.name, [*provenance.problems, *results.problems])
    return results


@contextmanager
def about(path: Path) -> Iterator[None]:
    """Name the file in errors from arithmetic, which knows of no files."""
    try:
        yield
    except InputError as refused:
        refused.file = refused.file or path.name
        raise
