"""The functions of the Python interface. Each calls a use case, and warns of its problems."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TypeVar

import pandas as pd

from scbproj.api.changes import marked_if_changed, remembered
from scbproj.api.frames import Projection, frame_of
from scbproj.catalogue import LANGUAGES, Language
from scbproj.commands import (
    compare_runs,
    estimate_assumptions,
    follow_up_round,
    roll_over_round,
    run_projection,
)
from scbproj.commands import import_tables as importing
from scbproj.commands.answer import Answer
from scbproj.commands.loading import load_assumptions, load_if_history
from scbproj.evaluation.comparison_report import tidy_parts
from scbproj.features.maps.map_figures import geojson_file
from scbproj.formats.geojson import read_geojson
from scbproj.formats.output import Outputs
from scbproj.importing.hints import hints_from
from scbproj.model.assumptions import Assumptions
from scbproj.model.history import History
from scbproj.model.results import Results
from scbproj.problems import Problem
from scbproj.storage.all_sheets import write_pages
from scbproj.storage.assumptions_workbook import assumption_sheets
from scbproj.storage.history_workbook import history_pages
from scbproj.storage.results_workbook import result_sheets

Value = TypeVar("Value")


def read(path: str | PathLike[str], *, last_year: int | None = None) -> Assumptions:
    """Read a workbook of assumptions. Raises `InputError`, with all its problems."""
    loaded = load_assumptions(Path(path), last_year)
    _warn(loaded.problems, depth=3)
    return remembered(loaded.value)


def project(
    assumptions: Assumptions,
    *,
    scenario: str | None = None,
    region: str | None = None,
    simulations: int | None = None,
    seed: int | None = None,
    map: str | PathLike[str] | None = None,
) -> Projection:
    """Project the assumptions. The keywords do what `scbproj run`'s flags do."""
    _expect(Assumptions, assumptions)
    if seed is not None and simulations is None:
        raise ValueError("seed needs simulations")
    scenario, region = (None if name is None else str(name) for name in (scenario, region))
    assumptions = marked_if_changed(assumptions)
    answer = run_projection.run(
        assumptions,
        scenario=scenario,
        region=region,
        simulations=simulations,
        seed=seed,
        boundaries=read_geojson(Path(map)) if map else None,
    )
    return Projection(_value(answer))


def write(
    content: Projection | Assumptions | History,
    path: str | PathLike[str],
    *,
    language: Language | None = None,
    force: bool = False,
) -> None:
    """Write a workbook of results, assumptions or history, by default in the input's language.

    A projection gives its report for a path in `.docx`, and its map's figures for `.geojson`.
    A file that exists is replaced only with `force`, and the workbook that was read never.
    """
    if not isinstance(content, Projection | Assumptions | History):
        raise TypeError("write takes a Projection, Assumptions or a history, and then the path")
    if language not in (None, *LANGUAGES):
        raise ValueError(f"language must be 'sv' or 'en', not {language!r}")
    given = content._results.given if isinstance(content, Projection) else content
    provenance = given.provenance if isinstance(given, Assumptions) else None
    language = language or (provenance.language if provenance else "sv")
    inputs = [provenance.path] if provenance else []
    if isinstance(content, Projection) and content._results.boundaries:
        inputs.append(content._results.boundaries.source.path)
    with Outputs(inputs, force) as outputs:
        if isinstance(content, Projection):
            _write_results(content._results, outputs, Path(path), language)
        elif isinstance(content, Assumptions):
            write_pages(
                outputs.workbook(Path(path)), assumption_sheets(content, language), language
            )
        else:
            write_pages(outputs.workbook(Path(path)), history_pages(content, language), language)


def _write_results(results: Results, outputs: Outputs, path: Path, language: Language) -> None:
    match path.suffix.lower():
        case ".docx":
            run_projection.write_report(results, language, outputs.file(path))
        case ".geojson":
            if results.boundaries is None:
                raise ValueError("a GeoJSON file needs boundaries: give project a map")
            outputs.file(path).write_bytes(geojson_file(results))
        case _:
            write_pages(outputs.workbook(path), result_sheets(results, language), language)


