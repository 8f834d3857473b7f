"""Exact methods for a part of a schedule: linear programs for HiGHS, and assignment."""
