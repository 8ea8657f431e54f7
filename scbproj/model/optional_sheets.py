"""What the optional sheets add to the assumptions. Each feature defines its own type."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from scbproj.model.age_groups import AgeGroups
from scbproj.model.past import Past
from scbproj.model.provenance import Provenance, Remarks
from scbproj.problems import Problem

if TYPE_CHECKING:
    from scbproj.estimation.settings import Basis
    from scbproj.features.housing.housing_effect import HousingEffect
    from scbproj.features.housing.housing_plan import Housing
    from scbproj.features.last_round.kept_forecast import KeptForecast
    from scbproj.features.needs.needs_rows import Derivations
    from scbproj.features.november.november_pattern import November
    from scbproj.features.regions.region_data import Regions
    from scbproj.features.scenarios.scenario_rows import Scenarios
    from scbproj.features.uncertainty.variation import Uncertainty


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class OptionalSheets:
    """A field is `None` where the workbook lacks the feature's sheets, or they are empty."""

    scenarios: Scenarios | None = field(default=None, repr=False)
    housing: Housing | None = field(default=None, repr=False)
    age_groups: AgeGroups | None = field(default=None, repr=False)
    uncertainty: Uncertainty | None = field(default=None, repr=False)
    needs: Derivations | None = field(default=None, repr=False)
    regions: Regions | None = field(default=None, repr=False)
    past: Past | None = field(default=None, repr=False)
    november: November | None = field(default=None, repr=False)
    last_round: KeptForecast | None = field(default=None, repr=False)
    outside_forecasts: Mapping[str, KeptForecast] | None = field(default=None, repr=False)
    basis: Basis | None = field(default=None, repr=False)
    """How the assumptions were estimated, if they were."""
    estimate_warnings: tuple[Problem, ...] = field(default=(), repr=False)
    """What the estimate guessed or lacked. Every run repeats them."""

    plus_minus: bool = field(default=False, repr=False)
    """Whether a target on the net migrants is met by plus-minus adjustment, not one multiplier."""
    remarks: Remarks = field(default=Remarks(), repr=False)
    provenance: Provenance | None = field(default=None, repr=False)
    """The workbook that they were read from, if any."""
    housing_effect: HousingEffect | None = field(default=None, repr=False)
    """Set once the housing plan has been worked into the moves."""
