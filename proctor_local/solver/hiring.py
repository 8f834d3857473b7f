"""How many new rookies would fill the open seats, and when each must be free."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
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
from proctor_local.solver.arrays.limits import proctor_indexes
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.programs import coverage
from proctor_local.solver.programs.highs import Solver
from proctor_local.solver.programs.window import ScheduleWindow
from proctor_local.solver.rule_costs import rule_costs
from proctor_local.solver.stopping import Stop, Watch, never

_GAP = 0.99
"""In rookies' shifts: a solution this close to the bound can't be bettered by a whole shift."""
_MOST_NODES = 200
"""Branch-and-bound nodes for one program, after which its best solution so far is taken."""
_RULE_COST_SECONDS = 30
"""The most time that is spent on working out what the office's own rules cost."""


def plan_hiring(term: Term, past: Past = NO_PAST, stop: Stop = never) -> HiringPlan:
    """The fewest new rookies found to fill every seat that they can, and when each must be free.

    The plan starts from the fullest schedule that the present people allow, not from the term's own
    schedule. Locked shifts stay. If `stop` gives True, the work ends early and the plan is
    incomplete.

    By default nothing counts as past, so the plan staffs even exams that have begun. Pass
    `past=settled_past(term.at(now))` to protect those. Their open seats are then left out.

    Raises RefusalError if the term has no posts or no proctors, or if locked shifts overlap.
    """
    watch = Watch(None, stop)
    without_hiring, least_open = _staff_as_fully_as_possible(term, past, watch)
    open_by_day = dict.fromkeys(term.days, 0)
    for post in _posts_to_fill(without_hiring, past):
        open_by_day[post.day] += without_hiring.open_at(post)
    open_to_come = sum(open_by_day.values())

    candidates = _new_rookies(term, [ALWAYS] * _most_rookies_needed(term, past, open_by_day))
    with_candidates = _seat_fewest_rookies(without_hiring, candidates, past, open_by_day, watch)
    duties = [with_candidates.duties[rookie.id] for rookie in candidates]
    workloads = _even_out(term, [posts for posts in duties if posts])
    windows = tuple(tuple(post.window for post in posts) for posts in workloads)

    # The plan is checked by solving afresh with only the needed rookies, free only when needed.
    checked = without_hiring
    if windows:
        hired = _new_rookies(term, [Availability.of(own) for own in windows])
        with_hired = replace(term, proctors=(*term.proctors, *hired))
        checked, _ = _staff_as_fully_as_possible(with_hired, past, watch)
    still_open = tuple((post, checked.open_at(post)) for post in _posts_to_fill(checked, past))

    open_in_the_past = without_hiring.open_seats - open_to_come
    least_to_come = least_open - open_in_the_past
    costs = rule_costs(without_hiring, past, least_to_come, Watch(_RULE_COST_SECONDS, stop))
    return HiringPlan(
        open_without=open_to_come, rookies=windows, beyond_rookies=still_open, rule_costs=costs
    )


def _posts_to_fill(term: Term, past: Past) -> list[Post]:
    """The posts, outside the past, that have an open seat."""
    return [post for post in term.posts if term.open_at(post) and post.start not in past.periods]


def _staff_as_fully_as_possible(term: Term, past: Past, watch: Watch) -> tuple[Term, int]:
    """The term with the fullest schedule found, and a proven lower bound on its open seats."""
    problem = StaffingProblem(term, past.shifts, past.periods)
    schedule, least_open = coverage.fullest_schedule(PostSets(problem), problem.fixed, watch)
    return term.with_shifts(problem.shifts_of(schedule)), least_open


def _new_rookies(term: Term, availabilities: Sequence[Availability]) -> list[Proctor]:
    """An imaginary rookie with each availability. The term itself isn't changed."""
    return [
        Proctor(Person("New rookie"), staff_id, ProctorClass.ROOKIE, availability=availability)
        for availability, staff_id in zip(availabilities, unused_staff_ids(term), strict=False)
    ]


def _most_rookies_needed(term: Term, past: Past, open_by_day: dict[date, int]) -> int:
    """A generous guess at the number of rookies needed, from which the fewest are then chosen."""
    problem = StaffingProblem(term, past.shifts, past.periods)
    most = max(open_by_day.values())
    if any(problem.spans_several_days(periods) for periods in problem.near):
        # A shift can rule out one on the next day, so two days' seats may need different people.
        most *= 2
    # A rookie can also stand in for someone with a limit, who is then free to work elsewhere.
    most += int(problem.rationed.sum())
    return min(most, sum(open_by_day.values()))


