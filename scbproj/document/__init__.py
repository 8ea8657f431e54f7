"""Paragraphs, tables and charts as plain data, with no file format."""
