"""How much work each step of a search counts for. `stopping` says what a unit of work is.

The rates come from timing some thousands of steps. One step may take twice or half as long as its
work says, but a whole search is within about a third.
"""

_TO_BUILD_AN_ENTRY = 3e-3
_TO_START_ON_AN_ENTRY = 3e-4
_PER_ENTRY_OF_AN_INTERIOR_ITERATION = 4e-4
_PER_ENTRY_OF_A_SIMPLEX_ITERATION = 3e-6
_PER_SLOW_SIMPLEX_ITERATION = 0.2
"""The most for one iteration. Those of branch and bound take this long in programs of any size."""
_TO_SOLVE_A_PERIOD = 0.5
_PER_CELL_OF_A_SCHEDULE = 1.5e-4


def to_build(entries: int) -> float:
    """The work of building a program whose rows have so many entries."""
    return _TO_BUILD_AN_ENTRY * entries


def to_relax(entries: int, simplex_iterations: int, interior_iterations: int) -> float:
    """The work of solving a program with fractions allowed."""
    per_simplex = min(_PER_SLOW_SIMPLEX_ITERATION, _PER_ENTRY_OF_A_SIMPLEX_ITERATION * entries)
    per_interior = _PER_ENTRY_OF_AN_INTERIOR_ITERATION * entries
    iterating = per_simplex * simplex_iterations + per_interior * interior_iterations
    return _TO_START_ON_AN_ENTRY * entries + iterating


def to_branch(entries: int, simplex_iterations: int) -> float:
    """The work of one run of branch and bound."""
    return _TO_START_ON_AN_ENTRY * entries + _PER_SLOW_SIMPLEX_ITERATION * simplex_iterations


def to_solve_a_period(cells: int) -> float:
    """The work of re-solving one period of a schedule that has so many cells."""
    return _TO_SOLVE_A_PERIOD + _PER_CELL_OF_A_SCHEDULE * cells
