"""Filled workbooks that run as they are. All their figures are modelled."""
