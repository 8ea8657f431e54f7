"""File formats: spreadsheets read as cells, documents drawn, and outputs put in place."""
