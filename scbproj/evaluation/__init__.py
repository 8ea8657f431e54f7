"""Projections held against each other and against the outcome, and next year's round."""
