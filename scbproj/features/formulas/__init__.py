"""The model as a workbook of formulas: the only statement of it besides the engine.

`tests/office/test_formulas.py` holds the two together.
"""
