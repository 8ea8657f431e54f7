"""Empty cells that may stand for the label above them.

In our tables an empty label means "all" or "none". Many people instead type a label only where
it changes. The two cannot be told apart for certain, so the reader asks where a column looks like
the second, and the writer marks such cells as empty on purpose.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from scbproj.workbook.forms import USE, Field, Form

Columns = Mapping[str, Sequence[Any]]

_DITTO = re.compile(r"""[-– ]*(?:["”“〃]|''|,,)[-– ]*|ditt?o\.?|d:o""", re.IGNORECASE)


def label_fields(form: Form) -> list[Field]:
    """The fields that say whom or what a row is about, unlike its numbers and free texts."""
    last_required = max((at for at, field in enumerate(form.fields) if field.required), default=0)
    return [
        field
        for at, field in enumerate(form.fields)
        if field.kind in ("code", "year", "ages")
        or (field.kind == "choice" and (field.required or "all" in field.choices))
        or (field.kind == "text" and (field.groups_rows or at <= last_required))
        or _is_switch(field)
    ]


def is_ditto(cell: object) -> bool:
    return isinstance(cell, str) and bool(_DITTO.fullmatch(cell))


def empty_under_labels(
    form: Form, columns: Columns, rows: Sequence[int] | None = None
) -> dict[Field, list[int]]:
    """By field, the records whose empty cell may stand for the label just above it.

    `rows` are the records' rows on the sheet. An empty row between two records parts them.
    """
    found = {}
    for field in (*label_fields(form), *(one for one in form.fields if one.share_of_group)):
        values = columns.get(field.key, ())
        may_be_empty = not field.required or (field.gaps and field.kind == "code")
        if not may_be_empty or None not in values or all(value is None for value in values):
            continue
        under_label = [
            index
            for index, (above, value) in enumerate(pairwise(values), 1)
            if value is None and above is not None
            if rows is None or rows[index] == rows[index - 1] + 1
            if not _is_switched_off(form, columns, index)
        ]
        if ambiguous := _ambiguous(form, field, columns, under_label):
            found[field] = ambiguous
    return found


def _ambiguous(form: Form, field: Field, columns: Columns, indices: list[int]) -> list[int]:
    values = columns[field.key]
    if field.share_of_group:
        return [i for i in indices if values[i - 1] != 1 and _continues_project(form, columns, i)]
    if field.groups_rows and form.years_across:
        # A project that is named once, above the next year of the same area and type.
        named = Counter(values)
        return [i for i in indices if named[values[i - 1]] == 1 and _is_next_year(form, columns, i)]
    if field.kind == "text" and not field.groups_rows:
        # A row without a name may well be added under a template's rows, which are switched off.
        return [
            index
            for index in indices
            if index < 2 or not all(_is_switched_off(form, columns, index - up) for up in (1, 2))
        ]
    if not any(one.required for one in form.fields) and field.kind != "code":
        # Rows that give different things, such as fertility and mortality, are unrelated.
        numbers = [columns[f.key] for f in form.fields if f.kind == "number" and f.key in columns]
        indices = [i for i in indices if all((c[i] is None) == (c[i - 1] is None) for c in numbers)]

    def unchanged(fields: Sequence[Field], index: int) -> list[bool]:
        given = (columns[one.key] for one in fields if one.key in columns)
        return [column[index] == column[index - 1] for column in given]

    # Another scenario, component or measure starts something new.
    names = [one for one in label_fields(form) if _is_name(one)]
    if _is_switch(field):  # `Nej` on a scenario's first row only
        off = [i for i in indices if values[i - 1] == "no" and all(unchanged(names[:1], i))]
        return off if _is_typed_only_where_it_changes(values, len(indices)) else []
    names = [one for one in names if one in form.fields[: form.fields.index(field)]]
    if indices and _is_typed_only_where_it_changes(values, len(indices)):
        if len(indices) > 1:
            return [i for i in indices if len(names) < 2 or any(unchanged(names, i))]
        if names[1:] and all(unchanged(names[1:], indices[0])):  # as in a high and a low scenario
            return indices
    if field.gaps or field.groups_rows:  # empty cells are common there
        return []
    if field.kind in ("code", "year"):  # a scenario's components often share these
        names = names[:1]
    once = [index for index in indices if index < 2 or values[index - 2] != values[index - 1]]
    return [index for index in once if all(unchanged(names, index))]


def _continues_project(form: Form, columns: Columns, index: int) -> bool:
    """The row has the name of the row above and no earlier year, or is that row's next year."""
    years = columns.get("year")
    if years and years[index] < years[index - 1]:
        return False
    names = [columns[one.key] for one in form.fields if one.groups_rows and one.key in columns]
    has_same_name = any(name[index] and name[index] == name[index - 1] for name in names)
    return has_same_name or _is_next_year(form, columns, index)


def _is_next_year(form: Form, columns: Columns, index: int) -> bool:
    """The year follows on that of the row above, and no other label is new."""
    years = columns.get("year")
    if not years or years[index] != years[index - 1] + 1:
        return False
    labels = [one.key for one in label_fields(form) if one.kind != "year" and one.key in columns]
    return all(columns[key][index] in (None, columns[key][index - 1]) for key in labels)


def _is_typed_only_where_it_changes(values: Sequence[Any], gaps: int) -> bool:
    """The column begins with a label, repeats none, and has a gap after most of them."""
    labels = [value for value in values if value is not None]
    repeats = any(label == following for label, following in pairwise(labels))
    return values[0] is not None and 2 * gaps >= len(labels) and not repeats


def _is_name(field: Field) -> bool:
    return not field.gaps and (field.kind == "text" or (field.kind == "choice" and field.required))


def _is_switch(field: Field) -> bool:
    return field.name == USE.name


def _is_switched_off(form: Form, columns: Columns, index: int) -> bool:
    switches = (columns[one.key] for one in form.fields if _is_switch(one) and one.key in columns)
    return any(switch[index] == "no" for switch in switches)
