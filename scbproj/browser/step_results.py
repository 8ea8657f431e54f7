"""A finished step's files, and what the page shows of them."""

from typing import Any

from scbproj.browser.file_requests import contents
from scbproj.browser.request import Json, Request
from scbproj.browser.serialising import documents_json, table_block
from scbproj.browser.zip_files import csv_files, write_zip
from scbproj.commands.answer import Answer
from scbproj.commands.check_workbook import check
from scbproj.document.page import Table
from scbproj.storage.all_sheets import sheet, write_pages


def finished(request: Request, answer: Answer[Any], stem: str) -> Json:
    """Errors among the problems mean that the workbook was made, but cannot be run."""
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
    faults = check(path).problems if "assumptions" in held else ()
    request.report([fault for fault in faults if fault.severity == "error"], path.name)
    return {"lines": lines, "documents": documents, "contents": held}
