"""Proctor Local staffs a term of university exams."""

__version__ = "0.1.0"
