"""Proctor Local staffs a term of university exams."""

from proctor_local.compat.importing import serve_released_names

__version__ = "0.2.0"

serve_released_names()
