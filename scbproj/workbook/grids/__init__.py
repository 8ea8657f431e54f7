"""Reads the fixed layout: the settings, and the grids by age and year."""
