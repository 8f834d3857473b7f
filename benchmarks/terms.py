"""The terms that every benchmark makes for itself."""

from dataclasses import replace
from datetime import date
from random import Random

from proctor_local.domain.needs import NeedRule
from proctor_local.domain.posts import Role
from proctor_local.domain.settings import Preset, Weights
from proctor_local.domain.term import Term
from proctor_local.sample import sample_term

_FIRST_DAY = date(2087, 4, 14)
SHAPES = {
    "paper-size": {},
    "short-staffed": {"free_share": 0.44, "seed": 2},
    "overlapping": {"free_share": 0.66, "seed": 3, "staggered": True},
    "all-rules": {"free_share": 0.66, "seed": 5},
    "ten-times": {"size": 10, "free_share": 0.52, "seed": 4},
}


def make(shape: str, preset: Preset = Preset.RECOMMENDED) -> Term:
    term = sample_term(_FIRST_DAY, **SHAPES[shape])
    term = _with_every_rule(term) if shape == "all-rules" else term
    return term.with_settings(replace(term.settings, preset=preset))


def _with_every_rule(term: Term) -> Term:
    random, ids = Random(1), [proctor.id for proctor in term.proctors]
    people = (
        replace(
            proctor,
            max_hours_week=random.choice([None, None, 20, 25]) if proctor.part_time else None,
            apart=(ids[index - 1],) * (index % 12 == 5),
            tags=("scribe",) * (proctor.sae and random.random() < 0.6),
        )
        for index, proctor in enumerate(term.proctors)
    )
    posts = (
        replace(
            post,
            site="North" if post.building in ("Gym", "Drill Hall") else "Town",
            needs=("scribe",) * (post.role is Role.SAE and random.random() < 0.3),
        )
        for post in term.posts
    )
    settings = replace(
        term.settings,
        rest_hours=11,
        travel_minutes=100,
        need_rules=(NeedRule("veteran", 5),),
        weights=Weights(trip=3),
    )
    return replace(term, proctors=tuple(people), posts=tuple(posts), settings=settings)


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*titles: str) -> None:
    print()
    print_row(*titles)
    print_row(*["---"] * len(titles))
