"""A statistical table as a file holds it, before anything in it has been interpreted."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import prod
from typing import Literal

import numpy as np

from scbproj.importing.accounts import Account, Fate
from scbproj.importing.offices import UNKNOWN_OFFICE, Office
from scbproj.model.axes import Array, IntArray, Mask
from scbproj.model.history import AgeBasis
from scbproj.problems import InputError, Place, Problem, error

_LISTED = 6

Role = Literal[
    "content",
    "time",
    "month",
    "region",
    "origin",
    "sex",
    "age",
    "birth_year",
    "marital_status",
    "unit",
    "age_basis",
    "attribute",
    "other",
]
"""What a variable is. Its content is what the values measure, as PxWeb calls it."""


@dataclass(frozen=True, eq=False)
class Variable:
    """One way in which a table is split. Value `i` of the table belongs to `labels[index[i]]`."""

    name: str
    labels: Sequence[str]
    index: IntArray
    role: Role | None = None
    """Set where the format itself says what the variable is."""
    codes: Sequence[str] = ()
    cells: Sequence[str] = ()
    """Where each label first stands, in a sheet."""
    totals: Collection[str] = ()
    """The labels that are totals. They are settled for one content at a time, by its figures."""

    @property
    def key(self) -> str:
        """What the user calls it in a flag: its name, or else its column's letter."""
        return self.name or self.column

    @property
    def column(self) -> str:
        return self.cells[0].rstrip("0123456789") if self.cells else ""


@dataclass(frozen=True)
class SheetColumn:
    """A column as it stands in a sheet, for a preview."""

    letter: str
    name: str
    full_name: str
    """With the text of the header's upper rows."""
    first_cells: Sequence[str]
    heading: Mapping[Role, str] | None
    """The labels that it gives its values, if it is a column of values."""


@dataclass(frozen=True, eq=False)
class Table:
    place: Place
    variables: Sequence[Variable]
    values: Array
    """NaN is missing."""
    title: str = ""
    notes: str = ""
    units: Mapping[str, str] = field(default_factory=dict)
    """The unit and day of reference of each content, or under "" of them all."""
    credit: str = ""
    """The publisher and the date."""
    faults: Mapping[str, Sequence[Problem]] = field(default_factory=dict)
    """Cells that hold no number, by content. They matter only if that content is imported."""
    age_basis: AgeBasis | None = None
    """Where a column states it."""
    reference_date: str = ""
    """The day of the count as `MM-DD`, where a column states it."""
    dataset: str = ""
    """The office's code for the table, where a column states it."""
    office: Office = UNKNOWN_OFFICE
    selection: Sequence[str] = ()
    """Each variable of which the user chose one label, as its name and that label."""
    has_own_subject: bool = False
    """Its sheet is named for what it holds, so the file's name does not tell."""
    usual_measure: str = ""
    """What tables with such headings measure, to be assumed with a warning if nothing tells."""
    sheet_columns: Sequence[SheetColumn] = ()
    account: Account = field(default_factory=Account)
    """Shared by all the tables that are cut from this one."""

    @property
    def main_title(self) -> str:
        """The title's first line."""
        return self.title.partition(" | ")[0]

    @property
    def source(self) -> str:
        """The table as a history's list of sources names it."""
        about = ", ".join(filter(None, [self.main_title, self.credit]))
        return ": ".join(filter(None, [str(self.place), about]))

    def variable(self, role: Role) -> Variable | None:
        return next((v for v in self.variables if v.role == role), None)

    def where(self, kept: Mask) -> "Table":
        """The table with only these values, and only the labels that they use."""
        variables = [without_unused(replace(v, index=v.index[kept])) for v in self.variables]
        return replace(self, variables=variables, values=self.values[kept])

    def leaving_out(self, dropped: Mask, fate: Fate) -> "Table":
        """The table without these values, which are entered in its account."""
        self.account.enter(fate, self.values[dropped])
        return self.where(~dropped)

    def without(self, variable: Variable) -> "Table":
        return replace(self, variables=[v for v in self.variables if v is not variable])

    def replacing(self, old: Variable, new: Variable) -> "Table":
        return replace(self, variables=[*self.without(old).variables, new])

    def with_constant(self, role: Role, label: str) -> "Table":
        """The table with one more variable, which has the same label for all values."""
        constant = Variable("", [label], np.zeros(len(self.values), dtype=np.int64), role)
        return replace(self, variables=[*self.variables, constant])

    def place_of(self, variable: Variable, label: int) -> Place:
        return replace(self.place, cells=variable.cells[label] if variable.cells else "")


def without_unused(variable: Variable) -> Variable:
    is_used = np.bincount(variable.index, minlength=len(variable.labels)) > 0
    used, index = np.flatnonzero(is_used), (np.cumsum(is_used) - 1)[variable.index]

    def pick(texts: Sequence[str]) -> list[str]:
        return [texts[position] for position in used.tolist()] if texts else []

    labels, codes, cells = pick(variable.labels), pick(variable.codes), pick(variable.cells)
    return replace(variable, labels=labels, codes=codes, cells=cells, index=index)


def cube_indices(sizes: Sequence[int]) -> list[IntArray]:
    """Each variable's index, where the values run through the last variable fastest."""
    return list(np.unravel_index(np.arange(prod(sizes)), sizes))


def refusal(code: str, place: Place, /, **values: object) -> InputError:
    return InputError([error(f"import.{code}", place, **values)])


def listed(labels: Sequence[str]) -> list[str]:
    """The first few labels, for a message."""
    shown = [label[:40] for label in labels[:_LISTED]]
    return [*shown, "…"] if len(labels) > _LISTED else shown
