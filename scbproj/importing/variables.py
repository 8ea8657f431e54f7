"""Leaves a table with one variable for each role, and with only the values that are chosen."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from scbproj.importing import vocabulary
from scbproj.importing.countries import country_name
from scbproj.importing.descriptors import without_descriptors
from scbproj.importing.hints import EVERY, Hints
from scbproj.importing.measures import is_generic
from scbproj.importing.offices import UNKNOWN_OFFICE, office_of
from scbproj.importing.questions import asking
from scbproj.importing.readers.headers import is_value
from scbproj.importing.roles import variables_with_roles
from scbproj.importing.swedish_regions import code_of
from scbproj.importing.table import Role, Table, Variable, listed, refusal, without_unused
from scbproj.importing.word_lists import is_listed, mentions, split_at, vocabularies
from scbproj.model.axes import MEN, WOMEN
from scbproj.problems import Problem, note, warning

_READERS: dict[Role | None, Callable[[str], object]] = {
    "time": vocabulary.read_time,
    "sex": vocabulary.read_sex,
    "age": vocabulary.read_span,
    "origin": vocabulary.read_origin,
}
_MOST_CODES = 50
"""More different numbers than this are counts, and no codes for measures."""
_FEWEST_AGES = 15
"""Numbers that stay below this are more likely a birth order or a household's size."""


def with_roles(table: Table, hints: Hints, problems: list[Problem]) -> Table:
    """The table with a content and a time, and without variables that only repeat another."""
    if table.office is UNKNOWN_OFFICE:
        names = [variable.name for variable in table.variables]
        table = replace(table, office=office_of(table.place.file, table.title, table.credit, names))
    table = replace(table, variables=[_relabelled(v, hints) for v in table.variables])
    table = replace(table, variables=[_respelled(v) for v in variables_with_roles(table, hints)])
    table = _with_country_names(table)
    _refuse_counts_as_measures(table)
    for position in range(len(table.variables)):
        table = _chosen(table, position, hints)
        table = _without_parts_of_others(table, position, problems)
    table = _with_parts_of_years(without_descriptors(table, problems))
    table = _one_for_each_role(_with_sex_of_newborn(table))
    table = _with_time(_without_birth_year(table), hints, problems)
    if not table.variable("sex") and (sex := _sex_of_all(table)):
        table = table.with_constant("sex", sex)
    if not table.variable("region") and (region := _region_in_title(table)):
        table = table.with_constant("region", region)
    if not table.variable("content"):
        table = table.with_constant("content", "")
    _refuse_possible_ages(table, hints)
    return _without_redundant(table, hints, problems)


def _refuse_counts_as_measures(table: Table) -> None:
    for variable in (v for v in table.variables if v.role == "content" and v.name and v.cells):
        if len(variable.labels) > _MOST_CODES and all(map(is_value, variable.labels)):
            place, question = table.place_of(variable, 0), asking("column", variable.key)
            raise refusal("not_measures", place, name=variable.key, **question)


def _relabelled(variable: Variable, hints: Hints) -> Variable:
    return replace(variable, labels=[hints.label.named(t) or t for t in variable.labels])


def _respelled(variable: Variable) -> Variable:
    """`Män`, `män` and `M` in one column are one label, and so are `7` and `7 år`."""
    if variable.codes or variable.role == "content":
        return variable
    known = vocabularies()["scb"]["codes"].get(variable.role, {})
    if all(label in known for label in variable.labels):
        variable = replace(variable, labels=[known[label] for label in variable.labels])
    read = _READERS.get(variable.role, lambda _: None)
    first: dict[object, int] = {}
    same = []
    for position, label in enumerate(variable.labels):
        meaning = None if vocabulary.is_total(label) else read(label)
        key = vocabulary.spelled(label).rstrip(".") if meaning is None else meaning
        same.append(first.setdefault(key, position))
    return without_unused(replace(variable, index=np.array(same)[variable.index]))


def _with_country_names(table: Table) -> Table:
    """`SE` is Sweden at Eurostat, but elsewhere it may be a town's south-east."""
    variables = list(table.variables)
    regions = [position for position, v in enumerate(variables) if v.role == "region"]
    if table.office.has_country_codes and len(regions) == 1:
        region = variables[regions[0]]
        names = [country_name(label) or label for label in region.labels]
        variables[regions[0]] = replace(region, labels=names, codes=region.codes or region.labels)
    return replace(table, variables=variables)


def _chosen(table: Table, position: int, hints: Hints) -> Table:
    """The values that `--only` keeps."""
    variable = table.variables[position]
    wanted = hints.only.named(variable.key, variable.role or "")
    if wanted is None or EVERY in wanted:
        return table
    # A region's code and its name may stand in a column each.
    twins = [v for v in table.variables if v.role == variable.role == "region"] or [variable]
    for twin in sorted(twins, key=lambda v: v is not variable):
        codes = twin.codes or twin.labels
        names = [
            (text, label)
            for label, code in zip(twin.labels, codes, strict=True)
            for text in (label, code, *vocabulary.split_code(label))
        ]
        if found := {c: label for c in wanted if (label := vocabulary.look_up(c, names))}:
            hints.found_labels.update(found)
            kept = np.array([label in found.values() for label in twin.labels])
            return table.leaving_out(~kept[twin.index], "choice")
    values = {"found": wanted[0], "name": variable.key, "labels": listed(variable.labels)}
    raise refusal("no_such_label", table.place, **values)


