"""Where each released name of the command line, the launcher and the sample is now."""

MOVED: dict[str, dict[str, str]] = {}
