"""A sheet's names and role. Pages refer to it by its key."""

from dataclasses import dataclass
from typing import Literal

from scbproj.catalogue import Text

Role = Literal[
    "result",
    "settings",
    "input",  # the fixed layout's grids
    "option",  # optional sheets of an assumptions workbook
    "history",
    "info",  # explanations and records, which are never read
]


@dataclass(frozen=True, eq=False)
class Sheet:
    key: str
    name: Text
    role: Role
    aliases: tuple[str, ...] = ()
    """Other names that are read as this sheet's."""
