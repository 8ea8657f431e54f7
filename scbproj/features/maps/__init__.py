"""Maps of the regions, from a file of boundaries."""
