"""Population projections from an Excel workbook, by Statistics Sweden's model."""
