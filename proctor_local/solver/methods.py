from enum import StrEnum


class Method(StrEnum):
    HYBRID = "hybrid"
    BASIC_GA = "basic-ga"
    HEURISTIC_1 = "heuristic-1"
    HEURISTIC_2 = "heuristic-2"
    HEURISTIC_3 = "heuristic-3"
