"""Tuning of Python's garbage collector."""

import gc


def collect_less_often() -> None:
    """Makes the search for reference cycles much rarer, for the whole process.

    Terms and PDF tables are many small objects with few cycles, so most searches find nothing.
    """
    gc.set_threshold(50_000, 20, 20)