def import_tables(
    *paths: str | PathLike[str],
    scb: str | Sequence[str] = (),
    measure: str | Mapping[str, str] | None = None,
    age_basis: str | Mapping[str, str] | None = None,
    region: str | Mapping[str, str] | None = None,
    year: int | Mapping[str, int] | None = None,
    scale: float | Mapping[str, float] | None = None,
    reference_date: str | Mapping[str, str] | None = None,
    column: Mapping[str, str] | None = None,
    only: Mapping[str, str | Sequence[str]] | None = None,
    header_row: int | Mapping[str, int] | None = None,
    heading: Mapping[str, str] | None = None,
    label: Mapping[str, str] | None = None,
    repeats: str | Mapping[str, str] | None = None,
    totals: str | Mapping[str, str] | None = None,
    encoding: str | Mapping[str, str] | None = None,
    sub_areas: str | None = None,
    first_year: int | None = None,
) -> History:
    """Gather an office's tables, or read a history. The keywords are `scbproj import`'s flags."""
    given = {
        "measure": measure,
        "age_basis": age_basis,
        "region": region,
        "year": year,
        "scale": scale,
        "reference_date": reference_date,
        "column": column,
        "only": only,
        "header_row": header_row,
        "heading": heading,
        "label": label,
        "repeats": repeats,
        "totals": totals,
        "encoding": encoding,
        "sub_areas": sub_areas,
    }
    answers = [
        (hint, name, text)
        for hint, values in given.items()
        for name, value in _by_name(values).items()
        for text in _texts(value)
    ]
    is_one_file_alone = len(paths) == 1 and not (answers or scb or first_year)
    if is_one_file_alone and (loaded := load_if_history(Path(paths[0]))):
        _warn(loaded.problems, depth=3)
        return loaded.value
    hints = hints_from(answers, first_year or 0)
    return _value(importing.import_tables([*map(Path, paths)], hints, scb=_texts(scb))).history


def estimate(history: History, last_year: int | None = None) -> Assumptions:
    """Make assumptions from a history, as `scbproj estimate` does."""
    _expect(History, history)
    return _value(estimate_assumptions.estimate(history, last_year=last_year))


def compare(a: Projection, b: Projection) -> pd.DataFrame:
    """B's population less A's, split by cause: the columns `component, year, age, value`."""
    _expect(Projection, a, b)
    # A region's assumptions have its scenario worked in already.
    in_a, in_b = (None if one._results.region else one._results.scenario for one in (a, b))
    answer = compare_runs.compare(
        a._results.given, b._results.given, scenario_a=in_a, scenario_b=in_b
    )
    if answer.value.obstacle:
        raise ValueError(answer.value.obstacle["en"])
    return frame_of(tidy_parts(answer.value))


def follow_up(assumptions: Assumptions, history: History) -> pd.DataFrame:
    """An earlier round beside the outcome: the columns `year, age, sex, projected, observed`."""
    _expect(Assumptions, assumptions)
    _expect(History, history)
    answer = follow_up_round.follow_up(assumptions, history)
    _warn(_problems(answer), depth=3)
    return frame_of(answer.tables()["followup"])


def roll_over(
    assumptions: Assumptions, history: History, last_year: int | None = None
) -> Assumptions:
    """Next year's round: a new estimate, with the old round's optional sheets."""
    _expect(Assumptions, assumptions)
    _expect(History, history)
    return _value(roll_over_round.roll_over(assumptions, history, last_year=last_year))


def _expect(kind: type, *given: object) -> None:
    maker = {Assumptions: "read", History: "import_tables", Projection: "project"}[kind]
    if not all(isinstance(one, kind) for one in given):
        raise TypeError(f"expected {kind.__name__}, which scbproj.{maker} gives")


def _by_name(given: object) -> Mapping[str, object]:
    """A single value is for every table that does not say."""
    return given if isinstance(given, Mapping) else {} if given is None else {"": given}


def _texts(given: object) -> list[str]:
    return [*map(str, given)] if isinstance(given, list | tuple | set) else [str(given)]


def _value(answer: Answer[Value]) -> Value:
    _warn(_problems(answer), depth=4)
    return answer.value


def _problems(answer: Answer[Value]) -> list[Problem]:
    return [problem for _, problems in answer.problems for problem in problems]


def _warn(problems: Iterable[Problem], depth: int) -> None:
    for problem in problems:
        if problem.severity == "warning":
            warnings.warn(str(problem), stacklevel=depth)
