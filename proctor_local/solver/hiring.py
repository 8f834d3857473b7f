"""How many new rookies would fill the open seats, and when each must be free."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from proctor_local.domain.availability import ALWAYS, Availability
from proctor_local.domain.edits.staff import unused_staff_ids
from proctor_local.domain.outlook.shortage import HiringPlan
from proctor_local.domain.people import Person, Proctor, ProctorClass
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.checking import objections
from proctor_local.domain.rules.shapes import Budget, Gap
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import NO_PAST, Past
from proctor_local.solver.arrays.basics import Bools, Ints
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.programs import coverage
from proctor_local.solver.programs.highs import Solver
from proctor_local.solver.programs.window import ScheduleWindow
from proctor_local.solver.rule_costs import rule_costs
from proctor_local.solver.stopping import Stop, Watch, never

_NODES, _EXPLAINING_SECONDS = 200, 30


def plan_hiring(term: Term, past: Past = NO_PAST, stop: Stop = never) -> HiringPlan:
    watch = Watch(None, stop)
    without, least = _fullest(term, past, watch)
    gaps = Counter(dict.fromkeys(term.days, 0))
    for post in _gaps(without, past):
        gaps[post.day] += without.open_at(post)
    # One for each of the worst day's open seats, or two days' if a night's rest ties them; and a
    # rookie can free someone who has a limit.
    present = StaffingProblem(term, past.shifts, past.periods)
    days = 1 + any(np.ptp(present.day_of[near]) for near in present.near)
    most = days * max(gaps.values()) + int(present.rationed.sum())
    spare = _rookies(term, [ALWAYS] * min(gaps.total(), most))
    generous = replace(without, proctors=(*term.proctors, *spare))
    problem = StaffingProblem(generous, past.shifts, past.periods)
    post_sets, schedule = PostSets(problem), problem.schedule_of(generous.shifts)
    row = {proctor.id: index for index, proctor in enumerate(generous.proctors)}
    rows = [row[rookie.id] for rookie in spare]
    for periods, open_seats in zip(coverage.days_of(problem), gaps.values(), strict=True):
        if open_seats and not watch.over():
            schedule = _with_fewest(post_sets, schedule, periods, rows, open_seats, watch)
    # Day by day misses the gains that lie across days, which are rare and slow to look for.
    every_period = np.ones(problem.shape[1], dtype=bool)
    still_open = coverage.open_seats_in(problem, schedule, every_period)
    if still_open and coverage.fits_one_program(post_sets):
        fuller, _ = coverage.fullest_schedule(post_sets, schedule, watch)
        if coverage.open_seats_in(problem, fuller, every_period) < still_open:
            schedule = _with_fewest(post_sets, schedule, every_period, rows, len(rows), watch)
    staffed = generous.with_shifts(problem.shifts_of(schedule))
    rounds = _evened_out(term, (staffed.duties[rookie.id] for rookie in spare))

    # The check: only the rookies who are needed, free only when they are needed, solved afresh.
    hired = _rookies(term, [Availability.of(post.window for post in posts) for posts in rounds])
    trial = replace(term, proctors=(*term.proctors, *hired))
    checked = _fullest(trial, past, watch)[0] if hired else without
    over = without.open_seats - gaps.total()
    return HiringPlan(
        open_without=sum(gaps.values()),
        rookies=tuple(tuple(post.window for post in posts) for posts in rounds),
        beyond_rookies=tuple((post, checked.open_at(post)) for post in _gaps(checked, past)),
        rule_costs=rule_costs(without, past, least - over, Watch(_EXPLAINING_SECONDS, stop)),
    )


def _gaps(term: Term, past: Past) -> list[Post]:
    return [post for post in term.posts if term.open_at(post) and post.start not in past.periods]


def _fullest(term: Term, past: Past, watch: Watch) -> tuple[Term, int]:
    problem = StaffingProblem(term, past.shifts, past.periods)
    schedule, least = coverage.fullest_schedule(PostSets(problem), problem.fixed, watch)
    return term.with_shifts(problem.shifts_of(schedule)), least


def _rookies(term: Term, availabilities: Sequence[Availability]) -> list[Proctor]:
    return [
        Proctor(Person("New rookie"), staff_id, ProctorClass.ROOKIE, availability=free)
        for free, staff_id in zip(availabilities, unused_staff_ids(term), strict=False)
    ]


def _with_fewest(
    post_sets: PostSets, schedule: Ints, periods: Bools, rookies: list[int], most: int, watch: Watch
) -> Ints:
    """These periods with the most seats filled, by the fewest rookies, in the fewest shifts."""
    offered = np.ones(post_sets.may_take.shape, dtype=bool)
    offered[rookies[most:]] = False
    window = ScheduleWindow(post_sets, schedule, periods, offered=offered)
    program, per_rookie = (
        window.program,
        coverage.open_seats_in(window.problem, schedule, periods) + most,
    )
    per_seat = per_rookie * (most + 2)
    window.reward_seats(per_seat, per_seat * (len(window.people) + 1))
    hired = []
    for rookie in (rookie for rookie in rookies if rookie in window.columns_of):
        columns = window.columns_of[rookie]
        hired.append(program.column(per_rookie, whole=True))
        program.add_costs(columns, [1] * len(columns))
        for overlapping in window.exclusive_sets(columns):
            program.at_most(overlapping, 0, hired[-1:])
        for that_day in window.columns_by_day(rookie).values():
            shifts = window.most_shifts_on(rookie, that_day)
            program.weighted([*((column, 1) for column in that_day), (hired[-1], -shifts)], 0)
    if not hired:
        return schedule
    for first, second in pairwise(hired):
        program.at_most([second], 0, [first])
    solution = Solver(program, watch).solve(gap=0.99, nodes=_NODES)
    return window.schedule_from(solution.values) if solution else schedule


def _evened_out(term: Term, duties: Iterable[list[Post]]) -> list[list[Post]]:
    """The same days' work, with the heaviest always going to whoever has had least."""
    busy = [posts for posts in duties if posts]
    rounds: list[list[Post]] = [[] for _ in busy]
    for day in sorted({post.day for posts in busy for post in posts}):
        work = [[post for post in posts if post.day == day] for posts in busy]
        for taken, more in zip(sorted(rounds, key=len), sorted(work, key=len)[::-1], strict=True):
            taken += more
    (anyone,) = _rookies(term, [ALWAYS])
    broken = (
        objections(term, anyone, post, posts[:index])
        for posts in rounds
        for index, post in enumerate(posts)
    )
    about_the_round = (isinstance(b.definition, Gap | Budget) for found in broken for b in found)
    return busy if any(about_the_round) else rounds
