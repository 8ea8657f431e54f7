"""The year's steps. Each runs a use case, writes its files, and gives what it says."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from scbproj.browser.file_requests import contents
from scbproj.browser.request import Json, Request, file_stem
from scbproj.browser.serialising import documents_json, table_block
from scbproj.browser.zip_files import csv_files, write_zip
from scbproj.catalogue import say
from scbproj.commands import estimate_assumptions, start_municipality
from scbproj.commands import import_tables as importing
from scbproj.commands.answer import Answer
from scbproj.commands.backtest_history import backtest_history
from scbproj.commands.compare_runs import compare as compare_runs
from scbproj.commands.follow_up_round import follow_up
from scbproj.commands.roll_over_round import roll_over
from scbproj.document.page import Table
from scbproj.importing.hints import hints_from
from scbproj.importing.questions import question_of
from scbproj.importing.service.downloads import tables_to_download
from scbproj.importing.swedish_regions import code_of, name_of
from scbproj.problems import InputError, error
from scbproj.storage.all_sheets import sheet, write_pages


def start(
    request: Request,
    area: str,
    files: Sequence[Path] = (),
    last_year: int | None = None,
    answers: Sequence[Sequence[str]] = (),
) -> Json:
    answer = start_municipality.start(
        area.strip(),
        files,
        hints_from(answers),
        last_year=last_year,
        language=request.language,
        progress=request.progress,
        transport=request.transport,
    )
    return _finished(request, answer, f"{_area_stem(area)}-{answer.value.first_year}")


def import_tables(
    request: Request,
    files: Sequence[Path] = (),
    area: str = "",
    first_year: int = 0,
    answers: Sequence[Sequence[str]] = (),
) -> Json:
    areas = _areas(area)
    if not (files or areas):
        raise InputError([error("page.nothing_to_import")])
    answer = importing.import_tables(
        files,
        hints_from(answers, first_year),
        scb=areas,
        language=request.language,
        progress=request.progress,
        transport=request.transport,
    )
    # The page asks these as questions, where the summary would name a flag.
    asked = tuple(p.message(request.language) for p in answer.value.problems if question_of(p))
    summary = [
        part for part in answer.summary if isinstance(part, Table) or not part.endswith(asked)
    ]
    answer = replace(answer, summary=summary)
    stem = _area_stem(areas[0]) if areas else files[0].stem
    return _finished(request, answer, request.say("file_history", stem=stem))


def table_links(request: Request, area: str) -> Json:
    codes = [_code(name) for name in _areas(area)]
    downloads = [each for code in codes for each in tables_to_download(code, request.language)]
    links = [
        {
            "label": f"{each.title} ({each.table})",
            "url": each.link,
            "advice": " ".join(each.choices),
        }
        for each in dict.fromkeys(downloads)
    ]
    return {"how": say("download.how", request.language), "links": links}


def _code(typed: str) -> str:
    if code := code_of(typed):
        return code
    raise InputError([error("page.unknown_area", name=typed)])


def _areas(typed: str) -> list[str]:
    return [name.strip() for name in typed.split(";") if name.strip()]


def estimate(request: Request, history: Path, last_year: int | None = None) -> Json:
    answer = estimate_assumptions.estimate(history, last_year=last_year, language=request.language)
    return _finished(request, answer, request.say("file_estimate", stem=history.stem))


def subareas(request: Request, workbook: Path, history: Path) -> Json:
    answer = estimate_assumptions.estimate_regions(history, workbook, language=request.language)
    return _finished(request, answer, request.say("file_subareas", stem=workbook.stem))


def followup(request: Request, workbook: Path, history: Path) -> Json:
    answer = follow_up(workbook, history, language=request.language)
    return _finished(request, answer, request.say("file_followup", stem=workbook.stem))


def rollover(
    request: Request,
    workbook: Path,
    history: Path,
    regions: Path | None = None,
    last_year: int | None = None,
) -> Json:
    answer = roll_over(workbook, history, regions, last_year=last_year, language=request.language)
    without_year = re.sub(r"-(\d{4}|resultat|results)\b", "", workbook.stem)
    return _finished(request, answer, f"{without_year}-{answer.value.first_year}")


def compare(request: Request, a: Path, b: Path, scenario_a: str = "", scenario_b: str = "") -> Json:
    answer = compare_runs(
        a,
        b,
        scenario_a=scenario_a or None,
        scenario_b=scenario_b or None,
        language=request.language,
    )
    answer = replace(answer, summary=())  # its first sheet says the same, with charts
    return _finished(request, answer, request.say("file_comparison", stem=b.stem))


def backtest(request: Request, history: Path, base_years: str = "") -> Json:
    years = [int(year) for year in re.findall(r"\d{4}", base_years)]
    answer = backtest_history(history, years, language=request.language, progress=request.progress)
    return _finished(request, answer, request.say("file_backtest", stem=history.stem))


def _area_stem(typed: str) -> str:
    """`umeå` for both `Umeå` and `2480`."""
    return file_stem(name_of(code_of(typed) or "") or typed)


def _finished(request: Request, answer: Answer[Any], stem: str) -> Json:
    for file, problems in answer.problems:
        request.report(problems, file)
    path, sheets = request.output / f"{stem}.xlsx", answer.sheets()
    write_pages(path, sheets, answer.language)
    if tables := answer.tables():
        write_zip(request.output / f"{request.say('file_csv', stem=stem)}.zip", csv_files(tables))
    to_read = [each for each in sheets if sheet(each.sheet).role in ("result", "info")]
    documents = documents_json(to_read, answer.language)
    if any(isinstance(part, Table) for part in answer.summary):
        blocks = [
            table_block(part) if isinstance(part, Table) else {"kind": "body", "text": part}
            for part in answer.summary
            if part
        ]
        overview = {"name": request.say("overview"), "title": "", "notes": [], "blocks": blocks}
        documents, lines = [overview, *documents], []
    else:
        lines = list(answer.summary)
    held = [content for content in contents(path) if content != "table"]
    return {"lines": lines, "documents": documents, "contents": held}
