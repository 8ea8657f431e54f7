"""What follows from a population: need for services, households and education."""
