"""The Python interface: read, project and write."""

import warnings
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from scbproj.api.frames import Projection
from scbproj.catalogue import LANGUAGES, Language
from scbproj.features.compute import compute
from scbproj.features.uncertainty.prediction_intervals import with_simulations
from scbproj.formats.output import Outputs
from scbproj.model.assumptions import Assumptions
from scbproj.problems import Problem
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets, read_assumptions
from scbproj.storage.results_workbook import write_results


def read(path: str | PathLike[str], *, last_year: int | None = None) -> Assumptions:
    """Read a workbook of assumptions. Raises `InputError`, with all its problems."""
    assumptions = read_assumptions(Path(path), last_year)
    if provenance := assumptions.provenance:
        _warn(provenance.problems)
    return assumptions


def project(
    assumptions: Assumptions,
    *,
    scenario: str | None = None,
    region: str | None = None,
    simulations: int | None = None,
    seed: int | None = None,
) -> Projection:
    """Project the assumptions. The keywords do what `scbproj run`'s flags do."""
    if not isinstance(assumptions, Assumptions):
        raise TypeError("project takes Assumptions: read a workbook with scbproj.read first")
    if seed is not None and simulations is None:
        raise ValueError("seed needs simulations")
    results = compute(assumptions, scenario, region)
    if simulations is not None:
        results = with_simulations(results, simulations, seed)
    _warn(results.problems)
    return Projection(results)


def write(
    content: Projection | Assumptions,
    path: str | PathLike[str],
    *,
    language: Language | None = None,
    force: bool = False,
) -> None:
    """Write a workbook of results, or of assumptions alone, by default in the input's language.

    A file that exists is replaced only with `force`, and the workbook that was read never.
    """
    if not isinstance(content, Projection | Assumptions):
        raise TypeError("write takes a Projection or Assumptions, and then the path")
    if language not in (None, *LANGUAGES):
        raise ValueError(f"language must be 'sv' or 'en', not {language!r}")
    assumptions = content._results.given if isinstance(content, Projection) else content
    provenance = assumptions.provenance
    language = language or (provenance.language if provenance else "sv")
    with Outputs([provenance.path] if provenance else [], force) as outputs:
        temporary = outputs.workbook(Path(path))
        if isinstance(content, Projection):
            write_results(temporary, content._results, language)
        else:
            write_pages(temporary, assumption_sheets(content, language), language)


def _warn(problems: Iterable[Problem]) -> None:
    for problem in problems:
        if problem.severity == "warning":
            warnings.warn(str(problem), stacklevel=3)
