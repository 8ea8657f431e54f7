"""The regions' results, as tables and charts."""
