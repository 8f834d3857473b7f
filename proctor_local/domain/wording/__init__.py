"""Comparing text, and writing dates, times and money."""
