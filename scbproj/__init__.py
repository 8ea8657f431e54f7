"""Population projections from an Excel workbook, by Statistics Sweden's model."""

from importlib import import_module
from typing import TYPE_CHECKING

from scbproj.version import __version__ as __version__

if TYPE_CHECKING:
    from scbproj.api.frames import Projection
    from scbproj.api.functions import (
        compare,
        estimate,
        follow_up,
        import_tables,
        project,
        read,
        roll_over,
        write,
    )
    from scbproj.model.assumptions import Assumptions
    from scbproj.problems import InputError, Problem

__all__ = [
    "Assumptions",
    "InputError",
    "Problem",
    "Projection",
    "compare",
    "estimate",
    "follow_up",
    "import_tables",
    "project",
    "read",
    "roll_over",
    "write",
]

_HOMES = {
    "Assumptions": "model.assumptions",
    "InputError": "problems",
    "Problem": "problems",
    "Projection": "api.frames",
}


def __getattr__(name: str) -> object:
    """Import on first use, so that the command line starts without numpy and pandas."""
    if name not in __all__:
        raise AttributeError(f"module 'scbproj' has no attribute {name!r}")
    return getattr(import_module(f"scbproj.{_HOMES.get(name, 'api.functions')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
