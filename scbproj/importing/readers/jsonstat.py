"""JSON-stat, which is also what SCB's service answers in."""

import json
from collections.abc import Mapping
from dataclasses import replace
from math import prod
from typing import Any

import numpy as np

from scbproj.formats import limits
from scbproj.importing.table import Role, Table, Variable, cube_indices, refusal
from scbproj.importing.vocabulary import role_named
from scbproj.model.axes import Array, Mask
from scbproj.problems import InputError, Place

_ROLES: dict[str, Role] = {"time": "time", "metric": "content", "geo": "region"}
MALFORMED = (AttributeError, LookupError, OverflowError, RecursionError, TypeError, ValueError)
"""What is raised where JSON does not have the shape that it should."""


def parse_jsonstat(text: str, place: Place) -> list[Table]:
    """The file's table, or each of those in a bundle or a collection."""
    try:
        datasets = _datasets(json.loads(text))
        if len(datasets) == 1:
            return [jsonstat_table(dataset, place) for dataset in datasets.values()]
        return [jsonstat_table(d, replace(place, sheet=key)) for key, d in datasets.items()]
    except InputError:
        raise
    except MALFORMED:
        raise refusal("not_jsonstat", place) from None


def _datasets(document: Mapping[str, Any]) -> Mapping[str, Any]:
    if "dimension" in document:
        return {"": document}
    if document.get("class") == "collection":
        document = {str(n): item for n, item in enumerate(document["link"]["item"], 1)}
    datasets = {key: v for key, v in document.items() if isinstance(v, dict) and "dimension" in v}
    if not datasets:
        raise ValueError("there is no dataset")
    return datasets


def jsonstat_table(document: Mapping[str, Any], place: Place) -> Table:
    dataset = _dataset(document)
    variables = list(jsonstat_variables(dataset).values())
    sizes = [len(variable.labels) for variable in variables]
    if sizes != list(map(int, dataset["size"])):
        raise ValueError("the sizes are not those of the dimensions")
    values = _values(dataset["value"], prod(sizes), place)
    values[np.isnan(values) & _is_nil(dataset.get("status"), len(values))] = 0
    dimensions = [dataset["dimension"][key] for key in dataset["id"]]
    notes = [note for part in (dataset, *dimensions) for note in part.get("note") or ()]
    updated = str(dataset.get("updated") or "")[:10]
    return Table(
        place,
        [replace(v, index=i) for v, i in zip(variables, cube_indices(sizes), strict=True)],
        values,
        title=str(dataset.get("label", "")),
        notes=" | ".join(notes),
        units={label: unit for part in dimensions for label, unit in _units(part).items()},
        credit=", ".join(filter(None, [dataset.get("source"), updated])),
        dataset=str((dataset.get("extension") or {}).get("id", "")),
    )


def jsonstat_variables(dataset: Mapping[str, Any]) -> dict[str, Variable]:
    """Each dimension by its id, with its labels and codes but no values."""
    stated = dataset.get("role") or {}
    roles = {key: role for name, role in _ROLES.items() for key in stated.get(name) or ()}
    variables = {}
    for key in dataset["id"]:
        dimension = dataset["dimension"][key]
        labels = dimension["category"].get("label", {})
        index = dimension["category"].get("index") or list(labels)
        codes = _in_order(index) if isinstance(index, dict) else index
        variables[key] = Variable(
            str(dimension.get("label", key)),
            [str(labels.get(code, code)) for code in codes],
            np.arange(len(codes)),
            roles.get(key) or role_named(key),
            [str(code) for code in codes],
        )
    return variables


def _in_order(positions: Mapping[str, int | str]) -> list[str]:
    """Some publishers write the positions as text, which must not be sorted as text."""
    codes = {int(position): code for code, position in positions.items()}
    return [codes[position] for position in range(len(positions))]


def _dataset(document: Mapping[str, Any]) -> Mapping[str, Any]:
    """Version 1 wraps the dataset, and keeps `id`, `size` and `role` among the dimensions."""
    dataset: Mapping[str, Any] = document.get("dataset", document)
    if "size" in dataset:
        return dataset
    return {**dataset, **{key: dataset["dimension"].get(key) for key in ("id", "size", "role")}}


def _is_nil(status: object, count: int) -> Mask:
    """PxWeb writes nil as no value, with the status `-`."""
    is_nil = np.zeros(count, dtype=bool)
    if isinstance(status, dict):
        is_nil[[int(position) for position, mark in status.items() if mark == "-"]] = True
    elif isinstance(status, list) and status:
        is_nil[:] = [mark == "-" for mark in status]
    return is_nil


def _values(given: list[Any] | dict[str, Any], count: int, place: Place) -> Array:
    if count > limits.CELLS:
        raise refusal("too_large", place, cells=limits.CELLS)
    if isinstance(given, dict):
        given = [given.get(str(position)) for position in range(count)]
    if len(given) != count:
        raise refusal("value_count", place, found=len(given), wanted=count)
    values = np.array([None if value == ".." else value for value in given], dtype=np.float64)
    if values.ndim != 1 or np.isinf(values).any():
        raise ValueError("the values are not numbers")
    return values


def _units(dimension: Mapping[str, Any]) -> dict[str, str]:
    category = dimension["category"]
    days = dimension.get("extension", {}).get("refperiod", {})
    return {
        category.get("label", {}).get(code, code): " ".join(
            filter(None, [unit.get("base"), unit.get("label"), days.get(code)])
        )
        for code, unit in category.get("unit", {}).items()
    }
