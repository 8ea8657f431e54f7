"""`scbproj run`: from a workbook of assumptions to a workbook of results."""

import argparse
from dataclasses import dataclass, fields
from pathlib import Path

from scbproj.cli.arguments import add_output, whole_number, year
from scbproj.cli.console import Console
from scbproj.commands.run_projection import (
    map_files,
    px_files,
    run,
    write_formulas,
    write_handout,
    write_report,
)
from scbproj.features.uncertainty.prediction_intervals import (
    DEFAULT_SEED,
    SEEDS,
    SIMULATIONS,
)
from scbproj.formats.geojson import read_geojson
from scbproj.formats.output import Outputs
from scbproj.formats.tidy_files import require_parquet, write_tables
from scbproj.problems import InputError, error


@dataclass(frozen=True)
class Request:
    """The command's flags."""

    output: Path | None = None
    force: bool = False
    last_year: int | None = None
    scenario: str | None = None
    region: str | None = None
    simulations: int | None = None
    seed: int | None = None
    csv: Path | None = None
    parquet: Path | None = None
    report: Path | None = None
    handout: Path | None = None
    formulas: Path | None = None
    px: Path | None = None
    map: Path | None = None


_PLAIN = Request()


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("inputs", type=Path, nargs="+", metavar="IN", help="a workbook of assumptions")
    add_output(parser, "the results (default: NAME-resultat.xlsx beside the input)")
    add("--last-year", type=year, metavar="YEAR", help="project to this year")
    add("--scenario", metavar="NAME", help="give the full results for this scenario")
    add("--region", metavar="CODE", help="give the full results for this region")
    add("--simulations", type=whole_number(SIMULATIONS), metavar="N", help="intervals from N paths")
    add(
        "--seed",
        type=whole_number(SEEDS),
        metavar="S",
        help=f"the same seed gives the same paths (default: {DEFAULT_SEED})",
    )
    add("--csv", type=Path, metavar="DIR", help="also write the tables as CSV files")
    add("--parquet", type=Path, metavar="DIR", help="also write the tables as Parquet files")
    add("--report", type=Path, metavar="FILE.docx", help="also write the report, for Word")
    add(
        "--handout",
        type=Path,
        metavar="FILE.xlsx",
        help="also write a workbook to send on, with no assumptions",
    )
    add(
        "--formulas",
        type=Path,
        metavar="FILE.xlsx",
        help="also write a workbook of formulas, which calculates by itself",
    )
    add("--px", type=Path, metavar="DIR", help="also write the main tables as PC-Axis files")
    add(
        "--map",
        type=Path,
        metavar="FILE.geojson",
        help="the areas' boundaries, for --report and --csv",
    )


def main(arguments: argparse.Namespace, console: Console) -> int:
    request = Request(**{field.name: getattr(arguments, field.name) for field in fields(Request)})
    if len(arguments.inputs) > 1 and (request.output or request.csv or request.parquet):
        arguments.wrong_call("-o, --csv and --parquet take one input at a time")
    if len(arguments.inputs) > 1 and (request.report or request.handout or request.px):
        arguments.wrong_call("--report, --handout and --px take one input at a time")
    if len(arguments.inputs) > 1 and request.formulas:
        arguments.wrong_call("--formulas takes one input at a time")
    if request.seed is not None and request.simulations is None:
        arguments.wrong_call("--seed needs --simulations")
    code = 0
    for path in arguments.inputs:
        try:
            run_file(path, console, request)
        except InputError as refused:
            console.refusal(refused)
            code = 1
    return code


def run_file(path: Path, console: Console, request: Request = _PLAIN) -> list[Path]:
    """Project one workbook, write its results, and give the paths written."""
    if request.parquet:
        require_parquet()
    folders = {"csv": request.csv, "parquet": request.parquet}
    exports = {kind: folder for kind, folder in folders.items() if folder}
    with Outputs(filter(None, [path, request.map]), request.force) as outputs:
        for folder in dict.fromkeys(filter(None, [*exports.values(), request.px])):
            outputs.folder(folder)
        named = request.output and outputs.workbook(request.output)
        report = request.report and _document(outputs, request.report)
        handout = request.handout and outputs.workbook(request.handout)
        formulas = request.formulas and outputs.workbook(request.formulas)
        answer = run(
            path,
            last_year=request.last_year,
            scenario=request.scenario,
            region=request.region,
            simulations=request.simulations,
            seed=request.seed,
            boundaries=read_geojson(request.map) if request.map else None,
            language=console.chosen,
            progress=console.progress,
        )
        console.warnings(answer)
        tables = answer.tables() if exports else {}
        for kind, folder in exports.items():
            write_tables(outputs, folder, tables, kind)
        answer.write_workbook(named or outputs.beside(path, "-resultat"))
        if report:
            write_report(answer.value, answer.language, report)
        if handout:
            write_handout(answer.value, answer.language, handout)
        if formulas:
            write_formulas(answer.value, answer.language, formulas)
        if request.csv:
            _write_files(outputs, request.csv, map_files(answer.value))
        if request.px:
            _write_files(outputs, request.px, px_files(answer.value, answer.language))
    console.summary(answer, [file for file in outputs.written if file.suffix[1:] not in folders])
    if request.map and not (request.report or request.csv):
        console.say("maps.not_used")
    for folder in exports.values():
        console.say("cli.wrote_tables", count=len(tables), folder=str(folder))
    return outputs.written


def _write_files(outputs: Outputs, folder: Path, files: dict[str, bytes]) -> None:
    for name, content in files.items():
        outputs.file(folder / name).write_bytes(content)


def _document(outputs: Outputs, path: Path) -> Path:
    temporary = outputs.file(path)
    if path.suffix.lower() != ".docx":
        raise InputError([error("published.not_docx", path=str(path), name=f"{path.stem}.docx")])
    return temporary
