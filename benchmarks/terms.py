"""The terms that every benchmark makes for itself."""

from dataclasses import replace
from datetime import date
from random import Random

from proctor_local.domain.needs import NeedRule
from proctor_local.domain.posts import Role
from proctor_local.domain.settings import DayPart, Preset
from proctor_local.domain.term import Term
from proctor_local.sample import sample_term

_FIRST_DAY = date(2087, 4, 14)
SHAPES = {
    "paper-size": {},
    "short-staffed": {"free_share": 0.44, "seed": 2},
    "overlapping": {"free_share": 0.66, "seed": 3, "staggered": True},
    "all-rules": {"free_share": 0.66, "seed": 5},
    "two-sittings": {"free_share": 0.8, "seed": 6},
    "two-sittings-short": {"free_share": 0.62, "seed": 7},
    "ten-times": {"size": 10, "free_share": 0.52, "seed": 4},
}


def make(shape: str, preset: Preset = Preset.RECOMMENDED) -> Term:
    """The unstaffed term of one of the `SHAPES`, with the settings of a term started in the app."""
    term = sample_term(_FIRST_DAY, **SHAPES[shape])
    if shape == "all-rules":
        term = _with_every_rule(term)
    if shape.startswith("two-sittings"):
        term = _with_two_sittings(term)
    return term.with_settings(replace(term.settings, preset=preset))


def _with_two_sittings(term: Term) -> Term:
    """The term as many real ones are: no evenings, mostly short exams, and a third fewer people."""
    random = Random(1)
    posts = []
    for post in term.posts:
        if term.settings.day_part(post.start) is not DayPart.EVENING:
            posts.append(replace(post, minutes=random.choice([90, 120, 120, 120, 180])))
    people = [proctor for proctor in term.proctors if random.random() < 2 / 3]
    return replace(term, proctors=tuple(people), posts=tuple(posts), shifts=frozenset())


def _with_every_rule(term: Term) -> Term:
    random = Random(1)
    people = []
    for index, proctor in enumerate(term.proctors):
        if proctor.part_time:
            proctor = replace(proctor, max_hours_week=random.choice([None, None, 20, 25]))
        if index % 12 == 5:
            proctor = replace(proctor, apart=(term.proctors[index - 1].id,))
        if proctor.sae and random.random() < 0.6:
            proctor = replace(proctor, tags=("scribe",))
        people.append(proctor)
    posts = []
    for post in term.posts:
        post = replace(post, site="North" if post.building in ("Gym", "Drill Hall") else "Town")
        if post.role is Role.SAE and random.random() < 0.3:
            post = replace(post, needs=("scribe",))
        posts.append(post)
    settings = replace(
        term.settings,
        rest_hours=11,
        travel_minutes=100,
        need_rules=(NeedRule("veteran", 5),),
    )
    return replace(term, proctors=tuple(people), posts=tuple(posts), settings=settings)


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*titles: str) -> None:
    print()
    print_row(*titles)
    print_row(*["---"] * len(titles))
