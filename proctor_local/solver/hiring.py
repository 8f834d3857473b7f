"""How many new rookies would fill the open seats, and when each must be free."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise

import numpy as np

from proctor_local.domain.availability import ALWAYS, Availability
from proctor_local.domain.edits.staff import unused_staff_ids
from proctor_local.domain.outlook.proof import describe_proof, ranked_coverage
from proctor_local.domain.outlook.shortage import HiringPlan
from proctor_local.domain.people import Person, Proctor, ProctorClass
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.checking import objections
from proctor_local.domain.rules.shapes import Budget, Gap
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import NO_PAST, Past
from proctor_local.solver.arrays.basics import Bools, Ints
from proctor_local.solver.arrays.gaps import IN_ORDER, NO_GAPS, gaps_in, on_days_with_open_seats
from proctor_local.solver.arrays.limits import proctor_indexes
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.programs.coverage import Bounds, OpenSeats, cover, days_of
from proctor_local.solver.programs.highs import Solver
from proctor_local.solver.programs.window import ScheduleWindow
from proctor_local.solver.rule_costs import rule_costs
from proctor_local.solver.stopping import Stop, Watch, never

_GAP = 0.99
"""In rookies' shifts: a solution this close to the bound can't be bettered by a whole shift."""
_MOST_NODES = 200
"""Branch-and-bound nodes for one program, after which its best solution so far is taken."""
_FEW_OPTIONS = 500
"""A term with at most this many shifts to choose among is solved whole, and not day by day."""
_MOST_OPTIONS = 20_000
"""With more shifts to choose among, the whole term is too slow to solve for the fewest rookies."""
_DAYS_AROUND = (1, 3)
"""Far enough on either side of a day for the rule on rest, and then for most of a week's hours."""
_STEPS = 4
"""Covering the term, seating the rookies, checking the plan, and costing the office's rules."""


def plan_hiring(
    term: Term,
    past: Past = NO_PAST,
    stop: Stop = never,
    *,
    report: Callable[[float], None] = lambda _: None,
) -> HiringPlan:
    """The fewest new rookies found to fill every seat that they can, and when each must be free.

    The plan starts from the best coverage that the present people allow, as `solve` does, and not
    from the term's own schedule. Locked shifts stay. If `stop` gives True, the work ends early and
    the plan is incomplete. `report` is told the share of the steps that are done.

    By default nothing counts as past, so the plan staffs even exams that have begun. Pass
    `past=settled_past(term.at(now))` to protect those. Their open seats are then left out.

    Raises RefusalError if the term has no posts or no proctors, or if locked shifts overlap.
    """
    watch = Watch(None, stop)
    without_hiring, bounds = _staff_as_fully_as_possible(term, past, watch)
    report(1 / _STEPS)
    open_by_day = dict.fromkeys(term.days, 0)
    for post in _posts_to_fill(without_hiring, past):
        open_by_day[post.day] += without_hiring.open_at(post)

    candidates = _new_rookies(term, [ALWAYS] * _most_rookies_needed(term, past, open_by_day))
    with_candidates = _seat_fewest_rookies(without_hiring, candidates, past, open_by_day, watch)
    duties = [with_candidates.duties[rookie.id] for rookie in candidates]
    workloads = _even_out(term, [posts for posts in duties if posts])
    windows = tuple(tuple(post.window for post in posts) for posts in workloads)
    report(2 / _STEPS)

    # The plan is checked by solving afresh with only the needed rookies, free only when needed.
    checked = without_hiring
    if windows:
        hired = _new_rookies(term, [Availability.of(own) for own in windows])
        with_hired = replace(term, proctors=(*term.proctors, *hired))
        checked, _ = _staff_as_fully_as_possible(with_hired, past, watch)
    still_open = tuple((post, checked.open_at(post)) for post in _posts_to_fill(checked, past))

    reached = ranked_coverage(without_hiring, past.periods)
    with_rules = OpenSeats(bounds.open_seats, reached.open_seats)
    costs = rule_costs(term, past, with_rules, watch, lambda done: report((3 + done) / _STEPS))
    return HiringPlan(
        open_without=reached.open_seats,
        rookies=windows,
        beyond_rookies=still_open,
        rule_costs=costs,
        empty_without=reached.empty_rooms,
        empty_with=ranked_coverage(checked, past.periods).empty_rooms,
        proof=describe_proof(term, reached, bounds.on_coverage()),
        is_proven=bounds.on_coverage().proves(reached),
    )


