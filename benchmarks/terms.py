"""The terms that every benchmark makes for itself."""

from dataclasses import replace
from datetime import date

from proctor_local.domain.settings import Preset
from proctor_local.domain.term import Term
from proctor_local.sample import sample_term

_FIRST_DAY = date(2087, 4, 14)
SHAPES = {
    "paper-size": {},
    "short-staffed": {"free_share": 0.44, "seed": 2},
    "overlapping": {"free_share": 0.66, "seed": 3, "staggered": True},
    "ten-times": {"size": 10, "free_share": 0.52, "seed": 4},
}


def make(shape: str, preset: Preset = Preset.RECOMMENDED) -> Term:
    term = sample_term(_FIRST_DAY, **SHAPES[shape])
    return term.with_settings(replace(term.settings, preset=preset))


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*titles: str) -> None:
    print()
    print_row(*titles)
    print_row(*["---"] * len(titles))
