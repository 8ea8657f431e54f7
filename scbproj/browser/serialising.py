"""Problems and documents as JSON, in the shapes of `web/src/documents/document.ts`."""

from collections.abc import Iterable, Iterator
from math import isfinite

import numpy as np

from scbproj.browser.map_json import map_block
from scbproj.browser.request import Json
from scbproj.catalogue import Language, say
from scbproj.document.chapters import (
    AgePyramid,
    Block,
    Chapter,
    Figure,
    Heading,
    KeyNumbers,
    Paragraph,
)
from scbproj.document.chart_figures import figure
from scbproj.document.maps import Map
from scbproj.document.page import BANDS, Chart, Column, Page, Table, Value
from scbproj.importing.questions import Question, question_of, without_flags
from scbproj.importing.service.downloads import is_failure_to_fetch
from scbproj.problems import InputError, Problem
from scbproj.storage.all_sheets import sheet

_STACKED = ("gap", *BANDS)


def problem_json(problem: Problem, language: Language) -> Json:
    question = question_of(problem)
    return {
        "severity": problem.severity,
        "code": problem.code,
        **vars(problem.place),
        "message": without_flags(problem).message(language).strip(),
        "question": question and _question_json(question, language),
        "is_unreachable": is_failure_to_fetch(InputError([problem])),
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


def documents_json(sheets: Iterable[object], language: Language) -> list[Json]:
    """The sheets of text, tables and charts. Grids, long tables and pivots are left to Excel."""
    return [
        {
            "name": sheet(page.sheet).name[language],
            "title": page.title,
            "notes": list(page.notes),
            "blocks": _blocks([*page.charts, *page.tables], language),
        }
        for page in sheets
        if isinstance(page, Page) and not page.hidden
    ]


def chapter_json(chapter: Chapter, language: Language) -> Json:
    blocks = _blocks(chapter.blocks, language)
    return {"name": chapter.title, "title": chapter.title, "notes": [], "blocks": blocks}


def _blocks(parts: Iterable[Block | Chart], language: Language) -> list[Json]:
    """Charts that follow one another make one block, and so do bullets."""
    blocks: list[Json] = []
    for block in (_block(part, language) for part in parts):
        if "items" in block and blocks and blocks[-1]["kind"] == block["kind"]:
            blocks[-1]["items"] += block["items"]
        else:
            blocks.append(block)
    return blocks


def _block(part: Block | Chart, language: Language) -> Json:
    match part:
        case Heading():
            return {"kind": "heading", "text": part.text}
        case Paragraph(style="bullet"):
            return {"kind": "bullets", "items": [part.text]}
        case Paragraph():
            return {"kind": part.style, "text": part.text}
        case KeyNumbers():
            return {"kind": "numbers", "numbers": list(zip(part.labels, part.numbers, strict=True))}
        case Table():
            return table_block(part)
        case Map():
            return map_block(part, table_json(part.table))
        case Chart():
            return _block(figure(part, language), language)
        case Figure(chart=AgePyramid() as pyramid):
            return {"kind": "pyramid", "pyramid": _pyramid_json(pyramid, language)}
        case Figure():
            return {"kind": "charts", "items": [chart_json(part, language)]}


def table_block(table: Table) -> Json:
    return {"kind": "table", "table": table_json(table)}


def table_json(table: Table) -> Json:
    return {
        "title": table.title,
        "note": table.note,
        "columns": [column_json(column) for column in table.columns],
        "bold_rows": [int(row) % len(table) for row in table.bold_rows],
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


def _pyramid_json(pyramid: AgePyramid, language: Language) -> Json:
    sides = zip(pyramid.sexes, pyramid.population.swapaxes(0, 1), strict=True)
    return {
        "title": say("page.pyramid", language),
        "years": list(pyramid.years),
        "ages": column_json(Column(say("term.age", language), pyramid.ages, "text")),
        "sides": [{"name": sex, "persons": persons.tolist()} for sex, persons in sides],
    }


def chart_json(drawn: Figure, language: Language) -> Json:
    chart = drawn.chart
    assert isinstance(chart, Chart)
    series = [
        {
            "column": column_json(each.column),
            "look": each.look,
            "colour": place if each.colour is None else each.colour,
            "in_legend": each.in_legend,
        }
        for place, each in enumerate(each for each in chart.series if each.look not in _STACKED)
    ]
    return {
        "title": chart.title,
        "note": drawn.note,
        "alternative_text": drawn.alternative_text,
        "unit": chart.unit,
        "categories": column_json(chart.categories),
        "series": series,
        "bands": list(_bands(chart, language)),
        "stacked": chart.stacked,
        "horizontal": chart.horizontal,
        "from_zero": chart.from_zero,
        "observed": int(chart.observed),
    }


def _bands(chart: Chart, language: Language) -> Iterator[Json]:
    """A chart stacks thicknesses on a floor, as Excel needs. The page wants each interval's limits.

    The outer interval reaches from the floor to the top of the stack.
    """
    stack = [each for each in chart.series if each.look in _STACKED]
    if not stack:
        return
    tops = np.cumsum([each.column.numbers for each in stack], axis=0)
    tops[:, : max(chart.observed - 1, 0)] = np.nan
    for at, band in enumerate(stack):
        if band.look == "gap" or not band.in_legend:
            continue
        is_inner = band.look == "inner_band"
        limits = {"lower": tops[at - 1 if is_inner else 0], "upper": tops[at]}
        name, style = str(band.column.header), band.column.style
        yield {"name": name, "colour": band.colour or 0, "is_inner": is_inner} | {
            end: column_json(Column(say(f"report.{end}_limit", language, band=name), limit, style))
            for end, limit in limits.items()
        }
