"""Tells what each of a table's variables is: time, region, age, sex and so on."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from scbproj.importing import vocabulary
from scbproj.importing.countries import country_code
from scbproj.importing.descriptors import is_unit
from scbproj.importing.hints import ROLES_BY_KIND, Hints
from scbproj.importing.measures import is_generic, meaning_of
from scbproj.importing.swedish_regions import code_of, division_of
from scbproj.importing.table import Role, Table, Variable
from scbproj.importing.word_lists import is_listed, mentions, split_at


def _is_age(label: str) -> bool:
    return bool(
        vocabulary.read_span(label)
        or vocabulary.is_unknown(label)
        or vocabulary.is_label("open_age", label)
    )


_LABEL_TESTS: dict[Role, Callable[[str], object]] = {
    "time": vocabulary.read_time,
    "sex": lambda label: vocabulary.read_sex(label) is not None,
    "age": _is_age,
    "origin": lambda label: vocabulary.read_origin(label) is not None,
    "marital_status": lambda label: vocabulary.is_label("marital_status", label),
    "content": meaning_of,
    "unit": is_unit,
    "region": lambda label: (
        vocabulary.split_code(label)[0][:2].isdigit()
        or vocabulary.is_nation(label)
        or division_of(label)
    ),
}


def variables_with_roles(table: Table, hints: Hints) -> list[Variable]:
    """By what the user says, the format, the name, the labels, and last the title."""
    result = []
    for variable in _codes_joined(table.variables):
        # A heading is no column, though it stands in one.
        is_heading = variable.role and not variable.name
        kind = None if is_heading else hints.column.named(variable.name, variable.column)
        role = ROLES_BY_KIND.get(kind or "", variable.role) or vocabulary.role_named(variable.name)
        if role == "month" and all(map(vocabulary.read_time, variable.labels)):
            role = "time"
        result.append(replace(variable, role=role))
    for position, variable in enumerate(result):
        taken = {v.role for v in result} - {"content"}
        result[position] = replace(variable, role=variable.role or _role_by_labels(variable, taken))
    lacking = {"region", "origin"} - {variable.role for variable in result}
    # PxWeb's titles list the variables: `Population by region, age and year`.
    listing = " ".join(split_at("phrases.by", table.main_title)[1:])
    in_title = [role for role in _roles_listed(listing) if role in lacking]
    unnamed = [variable for variable in result if not (variable.role or variable.name)]
    for position, variable in enumerate(result):
        if "region" in lacking and _are_regions_across(
            variable, result, listing or table.main_title.partition(":")[2]
        ):
            result[position] = replace(variable, role="region")
        elif variable in unnamed and _is_listed_content(variable, listing):
            result[position] = replace(variable, role="content")
        elif unnamed == [variable] and len(in_title) == 1:
            result[position] = replace(variable, role=in_title[0])
        elif "region" in lacking and is_listed("names.code_or_name", variable.name):
            result[position] = replace(variable, role=variable.role or "region")
    return result


def _are_regions_across(variable: Variable, variables: Sequence[Variable], listing: str) -> bool:
    """Whether headings that name no measure are the regions, for which no column is left."""
    labels = [label for label in variable.labels if not is_generic(label)]
    if variable.role != "content" or variable.name or len(labels) < 2:
        return False
    if any(map(meaning_of, labels)) or not all(each.role for each in variables):
        return False
    are_known = all(code_of(label) or country_code(label) for label in labels)
    return are_known or mentions("variables.region", listing)


def _is_listed_content(variable: Variable, listing: str) -> bool:
    """Among key figures, few labels name a measure, but the title says that there are contents."""
    return mentions("variables.content", listing) and any(map(meaning_of, variable.labels))


def _roles_listed(listing: str) -> list[Role]:
    beside_origin = split_at("variables.origin", listing)
    has_region = any(mentions("variables.region", part) for part in beside_origin)
    found: dict[Role, bool] = {"origin": len(beside_origin) > 1, "region": has_region}
    return [role for role, is_found in found.items() if is_found]


def _role_by_labels(variable: Variable, taken: set[Role | None]) -> Role | None:
    """Bare numbers under a name that we do not know could be anything: a duration, an order."""
    labels = [label for label in variable.labels if label and not vocabulary.is_total(label)]
    if "age" not in taken and mentions("phrases.age", variable.name) and all(map(_is_age, labels)):
        return "age"
    if not labels or (variable.name and all(label.isdigit() for label in labels)):
        return None
    if all(map(vocabulary.is_nation, labels)) or any(
        vocabulary.is_label("nation", t) for t in labels
    ):
        return None if "region" in taken else "region"
    for role, test in _LABEL_TESTS.items():
        if role not in taken and not (role == "age" and variable.name) and all(map(test, labels)):
            return role
    if variable.name:
        return None
    if 2 * sum(meaning_of(label) is not None for label in labels) > len(labels):
        return "content"
    is_coded = variable.codes and all(code[:1].isdigit() for code in variable.codes)
    is_region = is_coded or all(map(code_of, labels))
    return "region" if is_region and "region" not in taken else None


def _codes_joined(variables: Sequence[Variable]) -> list[Variable]:
    """Excel exports have a column of codes before each column of labels, and name neither."""
    result: list[Variable] = []
    for variable in variables:
        codes = result[-1] if result else None
        if (
            codes
            and not (codes.name or codes.role or codes.codes or variable.role)
            and np.array_equal(codes.index, variable.index)
            and not any(" " in code for code in codes.labels)
            and len(codes.labels) + any(code.isdigit() for code in codes.labels) > 1
            and not (vocabulary.read_time(codes.labels[0]) and _role_by_labels(variable, set()))
        ):
            result[-1] = replace(variable, codes=codes.labels)
        else:
            result.append(variable)
    return result
