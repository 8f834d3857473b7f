"""The clean files."""
