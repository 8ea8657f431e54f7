"""Reads an assumptions workbook."""
