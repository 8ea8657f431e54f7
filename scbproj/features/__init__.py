"""What optional sheets add to a projection. Each feature has a folder here."""