def _without_parts_of_others(table: Table, position: int, problems: list[Problem]) -> Table:
    """Leave out rows like `of which the old town`, unless they are all that a total is split in."""
    variable = table.variables[position]
    if variable.role not in (None, "other", "region"):
        return table
    parts = [label for label in variable.labels if vocabulary.is_part(label)]
    if not parts or all(map(vocabulary.is_total, {*variable.labels} - {*parts})):
        return table
    problems.append(note("import.parts_of_others", table.place, labels=listed(parts)))
    return table.leaving_out(np.isin(variable.labels, parts)[variable.index], "copy")


def _with_parts_of_years(table: Table) -> Table:
    """Quarters in a column beside the years get the role of months. Whole years are preferred."""
    for variable in table.variables:
        labels = variable.labels
        is_time = variable.role == "time" or (variable.role == "other" and len(labels) > 1)
        if not is_time or any(map(vocabulary.read_time, labels)):
            continue
        is_quarter = mentions("phrases.quarter", variable.name)
        named = [f"quarter {t}" if is_quarter and t.isdigit() else t for t in labels]
        quarters = [vocabulary.read_quarter(label) for label in named]
        is_whole = [vocabulary.is_whole_year(label) for label in labels]
        if variable.role == "time" and any(is_whole):
            return table.without(variable).leaving_out(~np.array(is_whole)[variable.index], "copy")
        if all(quarters) and (variable.role == "time" or is_quarter):
            parts = replace(variable, role="month", labels=[f"Q{number}" for number in quarters])
            return table.replacing(variable, parts)
        if variable.role == "time" and table.without(variable).variable("time"):
            return table.replacing(variable, replace(variable, role="other"))  # such as half years
    return table


def _with_sex_of_newborn(table: Table) -> Table:
    """Join the columns for boys and girls born, on the mothers' rows, into one variable."""
    sexes = [variable for variable in table.variables if variable.role == "sex"]
    if len(sexes) != 2 or sexes[1].name or "" not in sexes[1].labels:
        return table
    rows, headings = sexes
    is_child = np.array([bool(label) for label in headings.labels])[headings.index]
    row_sexes = np.array([vocabulary.read_sex(label) for label in rows.labels])[rows.index]
    if np.nansum(table.values[is_child & (row_sexes == MEN)]):
        return table
    index = np.where(is_child, len(rows.labels) + headings.index, rows.index)
    both = replace(rows, labels=[*rows.labels, *headings.labels], index=index, codes=(), cells=())
    is_not_mother = is_child & (row_sexes != WOMEN) & (row_sexes == WOMEN).any()
    return (
        table.without(headings)
        .replacing(rows, _respelled(both))
        .leaving_out(is_not_mother, "total")
    )


def _one_for_each_role(table: Table) -> Table:
    variables: list[Variable] = []
    for variable in table.variables:
        roles = [v.role for v in variables]
        if variable.role in roles and variable.role not in (None, "other"):
            twin = roles.index(variable.role)
            variables[twin] = _united(variables[twin], variable, table)
        else:
            variables.append(variable)
    return replace(table, variables=variables)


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
    if first.role == "region" and len(pairs) == len(first.labels) == len(second.labels):
        for codes, names, side in ((first, second, 0), (second, first, 1)):
            if _are_codes(codes) and not _are_codes(names):
                labels = [names.labels[pair[1 - side]] for pair in pairs]
                return replace(both, labels=labels, codes=[codes.labels[p[side]] for p in pairs])
    finest = max(first, second, key=_fineness)
    if len(pairs) > len(finest.labels):
        names_given = {"first": first.key, "second": second.name or max(second.labels, key=len)}
        # A heading is no column, so only a column can be said to hold something else.
        question = asking("column", second.key if second.name or not first.name else first.key)
        raise refusal("role_twice", table.place, **names_given, **question)
    return finest


def _are_codes(variable: Variable) -> bool:
    return all(
        re.fullmatch(r"\d\S*|[A-Z]{2}[A-Z\d_]?|[A-Z]{1,3}\d[A-Z\d_]*", t) for t in variable.labels
    )


def _fineness(variable: Variable) -> tuple[int, bool, bool]:
    """Of a country, a county and a municipality with one label each, the last is the finest."""
    label = variable.labels[0]
    is_county = len(code_of(vocabulary.split_code(label)[1]) or "") == 2
    return len(variable.labels), not vocabulary.is_nation(label), not is_county


def _without_birth_year(table: Table) -> Table:
    """A year of birth is of no use, unless it only repeats what the year and the age say."""
    birth_year = table.variable("birth_year")
    if table.office.by_cohort and re.search(table.office.by_cohort, table.title):
        raise refusal("by_cohort_only", table.place)
    has_both = table.variable("age") and table.variable("time")
    if birth_year and not (has_both and _is_redundant(birth_year, table)):
        raise refusal("by_cohort_only" if table.variable("age") else "birth_year", table.place)
    return table.without(birth_year) if birth_year else table


