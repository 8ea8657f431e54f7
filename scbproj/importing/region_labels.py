"""A table's labels of regions, into regions and totals."""

from collections import defaultdict

from scbproj.importing import vocabulary
from scbproj.importing.aggregation import Aggregation
from scbproj.importing.table import Table, Variable, refusal
from scbproj.model.axes import Array
from scbproj.model.history import NATION
from scbproj.problems import Problem, warning

_NEARLY_ALL = 0.9


def by_region(
    table: Table, variable: Variable, sizes: Array | None, problems: list[Problem]
) -> tuple[Aggregation, dict[str, str]]:
    """The regions' labels, and their names by code. `sizes` are the labels' sums, of counts."""
    parts: dict[str, list[int]] = defaultdict(list)
    names: dict[str, str] = {}
    totals, subtotals = [], []
    for position, label in enumerate(variable.labels):
        code, name = _code_and_name(variable, position)
        if not label:
            raise refusal("no_region", table.place_of(variable, position))
        if code != NATION and _is_total(variable, position, sizes):
            totals.append(position)
        elif code != NATION and vocabulary.is_subtotal(label):
            subtotals.append(position)
        else:
            parts[code].append(position)
            names[code] = name
    if not parts and len(totals or subtotals) == 1:
        return Aggregation((tuple(totals or subtotals),)), {"": ""}
    if not parts:
        names = dict(_code_and_name(variable, at) for at in subtotals or totals)
        return Aggregation(tuple((at,) for at in subtotals or totals)), names
    for code in [code for code, positions in parts.items() if len(positions) > 1]:
        named = {_code_and_name(variable, at)[1]: at for at in parts.pop(code)}
        if len(named) < 2 or code in named:
            raise refusal("region_twice", table.place, code=code)
        problems.append(warning("import.shared_code", table.place, code=code, names=[*named]))
        parts |= {f"{code} {name}": [at] for name, at in named.items()}
    total = [] if NATION in parts else totals if len(totals) == 1 else totals + subtotals
    names = {code: names.get(code, code) for code in parts}
    return Aggregation(tuple(map(tuple, parts.values())), tuple(total)), names


def _is_total(variable: Variable, position: int, sizes: Array | None) -> bool:
    """Whether a label is the regions' total. `Hela Näset` is not, if the rest are far larger."""
    label = variable.labels[position]
    if not vocabulary.is_all_regions(label):
        return False
    if sizes is None or not vocabulary.may_be_name(label):
        return True
    others = sizes[[not vocabulary.is_all_regions(other) for other in variable.labels]]
    return bool(sizes[position] >= _NEARLY_ALL * others.sum())


def _code_and_name(variable: Variable, position: int) -> tuple[str, str]:
    """A region's code, or its name where it has none, and its name."""
    label = variable.labels[position]
    code, name = vocabulary.split_code(label)
    if not any(letter.isdigit() for letter in code):
        code, name = "", label
    if variable.codes and variable.codes[position] != label:
        name = name if code == variable.codes[position] else label
        code = variable.codes[position]
    return (
        NATION
        if vocabulary.is_nation(name) or vocabulary.is_label("nation", label)
        else code or name
    ), name
