"""Builds `scbproj.html`: the page in `web/`, with Python, numpy and this package inside it."""
