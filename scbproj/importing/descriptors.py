"""Variables that describe the values without splitting the population: unit, kind of age, flags."""

import re
from dataclasses import replace

import numpy as np

from scbproj.importing import vocabulary
from scbproj.importing.measures import is_share, scale_in
from scbproj.importing.table import Table, Variable, listed
from scbproj.model.history import AgeBasis
from scbproj.problems import Problem, note, warning

_AGE_BASES: tuple[AgeBasis, ...] = ("year_end", "event")


def is_unit(label: str) -> bool:
    return vocabulary.is_label("count", label) or is_share(label) or scale_in(label) is not None


def without_descriptors(table: Table, problems: list[Problem]) -> Table:
    """What they say goes into the table's own fields."""
    table = _without_groups_of_countries(table, problems)
    table = _with_age_basis(_with_unit(table, problems), problems)
    attributes = [variable for variable in table.variables if variable.role == "attribute"]
    for variable in attributes:
        if variable.name and variable.name == table.office.decimal_year_column:
            is_new_year = variable.labels[0].isdigit()
            table = replace(table, reference_date="01-01" if is_new_year else "07-01")
        table = table.without(variable)
    if names := [variable.key for variable in attributes if any(variable.labels)]:
        problems.append(note("import.columns_unused", table.place, names=names))
    return table


def _only(table: Table, variable: Variable, label: int, problems: list[Problem]) -> Table:
    """The values that have this label, without the variable."""
    if len(variable.labels) > 1:
        chosen = {"name": variable.key, "label": variable.labels[label]}
        problems.append(note("import.one_kept", table.place, **chosen))
    return table.without(variable).leaving_out(variable.index != label, "copy")


def _with_unit(table: Table, problems: list[Problem]) -> Table:
    """Of several units, the count. A variable named `unit` may also list schools or measures."""
    unit, content = table.variable("unit"), table.variable("content")
    if unit is None:
        return table
    if not any(map(is_unit, unit.labels)):
        return table.replacing(unit, replace(unit, role=None))
    if content:
        pairs = set(zip(content.index.tolist(), unit.index.tolist(), strict=True))
        if len(pairs) == len(content.labels):  # each content has a unit of its own
            units = {content.labels[left]: unit.labels[right] for left, right in pairs}
            return replace(table.without(unit), units=_joined(table, units))
    counts = [label for label in unit.labels if vocabulary.is_label("count", label)]
    label = min(counts or filter(is_unit, unit.labels), key=is_share)
    units = _joined(table, dict.fromkeys(["", *table.units], label))
    return replace(_only(table, unit, unit.labels.index(label), problems), units=units)


def _joined(table: Table, units: dict[str, str]) -> dict[str, str]:
    return {**table.units, **{key: f"{table.units.get(key, '')} | {u}" for key, u in units.items()}}


def _with_age_basis(table: Table, problems: list[Problem]) -> Table:
    """Eurostat gives migration by both kinds of age. The model's own is preferred."""
    variable = table.variable("age_basis")
    if not variable:
        return table
    has_values = np.bincount(variable.index, ~np.isnan(table.values), len(variable.labels))
    found = [
        (has_values[position], basis == "year_end", position, basis)
        for basis in _AGE_BASES
        for position, label in enumerate(variable.labels)
        if vocabulary.is_label(basis, label)
    ]
    if not found:
        return table.replacing(variable, replace(variable, role=None))
    *_, position, basis = max(found)
    return replace(_only(table, variable, position, problems), age_basis=basis)


def _without_groups_of_countries(table: Table, problems: list[Problem]) -> Table:
    """The UN lists continents and income groups among the countries."""
    office = table.office
    codes = next((v for v in table.variables if v.name and v.name == office.group_column), None)
    if codes is None:
        return table
    is_group = np.array([bool(re.fullmatch(office.group_codes, code)) for code in codes.labels])
    if is_group.all() or not is_group.any():
        return table
    names = table.variable("region") or codes
    groups = [names.labels[at] for at in np.unique(names.index[is_group[codes.index]])]
    problems.append(warning("import.country_groups", table.place, regions=listed(groups)))
    return table.leaving_out(is_group[codes.index], "total")
