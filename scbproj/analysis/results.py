"""What a run gives."""

from dataclasses import dataclass

from scbproj.model.assumptions import Assumptions
from scbproj.model.options import WithOptions
from scbproj.model.outcome import Outcome
from scbproj.problems import Problem


@dataclass(frozen=True, eq=False, kw_only=True)
class Results(WithOptions):
    """One projection of one area. Features keep their own results among the options."""

    given: Assumptions
    """As they were read, and as they are written back."""
    effective: Assumptions
    """After the housing plan and the scenario rows: projected as they are, they give `outcome`."""
    outcome: Outcome
    scenario: str = ""
    """Empty for the main projection."""
    region: str = ""
    """The label of the region or group that these are for; empty for the whole area."""
    problems: tuple[Problem, ...] = ()
    """Warnings and notes from the run itself."""
