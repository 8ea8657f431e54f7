"""The first rows of the tables that are to be imported, with what was understood of each column."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from scbproj.browser.request import Json, Request
from scbproj.catalogue import Language, say
from scbproj.commands.import_tables import file_names, tables_among
from scbproj.formats.book import Book
from scbproj.importing.contents import measures_by_label
from scbproj.importing.description import description_of
from scbproj.importing.hints import HEADING_KINDS, ROLES_BY_KIND, HintName, Hints, hints_from
from scbproj.importing.history_builder import HistoryBuilder
from scbproj.importing.measures import is_generic
from scbproj.importing.questions import CHOICES
from scbproj.importing.readers import open_file, read_tables
from scbproj.importing.roles import variables_with_roles
from scbproj.importing.table import Role, SheetColumn, Table
from scbproj.model.history import MEASURES
from scbproj.problems import InputError
from scbproj.storage.all_sheets import source_of
from scbproj.storage.history_workbook import is_history

_MOST_COLUMNS = 40
_MOST_LABELS = 5
_KINDS: dict[Role, str] = {role: kind for kind, role in ROLES_BY_KIND.items()} | {"month": "year"}


def preview_tables(
    request: Request, files: Sequence[Path], answers: Sequence[Sequence[str]] = ()
) -> Json:
    """A file that cannot be read is left out: the import itself tells why."""
    builder, language = HistoryBuilder(hints_from(answers)), request.language
    hints, shown = builder.hints, []
    for file, name in file_names(tables_among(files, builder)).items():
        with suppress(InputError):
            opened = open_file(file, hints)
            if isinstance(opened, Book) and is_history(source_of(opened)):
                continue
            tables: list[Json] = []
            sheets = opened.names if isinstance(opened, Book) else ()
            shown.append({"name": name, "sheets": sheets, "tables": tables})
            tables += [
                _table(each, hints, language) for each in read_tables(opened, name, hints, [])
            ]

    def choices(hint: HintName) -> list[Json]:
        return [{"value": value, "label": label[language]} for value, label in CHOICES[hint]]

    return {"files": shown, "kinds": choices("column"), "measures": choices("measure")}


def save_description(
    request: Request, files: Sequence[Path], answers: Sequence[Sequence[str]] = ()
) -> Json:
    builder = HistoryBuilder(hints_from(answers))
    text = description_of(builder.hints, [file.name for file in tables_among(files, builder)])
    path = request.output / f"{say('preview.file_name', request.language)}.json"
    path.write_text(text, encoding="utf-8")
    return {}


def _table(table: Table, hints: Hints, language: Language) -> Json:
    variables = variables_with_roles(table, hints)
    measures = {
        label: say(f"measure.{name}" if name in MEASURES else "preview.not_needed", language)
        for label, name in measures_by_label(replace(table, variables=variables), hints).items()
    }
    # A px or JSON-stat file has variables where a sheet has columns.
    columns = table.sheet_columns or [
        SheetColumn("", v.name, v.name, v.labels[:_MOST_LABELS], None) for v in variables
    ]
    names = [column.name for column in columns]
    full_names = [column.full_name for column in columns]
    # A table that goes on to the right has its variables again, under other letters.
    roles = {key: v.role for v in variables for key in (v.name, v.column) if key}
    of_values = {column.letter for column in columns if column.heading is not None}
    has_regions_across = any(v.role == "region" and v.column in of_values for v in variables)

    def understood(column: SheetColumn) -> Json:
        """An answer names a column by its text if that is unique, since letters may shift."""
        name, full_name, letter = column.name, column.full_name, column.letter
        is_plain = full_name and full_names.count(full_name) == 1 and not {*"{*"} & {*full_name}
        role = roles.get(letter if letter in roles else name, "attribute")
        result = {
            "letter": letter,
            "name": full_name,
            "cells": column.first_cells,
            "key": name if name and names.count(name) == 1 else letter,
            "heading_key": full_name if is_plain else letter,
            "kind": _KINDS.get(role, "other") if role else "",
        }
        if column.heading is None:
            return result
        heading = _heading(column.heading, measures, has_regions_across)
        return {**result, "kind": "value", "heading": heading}

    return {
        "sheet": table.place.sheet,
        "title": table.main_title,
        "columns": [understood(column) for column in columns[:_MOST_COLUMNS]],
        "more_columns": len(columns[_MOST_COLUMNS:]),
    }


def _heading(
    labels: Mapping[Role, str], measures: Mapping[str, str], has_regions_across: bool
) -> dict[str, str]:
    """What a column of values says of them, by `HEADING_KINDS`."""
    heading = {kind: labels.get(ROLES_BY_KIND[kind], "") for kind in HEADING_KINDS}
    content = heading["measure"]
    if has_regions_across and not heading["region"]:
        heading["region"], content = content, ""
    # Where a column of labels names the measures, the values are of them all.
    of_all = ", ".join(dict.fromkeys(measures.values())) if is_generic(content) else ""
    heading["measure"] = measures.get(content, of_all)
    return heading
