"""Regions and sub-areas, as one more axis of the engine's arrays."""

from scbproj.features.regions.regional_projection import Regional, project_regions
from scbproj.features.regions.single_region import death_risks, domestic, for_region
from scbproj.features.regions.stable_population import Stable, stable_growth

__all__ = [
    "Regional",
    "Stable",
    "death_risks",
    "domestic",
    "for_region",
    "project_regions",
    "stable_growth",
]
