"""Proctor Local staffs a term of university exams."""

from proctor_local._moved import forward_moved_modules as _forward_moved_modules

__version__ = "0.2.0"

_forward_moved_modules()
