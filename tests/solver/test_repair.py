"""A repair fills the most seats by the fewest changes."""

import pytest

from proctor_local.domain.edits import staff
from proctor_local.domain.edits.shift_changes import shift_changes
from proctor_local.domain.posts import Role
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.work.past import settled_past
from proctor_local.solver.repair import repair
from proctor_local.solver.solve import solve
from tests.builders import at, held, post, proctor, random_term, term
from tests.solver.helpers import every_valid_schedule


def disturbance(before, after):
    """The changes to existing shifts: one for each that is moved, and two for each that is lost."""
    changed = [change for change in shift_changes(before, after) if change.was]
    return sum(1 if change.now else 2 for change in changed)


@pytest.mark.parametrize("seed", range(20))
def test_a_repair_fills_the_most_seats_with_the_fewest_changes(seed):
    solved = solve(random_term(seed, people=5, days=2, posts=5, most_seats=2), generations=2).term
    busiest = max(solved.proctors, key=lambda person: len(solved.duties[person.id]))
    start = staff.without_proctors(solved, {busiest.id})
    mended = repair(start)
    least = min((each.open_seats, disturbance(start, each)) for each in every_valid_schedule(start))
    assert (mended.open_seats, disturbance(start, mended)) == least
    assert not list(breaches(mended))


def test_a_repair_moves_a_head_proctor_only_if_they_are_not_locked_or_past():
    people = [proctor("Ann", head=True), proctor("Bob")]
    posts = [post("a", at(0, 9)), post("h", at(0, 9), role=Role.HEAD)]
    start = term(people, posts, "Ann:a")
    assert held(repair(start)) == ["Ann:h", "Bob:a"]
    assert held(repair(term(people, posts, "Ann:a!"))) == ["Ann:a!"]
    assert held(repair(start, settled_past(start.at(at(0, 10))))) == ["Ann:a"]


def test_a_repair_replaces_a_shift_that_has_become_invalid():
    start = term(
        [proctor("Ann", free={at(0, 9): False}), proctor("Bob")], [post("a", at(0, 9))], "Ann:a"
    )
    assert held(repair(start)) == ["Bob:a"]
