"""The last round's forecast, which a new round is compared with in its report."""
