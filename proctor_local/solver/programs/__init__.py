"""Exact methods for a part of a schedule: linear programs for HiGHS, and assignment problems.

The words used here:

- A "program" is a mixed-integer linear program. A "column" is one of its variables, and a "row" is
  one of its constraints. A "shift column" is 1 if a certain proctor works a certain shift.
- A solution is "whole" if every column that must be an integer is one.
- The "relaxation" is the same program with fractions allowed. It is much quicker to solve, and no
  whole solution costs less than its optimum.
- A "bound" is a cost that no solution can go below. A "gap" is how far above it a solution may be.
- A "window" is the part of a schedule that a program may change.
"""
