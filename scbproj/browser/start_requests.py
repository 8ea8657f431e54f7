"""The step that starts from SCB's tables, and the links to those tables."""

from collections.abc import Sequence
from pathlib import Path

from scbproj.browser.request import Json, Request, file_stem
from scbproj.browser.step_results import finished
from scbproj.catalogue import say
from scbproj.commands import start_municipality
from scbproj.importing.hints import hints_from
from scbproj.importing.service.downloads import tables_to_download
from scbproj.importing.swedish_regions import code_of, name_of
from scbproj.problems import InputError, error


def start(
    request: Request,
    area: str,
    files: Sequence[Path] = (),
    last_year: int | None = None,
    answers: Sequence[Sequence[str]] = (),
    sub_areas: str = "",
) -> Json:
    answer = start_municipality.start(
        area.strip(),
        files,
        hints_from([*answers, ("sub_areas", "", sub_areas)] if sub_areas else answers),
        last_year=last_year,
        language=request.language,
        progress=request.progress,
        transport=request.transport,
    )
    stem = f"{area_stem(area)}-{answer.value.first_year}"
    if answer.boundaries:
        (request.output / f"{stem}.geojson").write_bytes(answer.boundaries)
    return finished(request, answer, stem)


def table_links(request: Request, area: str, sub_areas: str = "") -> Json:
    codes = [_code(name) for name in areas_in(area)]
    downloads = [
        each for code in codes for each in tables_to_download(code, request.language, sub_areas)
    ]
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


def areas_in(typed: str) -> list[str]:
    return [name.strip() for name in typed.split(";") if name.strip()]


def area_stem(typed: str) -> str:
    """`umeå` for both `Umeå` and `2480`."""
    return file_stem(name_of(code_of(typed) or "") or typed)
