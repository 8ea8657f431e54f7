"""Statistics offices' files and services, read into observed counts."""
