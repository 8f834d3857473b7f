"""The choices that a caller of the solver has. Importing this module must not load numpy."""

from enum import StrEnum


class Method(StrEnum):
    """A way of finding a schedule. All but BEST come from Awad and Chinneck's paper."""

    BEST = "best"
    """The default: a genetic algorithm with exact solving. The others may split up carpools."""
    HYBRID = "hybrid"
    """A genetic algorithm that starts from the three heuristics' schedules."""
    BASIC_GA = "basic-ga"
    """A genetic algorithm that starts from random schedules."""
    HEURISTIC_1 = "heuristic-1"
    """Seats people in one random order, from a new starting place in each period."""
    HEURISTIC_2 = "heuristic-2"
    """Seats the people who can work the fewest periods first."""
    HEURISTIC_3 = "heuristic-3"
    """Seats the most senior people first, and among them the most available."""

    @property
    def label(self) -> str:
        """The method's name on a page, such as "Heuristic 1"."""
        if self is Method.BASIC_GA:
            return "Basic GA"
        return self.value.replace("-", " ").capitalize()


PAPER_METHOD_SECONDS = 30
"""The seconds that the Assign page gives the paper's methods when no time is typed in.

Method.BEST is given no such limit, because it ends by itself.
"""
