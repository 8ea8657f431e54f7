"""What the user says about the files, where they do not say it themselves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from scbproj.importing.vocabulary import spelled
from scbproj.model.history import AgeBasis
from scbproj.problems import Problem, error

Value = TypeVar("Value")

EVERY = "*"


class Hint(Generic[Value]):
    """A flag's values, by the name of a file, sheet or column. The one under "" is for the rest."""

    def __init__(self, values: Mapping[str, Value] | None = None) -> None:
        self.values = dict(values or {})
        self.rest = self.values.pop("", None)
        self.unused = set(self.values)

    def named(self, *names: str) -> Value | None:
        """The value that was given for the first of these names that has one."""
        for name in names:
            for key, value in self.values.items():
                if spelled(key.replace("_", "")) == spelled(name.replace("_", "")):
                    self.unused.discard(key)
                    return value
        return None


@dataclass(frozen=True, eq=False)
class Hints:
    measure: Hint[str] = field(default_factory=Hint)
    age_basis: Hint[AgeBasis] = field(default_factory=Hint)
    region: Hint[str] = field(default_factory=Hint)
    year: Hint[int] = field(default_factory=Hint)
    scale: Hint[float] = field(default_factory=Hint)
    only: Hint[Sequence[str]] = field(default_factory=Hint)
    """The labels to keep, by the name of their variable."""
    first_year: int = 0
    found_labels: set[str] = field(default_factory=lambda: {EVERY})
    """Those of `only` that some table has had."""

    def problems(self) -> list[Problem]:
        """A name that matched nothing is a slip, which must not pass unseen."""
        unused = [
            error("import.unused_flag", flag="--" + flag.replace("_", "-"), name=name)
            for flag, hint in vars(self).items()
            if isinstance(hint, Hint)
            for name in sorted(hint.unused)
        ]
        return unused or [
            error("import.unused_label", found=label)
            for labels in self.only.values.values()
            for label in labels
            if label not in self.found_labels
        ]
