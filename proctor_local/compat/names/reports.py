"""Where each released name of `reports` is now."""

MOVED: dict[str, dict[str, str]] = {}
