"""Complete workbooks, read and written: the fixed grids, and every feature's sheets."""
