"""Our workbook layout: the fixed grids, and the one reader of long tables."""
