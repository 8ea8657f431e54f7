"""Regions and sub-areas, as one more axis of the engine's arrays."""
