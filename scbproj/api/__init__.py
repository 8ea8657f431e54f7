"""The Python interface: what `scbproj.__all__` offers."""
