from enum import StrEnum


class Method(StrEnum):
    BEST = "best"
    HYBRID = "hybrid"
    BASIC_GA = "basic-ga"
    HEURISTIC_1 = "heuristic-1"
    HEURISTIC_2 = "heuristic-2"
    HEURISTIC_3 = "heuristic-3"

    @property
    def label(self) -> str:
        return "Basic GA" if self is Method.BASIC_GA else self.value.replace("-", " ").capitalize()


BEST_SECONDS = 30
"""What a page gives the paper's methods, unless it is told a time."""
