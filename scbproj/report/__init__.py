"""What a run says, in order, with no file format."""
