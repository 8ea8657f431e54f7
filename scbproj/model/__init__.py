"""The data types, the recursion, life tables and indicators."""
