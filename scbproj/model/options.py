"""What optional sheets add to assumptions or to a history."""

from dataclasses import dataclass, field, replace
from typing import Self, TypeVar

Option = TypeVar("Option")


@dataclass(frozen=True, eq=False, kw_only=True)
class WithOptions:
    """Holds at most one option of each type. The type is defined by the feature that uses it."""

    options: tuple[object, ...] = field(default=(), repr=False)

    def option(self, kind: type[Option]) -> Option | None:
        """The option of this type, if the feature is switched on."""
        return next((held for held in self.options if isinstance(held, kind)), None)

    def with_options(self, *options: object) -> Self:
        """A copy in which these options replace any of the same type. `None` adds nothing."""
        new = tuple(option for option in options if option is not None)
        kinds = tuple(type(option) for option in new)
        kept = tuple(held for held in self.options if not isinstance(held, kinds))
        return replace(self, options=kept + new)

    def without_options(self, *kinds: type) -> Self:
        """A copy with these features switched off."""
        return replace(self, options=tuple(o for o in self.options if not isinstance(o, kinds)))
