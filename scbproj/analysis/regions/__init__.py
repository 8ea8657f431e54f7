"""Regions and sub-areas, as one more axis of the engine's arrays."""

from scbproj.analysis.regions.projection import Regional, project_regions
from scbproj.analysis.regions.single import death_risks, domestic, for_region
from scbproj.analysis.regions.stable import Stable, stable_growth

__all__ = [
    "Regional",
    "Stable",
    "death_risks",
    "domestic",
    "for_region",
    "project_regions",
    "stable_growth",
]
