"""Projections compared with each other and with the outcome, and next year's round."""
