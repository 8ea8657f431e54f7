"""Results as labelled tables and charts, for every output format alike."""
