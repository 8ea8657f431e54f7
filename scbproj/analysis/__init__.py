"""What is done with projections: scenarios, uncertainty, regions and what follows."""
