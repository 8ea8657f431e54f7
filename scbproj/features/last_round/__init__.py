"""Forecasts that the report compares with: the last round's, and others' such as SCB's."""
