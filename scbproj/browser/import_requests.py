"""The step that imports tables into a history."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from scbproj.browser.request import Json, Request
from scbproj.browser.start_requests import area_stem, areas_in
from scbproj.browser.step_results import finished
from scbproj.commands import import_tables as importing
from scbproj.document.page import Table
from scbproj.importing.hints import hints_from
from scbproj.importing.questions import question_of
from scbproj.problems import InputError, error


def import_tables(
    request: Request,
    files: Sequence[Path] = (),
    area: str = "",
    first_year: int = 0,
    sub_areas: str = "",
    answers: Sequence[Sequence[str]] = (),
) -> Json:
    areas = areas_in(area)
    if not (files or areas):
        raise InputError([error("page.nothing_to_import")])
    answer = importing.import_tables(
        files,
        hints_from([*answers, ("sub_areas", "", sub_areas)] if sub_areas else answers, first_year),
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
    stem = (
        area_stem(areas[0]) if areas else min(files, key=lambda file: file.suffix == ".json").stem
    )
    return finished(request, answer, request.say("file_history", stem=stem))