def _posts_to_fill(term: Term, past: Past) -> list[Post]:
    """The posts, outside the past, that have an open seat."""
    return [post for post in term.posts if term.open_at(post) and post.start not in past.periods]


def _staff_as_fully_as_possible(term: Term, past: Past, watch: Watch) -> tuple[Term, Bounds]:
    """The term with the best coverage found, and what is proven about every schedule's gaps."""
    problem = StaffingProblem(term, past.shifts, past.periods)
    schedule, bounds = cover(PostSets(problem), watch)
    return term.with_shifts(problem.shifts_of(schedule)), bounds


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
    if post_sets.options <= _FEW_OPTIONS:
        whole_term = problem.every_period()
        schedule = _fill_with_rookies(post_sets, schedule, whole_term, indexes, len(indexes), watch)
        return term.with_shifts(problem.shifts_of(schedule))

    for day, open_seats in zip(days_of(problem), open_by_day.values(), strict=True):
        if open_seats and not watch.over():
            schedule = _fill_with_rookies(post_sets, schedule, day, indexes, open_seats, watch)

    # Going day by day misses the gains that lie across days. They are rare and slow to look for, so
    # wider spans are solved for the fewest rookies only while such a gain is known to exist.
    least_gaps = NO_GAPS
    if gaps_in(problem, schedule) != NO_GAPS:
        least_gaps = gaps_in(problem, cover(post_sets, watch).schedule)
    for periods in _wider_spans(post_sets, schedule):
        has_gaps = gaps_in(problem, schedule, periods) != NO_GAPS
        if has_gaps and gaps_in(problem, schedule) > least_gaps and not watch.over():
            schedule = _fill_with_rookies(
                post_sets, schedule, periods, indexes, len(indexes), watch
            )
    return term.with_shifts(problem.shifts_of(schedule))


def _wider_spans(post_sets: PostSets, schedule: Ints) -> Iterator[Bools]:
    """Masks of periods: the days around each day with an open seat, and then ever more days."""
    problem = post_sets.problem
    short_days = np.unique(problem.day_of[on_days_with_open_seats(problem, schedule)])
    for days_around in _DAYS_AROUND:
        for day in short_days:
            yield abs(problem.day_of - day) <= days_around
    if post_sets.options <= _MOST_OPTIONS:
        yield problem.every_period()


def _fill_with_rookies(
    post_sets: PostSets,
    schedule: Ints,
    periods: Bools,
    rookies: list[int],
    most_rookies: int,
    watch: Watch,
) -> Ints:
    """Re-solves some periods for the least gaps, then the fewest rookies, then their fewest shifts.

    `periods` is a mask. `rookies` holds the rookies' indexes, and only the first `most_rookies` of
    them may be used. If no solution is as good, the schedule is given back as it was.
    """
    offered = np.ones(post_sets.may_take.shape, dtype=bool)
    offered[rookies[most_rookies:]] = False
    window = ScheduleWindow(post_sets, schedule, periods, offered=offered, ranked=True)
    usable = [rookie for rookie in rookies if rookie in window.columns_of]
    if not usable:
        return schedule

    # From least to most important: a rookie's shift (which costs 1), hiring a rookie, and closing a
    # gap. One of each outweighs any number of the one before.
    per_rookie = gaps_in(window.problem, schedule, periods).open_seats + most_rookies
    window.reward_closing_gaps(IN_ORDER.times(per_rookie * (most_rookies + 2)))
    hired_columns = [_add_hiring_costs(window, rookie, per_rookie) for rookie in usable]
    # The rookies are all alike, so hiring them in order spares the search from trying each order.
    for earlier, later in pairwise(hired_columns):
        window.program.at_most([later], 0, [earlier])
    solution = Solver(window.program, watch).solve(gap=_GAP, nodes=_MOST_NODES)
    if solution is None:
        return schedule
    found = window.schedule_from(solution.values)
    return min(found, schedule, key=lambda each: gaps_in(window.problem, each))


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
