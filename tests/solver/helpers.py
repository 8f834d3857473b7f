"""Random weights, and every schedule of a tiny term for the solver to be compared with."""

from dataclasses import fields, replace
from itertools import chain, combinations, product
from random import Random

from proctor_local.domain.availability import Availability
from proctor_local.domain.posts import Role, Shift
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.rules.shapes import Rule
from proctor_local.domain.settings import ByClass, Preset, Weights
from tests.builders import random_term, with_every_rule, with_settings


def weights_from(draw):
    """Weights in which every number comes from a call of `draw`."""
    weights = {}
    for field in fields(Weights):
        if field.type is ByClass:
            weights[field.name] = ByClass(draw(), draw(), draw())
        else:
            weights[field.name] = draw()
    return Weights(**weights)


def tiny_short_term(seed):
    """A term with too few people, and with floats, kept seats and times offered only if needed."""
    random = Random(seed)
    start = random_term(seed, people=4, days=2, posts=5, most_seats=3)
    if seed % 2:
        start = with_every_rule(start, seed)
    starts = random.sample([each.start for each in start.posts], 3)
    posts = [
        replace(
            each,
            start=random.choice(starts),
            role=random.choice([each.role] * 3 + [Role.FLOAT]),
            needs=each.needs or random.choice([(), (), ("experienced",)]),
        )
        for each in start.posts
    ]
    start = with_settings(replace(start, posts=tuple(posts)), preset=Preset.RECOMMENDED)
    return with_if_needed(start, seed)


def with_if_needed(start, seed):
    """The term with about a third of the exams' times offered only if needed."""
    random = Random(seed)
    people = []
    for person in start.proctors:
        windows = [each.window for each in start.posts if random.random() < 0.3]
        people.append(replace(person, if_needed=Availability.of(windows)))
    return replace(start, proctors=tuple(people))


def every_valid_schedule(start):
    """The term with each schedule that keeps the hard rules, found by brute force."""
    workloads = [_valid_workloads(start, person) for person in start.proctors]
    schedules = (start.with_shifts(chain(*one_each)) for one_each in product(*workloads))
    return [schedule for schedule in schedules if not any(breaches(schedule))]


def _valid_workloads(start, person):
    """Each set of shifts that one person could work, if their carpool came too."""
    allowed = [Shift(person.id, post.id) for post in start.posts if start.may_hold(person, post)]
    for size in range(len(allowed) + 1):
        for chosen in combinations(allowed, size):
            broken = breaches(start.with_shifts(chosen))
            if all(breach.rule is Rule.CARPOOL_TOGETHER for breach in broken):
                yield chosen