def _seat_fewest_rookies(
    staffed: Term, rookies: list[Proctor], past: Past, open_by_day: dict[date, int], watch: Watch
) -> Term:
    """The term with the rookies added, using as few of them as can be to fill its open seats."""
    term = replace(staffed, proctors=(*staffed.proctors, *rookies))
    problem = StaffingProblem(term, past.shifts, past.periods)
    post_sets = PostSets(problem)
    schedule = problem.schedule_of(term.shifts)
    index_of = proctor_indexes(term)
    indexes = [index_of[rookie.id] for rookie in rookies]
    for day, open_seats in zip(coverage.days_of(problem), open_by_day.values(), strict=True):
        if open_seats and not watch.over():
            schedule = _fill_with_rookies(post_sets, schedule, day, indexes, open_seats, watch)

    # Going day by day misses the gains that lie across days. They are rare and slow to look for, so
    # the whole term is solved for the fewest rookies only once such a gain is known to exist.
    every_period = problem.every_period()
    still_open = coverage.open_seats_in(problem, schedule, every_period)
    if still_open and coverage.fits_one_program(post_sets):
        fullest, _ = coverage.fullest_schedule(post_sets, schedule, watch)
        if coverage.open_seats_in(problem, fullest, every_period) < still_open:
            schedule = _fill_with_rookies(
                post_sets, schedule, every_period, indexes, len(indexes), watch
            )
    return term.with_shifts(problem.shifts_of(schedule))


def _fill_with_rookies(
    post_sets: PostSets,
    schedule: Ints,
    periods: Bools,
    rookies: list[int],
    most_rookies: int,
    watch: Watch,
) -> Ints:
    """Re-solves some periods for the most seats, then the fewest rookies, then their fewest shifts.

    `periods` is a mask. `rookies` holds the rookies' indexes, and only the first `most_rookies` of
    them may be used. If no solution is found, the schedule is given back as it was.
    """
    offered = np.ones(post_sets.may_take.shape, dtype=bool)
    offered[rookies[most_rookies:]] = False
    window = ScheduleWindow(post_sets, schedule, periods, offered=offered)
    usable = [rookie for rookie in rookies if rookie in window.columns_of]
    if not usable:
        return schedule

    # From least to most important: a rookie's shift (which costs 1), hiring a rookie, filling a
    # seat, and joining a carpool's fixed shift. One of each outweighs any number of the one before.
    per_rookie = coverage.open_seats_in(window.problem, schedule, periods) + most_rookies
    per_seat = per_rookie * (most_rookies + 2)
    per_owed = per_seat * (window.column_count + 1)
    window.reward_seats(per_seat, per_owed)
    hired_columns = [_add_hiring_costs(window, rookie, per_rookie) for rookie in usable]
    # The rookies are all alike, so hiring them in order spares the search from trying each order.
    for earlier, later in pairwise(hired_columns):
        window.program.at_most([later], 0, [earlier])
    solution = Solver(window.program, watch).solve(gap=_GAP, nodes=_MOST_NODES)
    return window.schedule_from(solution.values) if solution else schedule


def _add_hiring_costs(window: ScheduleWindow, rookie: int, hiring_cost: int) -> int:
    """Charges 1 for each of a rookie's shifts, and `hiring_cost` if they work at all.

    Gives the new column that is 1 if the rookie is hired.
    """
    program = window.program
    shifts = window.columns_of[rookie]
    hired = program.column(hiring_cost, whole=True)
    program.add_costs(shifts, [1] * len(shifts))
    for exclusive in window.exclusions.exclusive_sets(shifts):
        program.at_most(exclusive, 0, [hired])
    for days_shifts in window.columns_by_day(rookie).values():
        most = window.most_shifts_on(rookie, days_shifts)
        program.at_most_with_switch(days_shifts, 0, switch=hired, extra=most)
    return hired


def _even_out(term: Term, workloads: list[list[Post]]) -> list[list[Post]]:
    """The rookies' posts, dealt out again a day at a time so that each has about as many.

    One rookie's posts on one day stay together, and the busiest such day goes to whoever has had
    the fewest posts so far. If the result would break a rule on rest or on limits, the workloads
    are given back unchanged.
    """
    evened: list[list[Post]] = [[] for _ in workloads]
    for day in sorted({post.day for posts in workloads for post in posts}):
        days_work = [[post for post in posts if post.day == day] for posts in workloads]
        days_work.sort(key=len)
        for workload in sorted(evened, key=len):
            workload.extend(days_work.pop())
    (any_rookie,) = _new_rookies(term, [ALWAYS])
    if all(_can_work_all(term, any_rookie, posts) for posts in evened):
        return evened
    return workloads


def _can_work_all(term: Term, proctor: Proctor, posts: list[Post]) -> bool:
    """Whether these posts together keep the rules on time between shifts and on limits."""
    for index, post in enumerate(posts):
        for breach in objections(term, proctor, post, posts[:index]):
            if isinstance(breach.definition, Gap | Budget):
                return False
    return True
