"""The estimate's warnings, which follow its assumptions until the analyst deletes them."""

from dataclasses import replace

from scbproj.catalogue import LANGUAGES, Language, Text, say
from scbproj.document.page import Page, Table
from scbproj.estimation.sheets.estimation_layout import WARNINGS
from scbproj.model.assumptions import Assumptions
from scbproj.problems import Problem, warning
from scbproj.workbook.long_tables import form_page
from scbproj.workbook.source import Source

SHEETS = (WARNINGS,)


def read(source: Source) -> tuple[Problem, ...]:
    return tuple(
        warning("estimate.repeated", row.place(), text=Text(row["sv"] or text, row["en"] or text))
        for row in source.records(WARNINGS) or ()
        if (text := row["sv"] or row["en"])
    )


def pages(assumptions: Assumptions, language: Language) -> list[Page]:
    rows: list[dict[str, str]] = [
        {each: say("estimate.value", each, value=problem.values["text"]) for each in LANGUAGES}
        for problem in assumptions.estimate_warnings
    ]
    page = form_page(WARNINGS, rows, language)
    texts = page.tables[0].columns
    page = replace(page, tables=[Table(texts if language == "sv" else texts[::-1])])
    return [page] if rows else []
