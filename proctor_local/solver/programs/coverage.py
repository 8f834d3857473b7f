"""Finding the least gaps that the hard rules allow, and proving how few they can be.

The score plays no part here, and neither does a seed. So Assign and the hiring plan, which both
start from `cover`, arrive at the same figures.
"""

from collections.abc import Iterator
from typing import NamedTuple

from proctor_local.domain.outlook.proof import CoverageBounds
from proctor_local.domain.rules.checking import breaches
from proctor_local.solver.arrays.basics import Bools, Ints
from proctor_local.solver.arrays.gaps import IN_ORDER, NO_GAPS, Gaps, gaps_in, sum_of
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.programs.aims import NO_EFFORT, Attainment, Effort, solve_in_order
from proctor_local.solver.programs.window import ScheduleWindow
from proctor_local.solver.stopping import Watch

EFFORT = Effort(in_all=8000, for_last_aim=8000)
"""Few terms need any of this: only those that are very short of people, and have many rules."""


class Bounds(NamedTuple):
    """What is proven about the gaps of every schedule that keeps the hard rules."""

    gaps: Gaps = NO_GAPS
    """No schedule has less, as `Gaps` compare."""
    open_seats: int = 0
    """No schedule has fewer open seats, not even one with more empty rooms."""

    @classmethod
    def of(cls, attained: Attainment) -> "Bounds":
        """The bounds from a window of the whole term, whose first aims are its `gap_aims`."""
        gap_count = len(Gaps._fields)
        alone = Gaps(*attained.bounds_alone[:gap_count])
        return cls(Gaps(*attained.bounds[:gap_count]), alone.open_seats)

    def on_coverage(self) -> CoverageBounds:
        """The same bounds in the form that is put into words."""
        return CoverageBounds(self.gaps.empty_rooms, self.open_seats, self.gaps.open_seats)


class Cover(NamedTuple):
    """The schedule with the least gaps that was found, and the bounds."""

    schedule: Ints
    bounds: Bounds


def cover(post_sets: PostSets, watch: Watch) -> Cover:
    """The least gaps found for the whole term. If nothing is found, only fixed shifts are kept."""
    problem = post_sets.problem
    window = ScheduleWindow(post_sets, problem.fixed, ranked=True)
    attained = solve_in_order(window, window.gap_aims(IN_ORDER), watch, EFFORT)
    if attained.values is None:
        return Cover(problem.fixed, Bounds())
    schedule = window.schedule_from(attained.values)
    bounds = Bounds.of(attained)
    if gaps_in(problem, schedule) > bounds.gaps and keeps_the_rules_at_present(problem):
        present = problem.schedule_of(problem.term.shifts)
        schedule = min(schedule, present, key=lambda each: gaps_in(problem, each))
    return Cover(schedule, _tighten(bounds, post_sets, schedule, watch))


def keeps_the_rules_at_present(problem: StaffingProblem) -> bool:
    """Whether only fixed shifts, if any, break a rule in the term's own schedule."""
    fixed = {(shift.proctor_id, shift.post_id) for shift in problem.fixed_shifts}
    return all(
        breach.proctor and (breach.proctor.id, breach.post.id) in fixed
        for breach in breaches(problem.term)
    )


def _tighten(bounds: Bounds, post_sets: PostSets, schedule: Ints, watch: Watch) -> Bounds:
    """Bounds that are as near to a schedule's gaps as slower proofs can bring them."""
    problem = post_sets.problem
    least, least_open_seats = bounds
    if least < gaps_in(problem, schedule):
        # Other days can only hinder a day, through limits and rest, so the days' bounds add up.
        days = [day for day in days_of(problem) if gaps_in(problem, schedule, day) != NO_GAPS]
        least = max(least, sum_of(_least_gaps_alone(post_sets, day, watch) for day in days))
    if least_open_seats < least.open_seats:
        proven = fewest_open_seats(post_sets, watch, NO_EFFORT).proven
        least_open_seats = max(least_open_seats, proven)
    return Bounds(least, least_open_seats)


def _least_gaps_alone(post_sets: PostSets, periods: Bools, watch: Watch) -> Gaps:
    """A bound on the gaps in some periods, which holds even if nobody works in any other."""
    window = ScheduleWindow(post_sets, post_sets.problem.fixed, periods, ranked=True)
    return Gaps(*solve_in_order(window, window.gap_aims(IN_ORDER), watch, NO_EFFORT).bounds)


class OpenSeats(NamedTuple):
    """What is known of the fewest open seats that a term can have, outside its closed periods."""

    proven: int
    """No schedule has fewer."""
    found: int
    """There is a schedule with this many."""


def fewest_open_seats(post_sets: PostSets, watch: Watch, effort: Effort) -> OpenSeats:
    """The fewest open seats, regardless of which seats they are."""
    window = ScheduleWindow(post_sets, post_sets.problem.fixed)
    riders, _, seats, _ = window.gap_aims(IN_ORDER)
    attained = solve_in_order(window, [riders, seats], watch, effort)
    if attained.values is None:
        return OpenSeats(proven=0, found=seats.start)
    return OpenSeats(attained.bounds[-1], seats.reached_by(attained.values))


def days_of(problem: StaffingProblem) -> Iterator[Bools]:
    """For each day in turn, the mask of its periods."""
    return (problem.day_of == day for day in range(len(problem.day_starts)))
