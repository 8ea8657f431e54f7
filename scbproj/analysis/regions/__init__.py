"""Regions and sub-areas, as one more axis of the engine's arrays."""

from scbproj.analysis.regions.projection import Regional, project_regions

__all__ = ["Regional", "project_regions"]