def _with_time(table: Table, hints: Hints, problems: list[Problem]) -> Table:
    if not table.variable("time"):
        table = table.with_constant("time", str(_year_of_all(table, hints, problems)))
    years, months = table.variable("time"), table.variable("month")
    if (
        years
        and not years.name
        and "" in years.labels
        and (said := hints.year.of_table(table.place))
    ):
        dated = _respelled(replace(years, labels=[label or str(said) for label in years.labels]))
        table, years = table.replacing(years, dated), dated
    if not (years and months):
        return table
    pairs, both = _pairs(years, months)
    labels = []
    for year, month in ((years.labels[left], months.labels[right]) for left, right in pairs):
        part = (
            month if vocabulary.read_quarter(month) else f"M{vocabulary.read_month(month) or 0:02}"
        )
        labels.append(year if vocabulary.is_whole_year(month) else year + part)
    return table.without(months).replacing(years, replace(both, labels=labels))


def _year_of_all(table: Table, hints: Hints, problems: list[Problem]) -> int:
    if year := hints.year.of_table(table.place):
        return year
    for variable in table.variables:
        if not variable.role and all(map(vocabulary.read_time, variable.labels)):
            found = {"name": variable.key, "labels": listed(variable.labels)}
            place = table.place_of(variable, 0)
            raise refusal("may_be_year", place, **found, **asking("column", variable.key))
    title = split_at("phrases.other_date", table.main_title)[0]
    years = set(re.findall(r"\b(?:19|20)\d\d\b", title))
    if len(years) != 1:
        raise refusal("no_year", table.place, **asking("year", table.place.file))
    problems.append(note("import.year_from_title", table.place, year=int(*years)))
    return int(*years)


def _sex_of_all(table: Table) -> str:
    """A sheet may be called `Män`, and a title `Folkmängd 2024, kvinnor` or `Female population`."""
    parts = [table.place.sheet, *re.split(r"[|,.()]| [-–] ", table.title)]
    named = [word for word in table.title.split() if vocabulary.read_sex(word) is not None]
    if len(named) == 1 and any(part.strip().startswith(f"{named[0]} ") for part in parts):
        parts.append(named[0])
    said = {vocabulary.read_sex(part): part for part in map(str.strip, parts) if len(part) > 1}
    said.pop(None, "")
    return said.popitem()[1] if len(said) == 1 else ""


def _region_in_title(table: Table) -> str:
    match = table.office.region_in_title and re.search(table.office.region_in_title, table.title)
    return match[1] if match else ""


def _refuse_possible_ages(table: Table, hints: Hints) -> None:
    """Taking the total of a variable that is really age would lose the ages without a word."""
    for variable in table.variables:
        if variable.role or table.variable("age") or hints.only.named(variable.key):
            continue
        spans = [span for label in variable.labels if (span := vocabulary.read_span(label))]
        is_mostly_ages = len(spans) > 1 and len(spans) >= len(variable.labels) - 2
        if is_mostly_ages and max(spans)[0] >= _FEWEST_AGES and not _is_redundant(variable, table):
            found = {"name": variable.key, "labels": listed(variable.labels)}
            place = table.place_of(variable, 0)
            raise refusal("may_be_age", place, **found, **asking("column", variable.key))


def _without_redundant(table: Table, hints: Hints, problems: list[Problem]) -> Table:
    """Leave out each unknown variable that tells no two values apart, such as a row's number."""
    for variable in [v for v in table.variables if v.role in (None, "other")]:
        if _is_redundant(variable, table):
            table = table.without(variable)
            name, label = variable.key, variable.labels[0]
            if len(variable.labels) == 1 and (variable.role or hints.only.named(name)):
                table = replace(table, selection=[*table.selection, f"{variable.name} {label}"])
            if len(variable.labels) > 1:
                problems.append(note("import.idle", table.place_of(variable, 0), name=name))
            elif _may_narrow(variable) and not hints.only.named(name):
                problems.append(warning("import.one_label", table.place, name=name, label=label))
    return table


def _may_narrow(variable: Variable) -> bool:
    """Whether a variable's only label may mean a part of the population."""
    label = variable.labels[0]
    is_whole = not label or vocabulary.is_total(label) or vocabulary.is_nation(label)
    return not (
        is_whole
        or label.isdigit()
        or is_listed("names.variant", variable.name)
        or is_listed("names.code_or_name", variable.name)
    )


def _is_redundant(variable: Variable, table: Table) -> bool:
    if len(variable.labels) == 1:
        return True
    return combinations(table.without(variable).variables) == combinations(table.variables)


def combinations(variables: Sequence[Variable]) -> int:
    """How many different sets of labels the values have."""
    index = np.zeros_like(variables[0].index)
    for variable in variables:
        index = np.unique(index * len(variable.labels) + variable.index, return_inverse=True)[1]
    return int(index.max()) + 1
