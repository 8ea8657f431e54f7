"""SCB's statistical database, through PxWeb API 2."""
