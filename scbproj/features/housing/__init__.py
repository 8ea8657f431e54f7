"""Planned dwellings, and the residents that they bring."""
