"""Assumptions from observed counts."""
