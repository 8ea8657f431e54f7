"""The regional sheets, read into `Regions` and written from it."""
