"""How sure a projection is: simulated paths, and the intervals that they span."""
