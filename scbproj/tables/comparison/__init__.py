"""The workbook that compares two projections."""
