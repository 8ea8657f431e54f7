"""The sheets that steer an estimate, and those that record it."""
