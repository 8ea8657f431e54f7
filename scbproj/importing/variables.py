"""Gives each of a table's variables its role, so that no role is held twice."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from scbproj.importing import vocabulary as known
from scbproj.importing.hints import EVERY, Hints
from scbproj.importing.measures import is_generic, meaning_of
from scbproj.importing.questions import asking
from scbproj.importing.table import Role, Table, Variable, refusal, without_unused
from scbproj.problems import Problem, note, warning

_LISTED = 6

_MEANINGS: dict[Role | None, Callable[[str], object]] = {
    "time": known.read_time,
    "sex": known.read_sex,
    "age": known.read_span,
    "origin": known.read_origin,
}
_TESTS: dict[Role, Callable[[str], object]] = {
    "time": known.read_time,
    "sex": lambda label: known.read_sex(label) is not None,
    "age": lambda label: known.read_span(label) or known.is_unknown(label),
    "origin": lambda label: known.read_origin(label) is not None,
    "marital_status": known.is_marital_status,
    "content": meaning_of,
    "region": lambda label: known.split_code(label)[0][:2].isdigit() or known.is_nation(label),
}


def with_roles(table: Table, hints: Hints, problems: list[Problem]) -> Table:
    """The table with a content and a time, and without variables that only repeat another."""
    table = _with_stated_basis(table)
    table = replace(table, variables=[*map(_respelled, _roles(_codes_joined(table.variables)))])
    for position in range(len(table.variables)):
        table = _chosen(table, position, hints)
    variables: list[Variable] = []
    for variable in table.variables:
        twins = (i for i, held in enumerate(variables) if held.role and held.role == variable.role)
        if (twin := next(twins, None)) is None:
            variables.append(variable)
        else:
            variables[twin] = _united(variables[twin], variable, table)
    table = _with_time(replace(table, variables=variables), hints, problems)
    if table.variable("birth_year") and not table.variable("age"):
        raise refusal("birth_year", table.place)
    if not table.variable("sex") and (sex := _sex_of_all(table)):
        table = _with_constant(table, "sex", sex)
    if not table.variable("content"):
        table = _with_constant(table, "content", "")
    return _without_idle(table, hints, problems)


def listed(labels: Sequence[str]) -> list[str]:
    """The first few labels, for a message."""
    return [*(label[:40] for label in labels[:_LISTED]), *["…"] * (len(labels) > _LISTED)]


def _with_stated_basis(table: Table) -> Table:
    """Our own CSV files have a column that says so where age is counted at the event."""
    for variable in table.variables:
        if variable.name == "age_basis" and list(variable.labels) == ["event"]:
            others = [held for held in table.variables if held is not variable]
            return replace(table, variables=others, age_basis="event")
    return table


def _respelled(variable: Variable) -> Variable:
    """`Män`, `män` and `M` in one column are one label, and so are `7` and `7 år`."""
    if variable.codes or variable.role == "content":
        return variable
    read = _MEANINGS.get(variable.role, lambda _: None)
    first: dict[object, int] = {}
    same = []
    for position, label in enumerate(variable.labels):
        meaning = None if known.is_total(label) else read(label)
        same.append(
            first.setdefault(known.spelled(label) if meaning is None else meaning, position)
        )
    return without_unused(replace(variable, index=np.array(same)[variable.index]))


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
            and (not known.read_time(codes.labels[0]) or not _role_of_labels(variable, set()))
        ):
            result[-1] = replace(variable, codes=codes.labels)
        else:
            result.append(variable)
    return result


def _roles(variables: Sequence[Variable]) -> list[Variable]:
    result = [replace(held, role=held.role or known.role_named(held.name)) for held in variables]
    for position, variable in enumerate(result):
        taken = {held.role for held in result} - {"content"}
        if variable.role == "month" and all(map(known.read_time, variable.labels)):
            result[position] = replace(variable, role="time")
        elif variable.role is None:
            result[position] = replace(variable, role=_role_of_labels(variable, taken))
    return result


def _role_of_labels(variable: Variable, taken: set[Role | None]) -> Role | None:
    """Bare numbers under a name that we do not know could be anything: a duration, an order."""
    labels = [label for label in variable.labels if not known.is_total(label)]
    if not any(labels) or (variable.name and all(label.isdigit() for label in labels)):
        return None
    for role, test in _TESTS.items():
        if role not in taken and not (role == "age" and variable.name) and all(map(test, labels)):
            return role
    is_coded = variable.codes and all(code[:1].isdigit() for code in variable.codes)
    return "region" if is_coded and not variable.name and "region" not in taken else None


def _chosen(table: Table, position: int, hints: Hints) -> Table:
    """The values that `--only` keeps."""
    variable = table.variables[position]
    wanted = hints.only.named(variable.name, variable.role or "")
    if wanted is None or EVERY in wanted:
        return table
    codes = variable.codes or variable.labels
    names = [
        (text, label)
        for label, code in zip(variable.labels, codes, strict=True)
        for text in (label, code, *known.split_code(label))
    ]
    found = {choice: label for choice in wanted if (label := known.look_up(choice, names))}
    hints.found_labels.update(found)
    if not found:
        values = {"found": wanted[0], "name": variable.name, "labels": listed(variable.labels)}
        raise refusal("no_such_label", table.place, **values)
    kept = np.array([label in found.values() for label in variable.labels])
    return table.where(kept[variable.index])


def _pairs(first: Variable, second: Variable) -> tuple[list[tuple[int, int]], Variable]:
    """The pairs of labels that occur, and a variable that numbers them."""
    width = len(second.labels)
    used, index = np.unique(first.index * width + second.index, return_inverse=True)
    pairs = [divmod(int(number), width) for number in used]
    cells = [first.cells[left] for left, _ in pairs] if first.cells else []
    return pairs, replace(first, index=index, codes=(), cells=cells)


def _united(first: Variable, second: Variable, table: Table) -> Variable:
    """Two variables with one role: a code and a name, a part and its whole, or two contents."""
    pairs, both = _pairs(first, second)
    if first.role == "content":
        texts = [(first.labels[left], second.labels[right]) for left, right in pairs]
        return replace(both, labels=[a if is_generic(b) else f"{a} {b}".strip() for a, b in texts])
    if first.role == "region" and len(pairs) == len(first.labels):
        for codes, names, side in ((first, second, 0), (second, first, 1)):
            is_code = all(code[:1].isdigit() and " " not in code for code in codes.labels)
            if is_code and len(pairs) == len(second.labels) and not names.labels[0].isdigit():
                labels = [names.labels[pair[1 - side]] for pair in pairs]
                return replace(both, labels=labels, codes=[codes.labels[p[side]] for p in pairs])
    finest = max(first, second, key=lambda variable: len(variable.labels))
    if len(pairs) > len(finest.labels):
        raise refusal("role_twice", table.place, first=first.name, second=second.name)
    return finest


def _with_time(table: Table, hints: Hints, problems: list[Problem]) -> Table:
    if not table.variable("time"):
        years = set(re.findall(r"\b(?:19|20)\d\d\b", table.title.partition(" | ")[0]))
        year = hints.year.named(table.place.sheet, table.place.file) or hints.year.default
        if not year and len(years) != 1:
            raise refusal("no_year", table.place, **asking("year", table.place.file))
        if not year:
            year = int(years.pop())
            problems.append(note("import.year_from_title", table.place, year=year))
        table = _with_constant(table, "time", str(year))
    years_held, months = table.variable("time"), table.variable("month")
    if not (years_held and months):
        return table
    pairs, both = _pairs(years_held, months)
    numbers = [known.read_month(label) or 0 for label in months.labels]
    labels = [f"{years_held.labels[year]}M{numbers[month]:02}" for year, month in pairs]
    others = [held for held in table.variables if held.role not in ("time", "month")]
    return replace(table, variables=[*others, replace(both, labels=labels)])


def _sex_of_all(table: Table) -> str:
    """A sheet may be called `Män`, and a title `Folkmängd 2024, kvinnor`."""
    parts = [table.place.sheet, *re.split(r"[|,.()]| [-–] ", table.title)]
    said = {known.read_sex(part): part for part in map(str.strip, parts) if len(part) > 1}
    said.pop(None, "")
    return said.popitem()[1] if len(said) == 1 else ""


def _with_constant(table: Table, role: Role, label: str) -> Table:
    constant = Variable("", [label], np.zeros(len(table.values), dtype=np.int64), role)
    return replace(table, variables=[*table.variables, constant])


def _without_idle(table: Table, hints: Hints, problems: list[Problem]) -> Table:
    """Leave out each unknown variable that tells no two values apart, such as a row's number."""
    variables = list(table.variables)
    for variable in [held for held in variables if held.role is None]:
        others = [held for held in variables if held is not variable]
        if _distinct(others) == _distinct(variables):
            variables = others
            name, label = variable.name, variable.labels[0]
            if len(variable.labels) > 1:
                problems.append(note("import.idle", table.place_of(variable, 0), name=name))
            elif label and not known.is_total(label) and not hints.only.named(name):
                problems.append(warning("import.one_label", table.place, name=name, label=label))
    return replace(table, variables=variables)


def _distinct(variables: Sequence[Variable]) -> int:
    index = np.zeros_like(variables[0].index)
    for variable in variables:
        index = np.unique(index * len(variable.labels) + variable.index, return_inverse=True)[1]
    return int(index.max()) + 1
