"""Rows that steer a projection, and the scenarios that they make.

The sheet of levels by year, and scenario rows with no name, steer the main projection. Each named
scenario is then applied to that, so a scenario that lowers mortality keeps the immigration that
the main projection's targets came to.
"""
