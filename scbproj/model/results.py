"""What a run gives."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from scbproj.model.assumptions import Assumptions
from scbproj.model.axes import Array
from scbproj.model.outcome import Outcome
from scbproj.problems import Problem

if TYPE_CHECKING:
    from scbproj.features.housing.housing_effect import PopulationEffect
    from scbproj.features.maps.joining import Boundaries
    from scbproj.features.needs.derived_results import Derived
    from scbproj.features.regions.regional_projection import Regional
    from scbproj.features.scenarios.alternatives import Alternatives
    from scbproj.features.uncertainty.prediction_intervals import Intervals


@dataclass(frozen=True, eq=False, kw_only=True)
class Results:
    """One projection of one area."""

    given: Assumptions
    """As they were read, and as they are written back."""
    effective: Assumptions
    """After the housing plan and the scenario rows: projected as they are, they give `outcome`."""
    outcome: Outcome
    scenario: str = ""
    """Empty for the main projection."""
    region: str = ""
    """The label of the region or group that these are for; empty for the parent area."""
    part_of: Results | None = None
    """The parent area's results, with its regions, where these are one region's or group's."""
    among_regions: Array | None = None
    """One region's or group's `(year, age)`, in the whole persons that it has among all of them."""
    problems: tuple[Problem, ...] = ()
    """Warnings and notes from the run itself."""

    # Each feature's results, or `None` where it is switched off.
    regional: Regional | None = None
    alternatives: Alternatives | None = None
    intervals: Intervals | None = None
    needs: Derived | None = None
    plan_effect: PopulationEffect | None = None
    boundaries: Boundaries | None = None
