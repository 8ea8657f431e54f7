"""Optional sheets, a module for each feature: `read`, `pages` to write back, and `blank`."""
