"""Excel in and out: layout, reading, sheets, charts and pivots."""
