"""Problems and documents as JSON, in the shapes of `web/src/documents/document.ts`."""

from collections.abc import Iterable, Iterator, Sequence
from math import isfinite

import numpy as np

from scbproj.browser.request import Json
from scbproj.catalogue import Language
from scbproj.document.brief import Brief
from scbproj.document.page import Chart, Column, Page, Table, Value
from scbproj.importing.questions import Question, question_of, without_flags
from scbproj.problems import Problem
from scbproj.storage.all_sheets import sheet


def problem_json(problem: Problem, language: Language) -> Json:
    question = question_of(problem)
    return {
        "severity": problem.severity,
        **vars(problem.place),
        "message": without_flags(problem).message(language).strip(),
        "question": question and _question_json(question, language),
        "is_unreachable": False,
    }


def _question_json(question: Question, language: Language) -> Json:
    return {
        "hint": question.hint,
        "name": question.name,
        "prompt": question.prompt[language],
        "kind": question.kind,
        "choices": choices_json((answer, label[language]) for answer, label in question.choices),
    }


def choices_json(choices: Iterable[tuple[str, str]]) -> list[Json]:
    return [{"value": value, "label": label} for value, label in choices]


def documents_json(contents: Iterable[object], language: Language) -> list[Json]:
    """The sheets that are read. Grids, long tables and pivots are left to Excel."""
    return [
        {
            "name": sheet(content.sheet).name[language],
            "title": content.title,
            "notes": list(content.notes),
            "blocks": list(_page(content) if isinstance(content, Page) else _brief(content)),
        }
        for content in contents
        if isinstance(content, Brief) or (isinstance(content, Page) and not content.hidden)
    ]


def _page(page: Page) -> Iterator[Json]:
    yield from _charts(page.charts)
    yield from map(table_block, page.tables)


def _brief(brief: Brief) -> Iterator[Json]:
    yield {"kind": "lead", "text": brief.lead}
    yield from _charts(brief.charts)
    for section in brief.sections:
        yield {"kind": "heading", "text": section.heading}
        if section.points:
            yield {"kind": "points", "points": list(section.points)}
        yield from ({"kind": "paragraph", "text": text} for text in section.paragraphs)
        if section.table:
            yield table_block(section.table)


def _charts(charts: Sequence[Chart]) -> Iterator[Json]:
    if charts:
        yield {"kind": "charts", "charts": [chart_json(chart) for chart in charts]}


def table_block(table: Table) -> Json:
    return {"kind": "table", "table": table_json(table)}


def table_json(table: Table) -> Json:
    return {
        "title": table.title,
        "note": table.note,
        "columns": [column_json(column) for column in table.columns],
        "bold_rows": [int(row) for row in table.bold_rows],
    }


def column_json(column: Column) -> Json:
    return {
        "header": str(column.header),
        "values": [_value(value) for value in column.values],
        "style": column.style,
        "above": column.above,
    }


def _value(value: Value | np.generic) -> Value:
    plain: Value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(plain, float) and not isfinite(plain) else plain


def chart_json(chart: Chart) -> Json:
    series = [
        {
            "column": column_json(each.column),
            "look": each.look,
            "colour": place if each.colour is None else each.colour,
            "in_legend": each.in_legend,
        }
        for place, each in enumerate(chart.series)
        if each.look in ("line", "dashed", "bar")
    ]
    return {
        "title": chart.title,
        "note": "",
        "unit": chart.unit,
        "categories": column_json(chart.categories),
        "series": series,
        "bands": [],
        "stacked": chart.stacked,
        "horizontal": chart.horizontal,
        "from_zero": chart.from_zero,
        "observed": int(chart.observed),
    }
