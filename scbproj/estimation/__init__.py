"""Assumptions estimated from a history.

Read in this order: `method.py` has the constants and their sources, `decisions.py` chooses each
component's source and base years, and `estimate.py` calls the estimators and puts the result
together.
"""
