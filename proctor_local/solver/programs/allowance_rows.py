"""The rows of a program that keep each proctor within a limit on their shifts or hours."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import gcd

from proctor_local.solver.programs.exclusions import Exclusions
from proctor_local.solver.programs.highs import Program


@dataclass(frozen=True)
class ColumnAllowance:
    """One `Allowance`, which is a limit on shifts or hours, as it applies to shift columns.

    A span is a set of periods that count together, such as a day or a week. The fields are lists
    because they are read an item at a time, which is slow in numpy.
    """

    weight: list[int]
    """By column: how much of the limit the shift uses."""
    span_of: list[int]
    """By column: the span that the shift falls in."""
    left: list[list[int]]
    """Proctors by spans: what the shifts outside the program leave of the limit."""

    def add_rows(
        self, program: Program, exclusions: Exclusions, proctor: int, columns: Sequence[int]
    ) -> None:
        """Adds rows for each span in which a proctor's `columns` could go over the limit."""
        columns_by_span = defaultdict(list)
        for column in columns:
            if self.weight[column]:
                columns_by_span[self.span_of[column]].append(column)
        for span, in_span in columns_by_span.items():
            weights = [self.weight[column] for column in in_span]
            left = self.left[proctor][span]
            if exclusions.most_shifts_among(in_span) * max(weights) > left:
                _add_limit(program, in_span, weights, left)

    def most_shifts(self, proctor: int, columns: Sequence[int]) -> int | None:
        """An upper bound on how many of a proctor's `columns` fit in the limit.

        None if the columns are in several spans, or if one of them uses none of the limit.
        """
        spans = {self.span_of[column] for column in columns}
        lightest = min(self.weight[column] for column in columns)
        if not lightest or len(spans) > 1:
            return None
        return self.left[proctor][spans.pop()] // lightest


def _add_limit(program: Program, columns: list[int], weights: list[int], limit: int) -> None:
    """Adds the row `sum(column * weight) <= limit`, and rows that count the limit in whole shifts.

    With 500 minutes left, "at most two shifts of 210 minutes" excludes no whole solution, but it
    excludes fractional ones. That brings the relaxation's optimum nearer to a whole solution.
    """
    common_unit = gcd(*weights)
    for unit in sorted({common_unit, *weights}):
        is_implied = unit != common_unit and limit % unit == 0
        if is_implied:
            continue
        terms = [
            (column, weight // unit)
            for column, weight in zip(columns, weights, strict=True)
            if weight >= unit
        ]
        program.weighted(terms, limit // unit)
